package dev.spn.solvers.measure;

import static dev.spn.solvers.Truth.assertHolds;
import static dev.spn.solvers.Truth.example;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.source.ModelException;
import dev.spn.core.Spn;
import dev.spn.core.Study;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FailureTest {
  private final Spn spn = Spn.load();

  private Estimate measure(String net, String measure) {
    return spn.solve(spn.parse(net + " measure m = " + measure)).get("m");
  }

  @ParameterizedTest
  @CsvSource({"gth,false", "levels,false", "iterative,false", "iterative,true"})
  void tinyAndHugeAnswersKeepTheirDigitsInALargerChain(String solver, boolean certify) {
    Model model =
        spn.parse(
            """
            place A = 6, a, B = 9, b, C = 9, c
            transition fa: A -> a @ exp(1e-5) servers inf
            transition ra: a -> A @ exp(1) servers inf
            transition fb: B -> b @ exp(1) servers inf
            transition rb: b -> B @ exp(1) servers inf
            transition fc: C -> c @ exp(1) servers inf
            transition rc: c -> C @ exp(2) servers inf
            measure U = steady(#A < 2), MTTF = mttf(#A >= 2)
            """);

    Results results = spn.solve(model, Options.builder().solver(solver).certify(certify).build());

    assertHolds(results.get("U"), 5.99965001199969e-25);
    assertHolds(results.get("MTTF"), 3.333550006166771e23);
    assertThat(results.get("MTTF").accuracy() == Accuracy.BOUNDED)
        .isEqualTo(certify || !solver.equals("iterative"));
  }

  @Test
  void theTransformOfTheReliabilityHasItsClosedForm() {
    Study study =
        spn.study(
            example("k-of-n.spn").with("n", 2).with("k", 1).with("lambda", 0.25),
            Options.defaults());

    for (double s : new double[] {0, 0.5, 1e6}) {
      assertHolds(study.reliabilityTransform("MTTF", s), (s + 1.75) / (s * s + 1.75 * s + 0.125));
    }
    assertThatThrownBy(() -> study.reliabilityTransform("A", 1))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void aSystemThatMayNeverFailHasAnInfiniteLife() {
    String net =
        "place A = 1, Safe, Lost transition s: A -> Safe @ exp(1) transition l: A -> Lost @ exp(3)";

    assertThat(measure(net, "mttf(#Lost == 0)").value()).isInfinite();
    assertThat(measure(net, "mut(#A >= 0)").value()).isInfinite();
    assertHolds(measure(net, "reliability(#Lost == 0, 1e9)"), 0.25);
  }

  @Test
  void aSystemThatStartsDownHasNoLife() {
    String net = "place A transition t: -> A @ exp(1) unless A";

    assertThat(measure(net, "mttf(#A == 1)").value()).isZero();
    assertThat(measure(net, "reliability(#A == 1, 0)").value()).isZero();
  }

  @Test
  void aSystemThatIsNeverRepairedHasNoMeanUpTime() {
    assertThatThrownBy(() -> measure("place A = 1 transition t: A -> @ exp(1)", "mut(#A == 1)"))
        .isInstanceOf(AnalysisException.class)
        .hasMessageContaining("mttf");
  }

  @Test
  void anUpThatIsNoTruthValueIsRefusedWithItsMarking() {
    assertThatThrownBy(() -> measure("place A = 2 transition t: A -> @ exp(1)", "mttf(#A)"))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("A=2");
  }

  @Test
  void manyLevelsAreSolvedLevelByLevel() {
    Model model = example("retrial.spn").with("M", 3000).with("eta", 0.01).only("MDT");

    Results byLevels = spn.solve(model, Options.builder().solver("levels").build());
    Results byLu = spn.solve(model, Options.builder().solver("lu").build());

    assertThat(byLevels.get("MDT").value())
        .isCloseTo(byLu.get("MDT").value(), withinPercentage(1e-7));
  }

  @Test
  void periodsThatMayNeverEndAreWarnedOf() {
    Spn loaded = Spn.load();
    Results results =
        loaded.solve(
            loaded.parse(
                """
                place Start = 1, Up, Down, Lost
                transition lose: Start -> Lost @ exp(1)
                transition begin: Start -> Up @ exp(1)
                transition fail: Up -> Down @ exp(1)
                transition repair: Down -> Up @ exp(1)
                measure down = mdt(#Up == 1)
                """));
    assertThat(results.warnings())
        .satisfiesExactly(
            first -> assertThat(first).contains("for good"),
            second -> assertThat(second).contains("deadlock", "{Lost=1}"));
  }
}
