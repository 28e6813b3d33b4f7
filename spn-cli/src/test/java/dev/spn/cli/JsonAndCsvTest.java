package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Each number stands under its own key or column. A is mu / (lambda + mu), and R is exp(-lambda t).
 */
class JsonAndCsvTest {
  private static final String UNIT =
      """
      param lambda = 1, mu = 3
      place Up = 1, Down
      transition fail: Up -> Down @ exp(lambda)
      transition repair: Down -> Up @ exp(mu)
      measure A = steady(#Up)
      measure R = reliability(#Up == 1, [0.5, 2])
      """;

  @TempDir Path folder;

  private String run(String command, String file, String model) throws IOException {
    Outcome run = Outcome.of(command + " '" + Files.writeString(folder.resolve(file), model) + "'");
    assertThat(run.status()).as(run.err()).isZero();
    return run.out();
  }

  private static Map<String, Double> numbersByPointer(String json) throws IOException {
    Map<String, Double> numbers = new HashMap<>();
    try (JsonParser parser = new JsonFactory().createParser(json)) {
      while (parser.nextToken() != null) {
        if (parser.currentToken().isNumeric()) {
          numbers.put(
              parser.getParsingContext().pathAsPointer().toString(), parser.getDoubleValue());
        }
      }
    }
    return numbers;
  }

  /** The first row that has all these cells, by the names of the columns. */
  private static Map<String, String> row(String csv, String... cells) {
    List<List<String>> rows = csv.lines().map(line -> List.of(line.split(",", -1))).toList();
    List<String> row =
        rows.stream().filter(each -> each.containsAll(List.of(cells))).findFirst().orElseThrow();
    assertThat(row).hasSameSizeAs(rows.get(0));
    return IntStream.range(0, row.size())
        .boxed()
        .collect(Collectors.toMap(rows.get(0)::get, row::get));
  }

  @Test
  void sensitivitiesAsJson() throws IOException {
    Map<String, Double> found =
        numbersByPointer(run("sensitivity --format json", "unit.spn", UNIT));

    Map.of(
            "/derivatives/A/lambda",
            -3.0 / 16,
            "/derivatives/A/mu",
            1.0 / 16,
            "/elasticities/A/lambda",
            -0.25,
            "/elasticities/A/mu",
            0.25)
        .forEach((key, truth) -> assertThat(found.get(key)).as(key).isCloseTo(truth, within(1e-8)));
    for (int point = 0; point < 2; point++) {
      String key = "/derivatives/R/lambda/points/" + point;
      double time = found.get(key + "/time");
      assertThat(time).isEqualTo(point == 0 ? 0.5 : 2);
      assertThat(found.get(key + "/value")).isCloseTo(-time * Math.exp(-time), within(1e-8));
    }
  }

  @Test
  void sensitivitiesAsCsv() throws IOException {
    Map<String, String> row =
        row(run("sensitivity --format csv", "unit.spn", UNIT), "R", "2", "lambda");
    double derivative = -2 * Math.exp(-2);

    Map.of("time", 2.0, "value", Math.exp(-2), "derivative", derivative, "elasticity", -2.0)
        .forEach(
            (column, truth) ->
                assertThat(Double.valueOf(row.get(column)))
                    .as(column)
                    .isCloseTo(truth, within(1e-7)));
    assertThat(derivative)
        .isBetween(Double.valueOf(row.get("lower")), Double.valueOf(row.get("upper")));
  }

  /** Each of the three intervals misses once in 100,000 times. */
  @Test
  void aCrossCheckAsCsvHasEachIntervalBesideItsValue() throws IOException {
    String csv =
        run(
            "solve --cross-check --confidence 0.99999 --precision 0.1 --format csv",
            "unit.spn",
            UNIT);

    Map.of(
            row(csv, "A"),
            0.75,
            row(csv, "R", "0.5"),
            Math.exp(-0.5),
            row(csv, "R", "2"),
            Math.exp(-2))
        .forEach(
            (row, truth) -> {
              assertThat(Double.valueOf(row.get("value"))).isCloseTo(truth, within(1e-8));
              assertThat(truth)
                  .isBetween(
                      Double.valueOf(row.get("simulated lower")),
                      Double.valueOf(row.get("simulated upper")));
              assertThat(row).containsEntry("holds", "true");
            });
  }

  @Test
  void cutSetsAsCsvHaveARowEach() throws IOException {
    String diagram =
        "unit A, B, C { fail exp(1) repair exp(3) } system S = series(A, parallel(B, C))";

    assertThat(run("cutsets --format csv", "plant.rbd", diagram).lines())
        .containsSubsequence("cutSets.0,A", "cutSets.1,\"B, C\"");
  }
}
