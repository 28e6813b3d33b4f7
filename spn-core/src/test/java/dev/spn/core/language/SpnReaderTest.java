package dev.spn.core.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.service.Options;
import dev.spn.api.source.ModelException;
import dev.spn.core.Spn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpnReaderTest {
  private final Spn spn = Spn.load();

  @TempDir Path folder;

  private ModelException errors(String text) {
    return catchThrowableOfType(ModelException.class, () -> spn.parse(text).net());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "2^3^2; 512",
        "-2^2; -4",
        "2^-1; 0.5",
        "7/2; 3.5",
        "7 % 4 * 2; 6",
        "1 - 2 - 3; -4",
        "1 - 2 + 3; 2",
        "!0 + 1; 2",
        "1 + 2 < 4 && 0 || 1; 1",
        "1 || 0 && 0; 1",
        "0 ? 1 : 0 ? 2 : 3; 3",
        "(2 > 1) + (2 >= 2); 2",
        "min(3, 1, 2) + max(1, 2); 3",
        "floor(2.7) + ceil(2.1) + abs(-1); 6",
        "log(exp(2)) * sqrt(9); 6",
        ".5 + 1e-1 + 2.; 2.6",
        "3 − 1; 2",
        "0 && 0/0 > 1; 0"
      })
  void operatorsBindAsTheManualSays(String formula, double value) {
    Net net = spn.parse("param x = " + formula + " place P").net();

    assertThat(net.parameters().get(0).value()).isCloseTo(value, within(1e-15));
  }

  @Test
  void keywordsAreNamesWhereANameIsExpected() {
    Net net =
        spn.parse(
                """
                measure measure = throughput(stop) * gamma transition stop: place -> weight*capacity
                  @ gamma(gamma, inf) weight weight servers inf
                place place = 1, capacity capacity 4 param gamma = 2, weight = 3, inf = 0.5
                """)
            .net();

    Transition stop = net.transitions().get(0);
    assertThat(stop.outputs()).singleElement().hasToString("weight*capacity");
    assertThat(stop.servers().constantValue()).hasValue(Double.POSITIVE_INFINITY);
    assertThat(stop.delay().orElseThrow().arguments().get(1).constantValue()).hasValue(0.5);
    assertThat(net.places().get(1).capacityTokens()).hasValue(4);
  }

  @Test
  void placesTransitionsParametersAndMeasuresMayShareAName() {
    Net net =
        spn.parse(
                "param x = 2 place x = x transition x: x -> @ exp(x) measure x = x * throughput(x)"
                    + " + steady(#x * x)")
            .net();

    assertThat(
            net.measures()
                .get(0)
                .answer(query -> List.of(Estimate.exact(10)))
                .estimates()
                .get(0)
                .value())
        .isEqualTo(30);
  }

  @Test
  void timesAreANumberAListOrARange() {
    Net net =
        spn.parse(
                "place P measure a = at(#P, 2), b = at(#P, [1, 5]), c = 1 - at(#P, range(0, 0.3,"
                    + " 0.1)), d = at(#P, 1..3)")
            .net();

    assertThat(net.measures())
        .map(Measure::times)
        .containsExactly(
            List.of(), List.of(1.0, 5.0), List.of(0.0, 0.1, 0.2, 0.3), List.of(1.0, 2.0, 3.0));
  }

  @Test
  void anErrorShowsItsPlaceItsLineAndAHint() {
    assertThat(errors("place Idle, Buffer, Busy\ntransition load: Idle + Bufer -> Busy @ exp(2)"))
        .hasMessage(
            """
            model.spn:2:25: no place is named "Bufer"
              transition load: Idle + Bufer -> Busy @ exp(2)
                                      ^^^^^
              did you mean "Buffer"?\
            """);
  }

  @Test
  void oneRunReportsErrorsOfEveryKindAndNoneOfTheirConsequences() {
    ModelException errors =
        errors(
            """
            place A = , B
            transition t: A -> B @ expo(1)
            transition u: B ->
            transition v: C -> A @ uniform(3, 1)
            place D = 1.5
            measure m = throughput(u) + throughput(w)
            """);

    assertThat(errors.problems())
        .map(problem -> problem.location().line())
        .containsExactly(1, 2, 3, 4, 4, 5, 6);
    assertThat(errors).hasMessageContaining("did you mean \"exp\"?");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "`` | empty",
        "place P = 1, P = 2 | declared twice",
        "param a = b, b = a place P | a -> b -> a",
        "place P measure a = b, b = a | a -> b -> a",
        "place P = 3 capacity 2 | capacity is 2",
        "place P = 3e9 | at most 2147483647",
        "place P = #P | cannot depend on the marking",
        "place P transition t: P -> @ exp(0,5) | 0.5",
        "param a = 0,5 place P | 0.5",
        "place P transition t: P -> @ exp(-1) | negative",
        "place P transition t: P -> @ exp(P) | #P",
        "place P transition t: P -> | give the timing",
        "place P transition t: 2 P -> @ exp(1) | 2*P",
        "place P transition t: 0.5*P -> @ exp(1) | whole number",
        "place P transition t: P -> @ det(1) policy prx | no firing policy",
        "place P transition t: P -> @ det(1) resets u | no transition is named",
        "place P transition t: P -> @ exp(1) server 2 | did you mean \"servers\"",
        "place P transition t: P -> @ exp(1) when #P = 1 | ==",
        "place P transition t: P -> @ exp(1) when 0 < #P < 2 | chained",
        "place P transition t: P -> @ exp(1) when #P > 1 when #P < 3 | second",
        "place P transition t: P -> @ exp(steady(#P)) | is a measure",
        "place P measure m = #P | steady(#P)",
        "place P measure m = at(#P, -1) | negative",
        "place P measure m = at(#P, [1, 2]) + at(#P, [1, 3]) | different times",
        "place P measure m = at(#P, range(0, 1, 0)) | step above 0",
        "param a = 1 place P measure a = steady(#P), b = a | could be the measure",
        "param a = 1e999 place P | range",
        "place \"P | closing quote",
        "component Pump() { } | until it has an instance"
      })
  void badInputNamesItsCause(String text, String cause) {
    assertThat(errors(text)).hasMessageContaining("model.spn").hasMessageContaining(cause);
  }

  @Test
  void deepNestingIsRefusedAndALongSumIsNot() {
    String chain =
        IntStream.range(0, 5000)
            .mapToObj(i -> "let a" + i + " = a" + (i + 1) + " + 1\n")
            .collect(Collectors.joining());

    assertThat(errors("place P = " + "(".repeat(100_000))).hasMessageContaining("nested");
    assertThat(errors("place P = 0" + " + 1 - 1".repeat(100_000))).hasMessageContaining("nested");
    assertThat(errors("place P let a5000 = #P\n" + chain)).hasMessageContaining("nested");
    assertThat(spn.parse("place P = 0" + " + 1".repeat(100_000)).net().initialMarking())
        .containsExactly(100_000);
  }

  @Test
  void anIncludeIsRelativeToItsFileAndIsReadOnce() throws IOException {
    Files.createDirectory(folder.resolve("parts"));
    Files.writeString(folder.resolve("parts/sizes.spn"), "net other param n = 4");
    Files.writeString(folder.resolve("parts/pool.spn"), "include \"sizes.spn\" place Pool = n");
    Path main =
        Files.writeString(
            folder.resolve("main.spn"), "include \"parts/pool.spn\" include \"parts/sizes.spn\"");

    Net net = spn.read(main).net();

    assertThat(net.name()).isEqualTo("main");
    assertThat(net.initialMarking()).containsExactly(4);
  }

  @Test
  void aCyclicIncludeIsReportedWhereItCloses() throws IOException {
    Files.writeString(folder.resolve("b.spn"), "place B\ninclude \"a.spn\"");
    Path main = Files.writeString(folder.resolve("a.spn"), "include \"b.spn\"");

    assertThatThrownBy(() -> spn.read(main))
        .hasMessageContainingAll("b.spn:2:9", "includes itself");
  }

  @Property(tries = 1500, seed = "2")
  void damagedTextGivesANetOrAModelErrorAndNothingElse(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    StringBuilder text =
        new StringBuilder(Files.readString(Path.of(System.getProperty("examples"), "retrial.spn")));
    String signs = "()[],:=@#+-*/^!<>?.\"\\\n 0e";
    for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
      int at = random.nextInt(text.length());
      text.replace(
          at,
          at + random.nextInt(12),
          String.valueOf(signs.charAt(random.nextInt(signs.length()))));
    }
    try {
      assertThat(spn.study(spn.parse(text.toString()), Options.defaults()).net().places())
          .isNotEmpty();
    } catch (ModelException e) {
      assertThat(e).hasMessageStartingWith("model.spn:");
    }
  }
}
