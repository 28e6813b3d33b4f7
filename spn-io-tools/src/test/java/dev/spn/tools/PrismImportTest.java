package dev.spn.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.Model;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.api.source.ModelException;
import dev.spn.core.Spn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PrismImportTest {
  private static final Spn SPN = Spn.load();
  private static final String QUEUE =
      """
      ctmc
      const int N = 2;
      module queue
        x : [0..N];
        [arrive] x < N -> 1 : (x' = x + 1);
        [serve] x > 0 -> 2 : (x' = x - 1);
      endmodule
      label "full" = x = N;
      rewards "jobs" true : x; endrewards
      rewards "served" [serve] true : 1; endrewards
      """;

  @TempDir Path folder;

  private Model read(String model, String properties) throws IOException {
    Files.writeString(folder.resolve("m.csl"), properties);
    return SPN.read(Files.writeString(folder.resolve("m.sm"), model));
  }

  private double value(String model, String property) throws IOException {
    return SPN.solve(read(model, property)).get("property1").value();
  }

  @Test
  void theSampleIsTwoPumpsWithOneRepairer() {
    Results results = SPN.solve(SPN.read(Samples.FOLDER.resolve("pumps.prism")));

    assertThat(results.get("A").value()).isCloseTo(1.2 / 1.22, within(1e-12));
    assertThat(results.get("repairs").value()).isCloseTo(10, within(1e-9));
  }

  @Test
  void simpleGuardsAndUpdatesBecomeArcs() throws IOException {
    List<Transition> transitions = read(QUEUE, "").net().transitions();

    assertThat(transitions).extracting(Transition::name).containsExactly("arrive", "serve");
    assertThat(transitions.get(1).guard()).isEmpty();
    assertThat(transitions)
        .flatMap(Transition::incidences)
        .extracting(each -> each.change().orElseThrow())
        .containsExactly(1, -1);
  }

  /** The queue has the probabilities 4/7, 2/7 and 1/7, and fills up after a mean time of 4. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      value = {
        "S=? [ \"full\" ]; 1 / 7",
        "R=? [ S ]; 4 / 7",
        "R{\"served\"}=? [ S ] / 2; 3 / 7",
        "R{2}=? [ F \"full\" ]; 2",
        "R{\"served\"}=? [ I=3 ]; 0",
        "P=? [ F<=1 x > 0 ]; 1 - exp(-1)",
        "P=? [ G<=1 \"init\" ]; exp(-1)",
        "P=? [ x = 0 U[1,2] x = 1 ]; exp(-1) - exp(-2)",
        "P=? [ x = 0 U>=1 x = 1 ]; exp(-1)",
        "P=? [ F \"deadlock\" ]; 0",
        "S=? [ mod(x - 2, 3) = 1 ]; 4 / 7",
        "S=? [ x / 2 > 0 ]; 3 / 7",
        "S=? [ -x ^ 2 = 4 ]; 1 / 7",
        "S=? [ !x = 1 ]; 5 / 7",
        "S=? [ round(x / 2) = 1 => x = 1 ]; 6 / 7"
      })
  void aPropertyHasItsMeaningInPrism(String property, String expected) throws IOException {
    double truth =
        SPN.parse("param v = " + expected + " place P").net().parameters().get(0).value();

    assertThat(value(QUEUE, property)).isCloseTo(truth, within(1e-9));
  }

  @Test
  void aRewardIsInfiniteWhereItsTargetMayBeMissed() throws IOException {
    String fork =
        "ctmc module m x : [-1..1] init 0; [] x = 0 -> 1 : (x' = -1) + 3 : (x' = 1); endmodule"
            + " rewards x = 0 : 2; endrewards";

    assertThat(value(fork, "R=? [ F x = 1 ]")).isInfinite();
    assertThat(value(fork, "R=? [ F x != 0 ]")).isCloseTo(0.5, within(1e-12));
    assertThat(value(fork, "P=? [ F x < 0 ]")).isCloseTo(0.25, within(1e-12));
  }

  @Test
  void aFormulaIsExpandedBeforeItsModuleIsRenamed() throws IOException {
    String pair =
        "ctmc formula idle = a = 0; module A a : [0..1]; [] idle -> 1 : (a' = 1); [] !idle -> 3 :"
            + " (a' = 0); endmodule module B = A [a = b] endmodule";

    assertThat(value(pair, "S=? [ a = 1 & b = 1 ]")).isCloseTo(1.0 / 16, within(1e-12));
  }

  @Test
  void aPropertyThatNoMeasureStandsForIsLeftOutAndTheNextIsRead() throws IOException {
    Model model =
        read(
            QUEUE,
            "P>=0.5 [ F \"full\" ]\n"
                + "filter(max, P=? [ X \"full\" ])\n"
                + "P=? [ X \"full\" ]\n"
                + "\"kept\": S=? [ \"full\" ]\n");

    assertThat(model.wantedMeasures()).containsExactly("kept");
    assertThat(model.warnings()).hasSize(3).allMatch(warning -> warning.contains("is left out"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      value = {
        "x < N -> # x <= N -> # out of its range",
        "x > 0 -> # true -> # out of its range",
        "x + 1) # 2 * x + 1) # out of its range",
        "x + 1) # x / 1) # write floor",
        "ctmc # dtmc # only a ctmc",
        "x < N -> # x + N -> # of the type bool",
        "(x' = x - 1) # (N' = 1) # no variable is named",
        "label # init true endinit label # set of initial states",
        "[0..N] # [1..2] init 0 # outside its range"
      })
  void whatPrismRefusesIsAnErrorAtItsLine(String old, String changed, String message) {
    assertThatThrownBy(() -> SPN.solve(read(QUEUE.replace(old, changed), "")))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining(message)
        .hasMessageFindingMatch("m\\.sm:\\d+:");
  }

  @ParameterizedTest
  @ValueSource(strings = {"fms.spn", "web-service.spn", "repair-shop.cspn"})
  void anExportWithImmediateTransitionsHasTheSameChain(String example) throws IOException {
    Model model = SPN.read(Samples.FOLDER.resolveSibling(example));
    Transition immediate =
        model.net().transitions().stream()
            .filter(Transition::isImmediate)
            .findFirst()
            .orElseThrow();
    String counted = example.endsWith("cspn") ? "start" : immediate.name();
    Model asked =
        model.withMeasure("m", Formula.call("throughput", Formula.name(counted))).only("m");
    SPN.write(asked, folder.resolve("m.sm"));

    Results back = SPN.solve(read(Files.readString(folder.resolve("m.sm")), "R{\"m\"}=? [ S ]"));

    Results own = SPN.solve(asked);
    assertThat(back.states().orElseThrow().tangible())
        .isEqualTo(own.states().orElseThrow().tangible());
    assertThat(back.get("property1").value()).isCloseTo(own.get("m").value(), within(1e-9));
  }

  @Test
  void aRandomStartIsNotExported() {
    assertThatThrownBy(
            () ->
                SPN.write(
                    SPN.read(Samples.FOLDER.resolveSibling("vanishing-loop.spn")),
                    folder.resolve("v.prism")))
        .isInstanceOf(AnalysisException.class)
        .hasMessageContaining("a start that immediate transitions choose");
  }

  @Test
  void aLoopOfImmediateTransitionsIsNotExported() {
    Model loop =
        SPN.parse(
"""
place Idle = 1, Try, Retry
transition begin: Idle -> Try @ exp(1)
transition miss: Try -> Retry @ immediate
transition again: Retry -> Try @ immediate
transition hit: Try -> Idle @ immediate
""");

    assertThatThrownBy(() -> SPN.write(loop, folder.resolve("v.prism")))
        .isInstanceOf(AnalysisException.class)
        .hasMessageContaining("in a loop");
  }
}
