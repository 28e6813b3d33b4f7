package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Layout;
import dev.spn.api.result.Results;
import dev.spn.core.Spn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that a release read or wrote open whole, and with the meaning that it gave them. */
class ReleasedFilesTest {
  private static final Spn SPN = Spn.load();
  private static final Path FOLDER = Path.of("src/test/resources/released/v1");

  static List<Path> stored() throws IOException {
    return models("stored");
  }

  static List<Path> written() throws IOException {
    return models("written");
  }

  private static List<Path> models(String folder) throws IOException {
    try (Stream<Path> files = Files.list(FOLDER.resolve(folder))) {
      return files.filter(file -> !file.toString().endsWith(".inc")).sorted().toList();
    }
  }

  private static String stem(Path file) {
    return file.getFileName().toString().replaceFirst("\\..*", "");
  }

  @ParameterizedTest
  @MethodSource({"stored", "written"})
  void aFileGivesTheSameNet(Path file) throws IOException {
    assertThat(NetListing.of(SPN.read(file).net()))
        .isEqualTo(Files.readAllLines(FOLDER.resolve("expected/" + stem(file) + ".txt")));
  }

  /**
   * With twice the 95% intervals, a simulated value raises a false alarm for under 1 seed in
   * 10,000.
   */
  @ParameterizedTest
  @MethodSource("stored")
  void aNetGivesTheSameValues(Path file) throws IOException {
    List<String[]> rows =
        Files.readAllLines(FOLDER.resolve("expected/values.tsv")).stream()
            .map(line -> line.split("\t"))
            .filter(row -> row[0].equals(stem(file)))
            .toList();

    Results results = SPN.solve(SPN.read(file));

    assertThat(results.answers()).containsOnlyKeys(rows.stream().map(row -> row[1]).toList());
    for (String[] row : rows) {
      Estimate actual = results.answers().get(row[1]).estimates().get(Integer.parseInt(row[2]));
      double errors = actual.error() + Double.parseDouble(row[4]);
      assertThat(actual.value())
          .as(row[1])
          .isCloseTo(Double.parseDouble(row[3]), within(2 * errors + 1e-12));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"stored/drawn.pnml", "written/drawn.pnml"})
  void aDrawingKeepsItsPositionsAndBends(String file) {
    Layout layout = SPN.read(FOLDER.resolve(file)).attachment(Layout.class).orElseThrow();

    assertThat(layout.places()).hasSize(3).containsEntry("Made", new Layout.Point(200, 40));
    assertThat(layout.transitions()).hasSize(2).containsEntry("clear", new Layout.Point(120, 100));
    assertThat(layout.bends())
        .contains(
            entry(
                new Layout.Link("Stock", "make", Layout.Role.INPUT),
                List.of(new Layout.Point(80, 10))),
            entry(
                new Layout.Link("Made", "make", Layout.Role.INHIBITOR),
                List.of(new Layout.Point(160, 80))));
  }
}
