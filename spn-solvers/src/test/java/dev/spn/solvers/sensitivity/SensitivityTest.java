package dev.spn.solvers.sensitivity;

import static dev.spn.solvers.Truth.assertHolds;
import static dev.spn.solvers.Truth.example;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.result.Sensitivities;
import dev.spn.api.result.Sensitivity;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SensitivityTest {
  private final Spn spn = Spn.load();

  private Sensitivities of(Model model, String solver) {
    return spn.study(model, Options.builder().solver(solver).build()).sensitivities();
  }

  /** Richardson's extrapolation of central differences between whole solutions. */
  private double difference(Model model, String measure, String parameter, double at) {
    DoubleUnaryOperator value =
        x ->
            spn.solve(
                    model.only(measure).with(parameter, x),
                    Options.builder().tolerance(1e-12).build())
                .get(measure)
                .value();
    DoubleUnaryOperator slope =
        h -> (value.applyAsDouble(at + h) - value.applyAsDouble(at - h)) / (2 * h);
    return (4 * slope.applyAsDouble(at * 1e-3) - slope.applyAsDouble(at * 2e-3)) / 3;
  }

  @Test
  void aRepairableUnitHasItsClosedFormsRankedByElasticity() {
    Sensitivities found =
        of(
            spn.parse(
                """
                param l = 0.5, m = 2, price = 10, twice = 2 * l
                place Up = 1, Down
                transition fail: Up -> Down @ exp(twice / 2)
                transition repair: Down -> Up @ exp(m * m / 2)
                measure gain = price * steady(#Up), life = mttf(#Up == 1), r = reliability(#Up == 1, 3)
                """),
            "auto");

    assertHolds(found.get("gain", "l").derivative(), -10 * 2 / 6.25, 1e-6);
    assertHolds(found.get("gain", "m").derivative(), 10 * 2 * 0.5 / 6.25, 1e-6);
    assertHolds(found.get("life", "l").elasticity().orElseThrow(), -1, 1e-6);
    assertHolds(found.get("r", "l").derivative(), -3 * Math.exp(-1.5), 1e-6);
    assertThat(
            found.ranked().stream()
                .filter(row -> row.measure().equals("gain"))
                .map(Sensitivity::parameter))
        .startsWith("price", "m");
  }

  @ParameterizedTest
  @ValueSource(strings = {"x", "count", "early", "life"})
  void weightsInLoopsOfImmediateTransitionsAgreeWithDifferences(String measure) {
    Model model =
        spn.parse(
            """
            param w = 3, r = 2
            place Toss = 1, Again, Left, Right, Rest, Stuck
            transition left: Toss -> Left @ immediate
            transition again: Toss -> Again @ immediate weight w
            transition back: Again -> Toss @ immediate weight w * w
            transition right: Again -> Right @ immediate weight 5
            transition retoss: Left -> Toss @ exp(r)
            transition stick: Left -> Stuck @ exp(1)
            transition pause: Right -> Rest @ exp(r)
            transition resume: Rest -> Right @ exp(6)
            measure x = steady(#Right), count = firings(again, 2), early = at(#Left, 0.5)
            measure life = mttf(#Left == 1)
            """);

    Sensitivities found = of(model, "auto");

    assertThat(found.get(measure, "w").derivative().value())
        .isCloseTo(difference(model, measure, "w", 3), withinPercentage(1e-4));
    assertThat(found.get(measure, "r").derivative().value())
        .isCloseTo(difference(model, measure, "r", 2), withinPercentage(1e-4));
  }

  @Test
  void anIterationAgreesWithDifferences() {
    Model model = example("manufacturing.spn").with("k", 3).only("output");

    assertThat(of(model, "iterative").get("output", "mu").derivative().value())
        .isCloseTo(difference(model, "output", "mu", 1), withinPercentage(1e-4));
  }

  @Test
  void aParameterWithNoDerivativeIsSkippedWithTheReason() {
    Sensitivities found =
        of(
            spn.parse(
                """
                param n = 2, rate = 1, off = 0, horizon = 3, idle = 7
                place A = n
                transition t: A -> @ exp(rate)
                transition u: A -> A + A @ exp(off) unless 4*A
                measure a = at(#A, horizon)
                """),
            "auto");

    assertThat(found.skipped()).containsOnlyKeys("n", "off", "horizon", "idle");
    assertThat(found.skipped().get("n")).contains("structure");
    assertThat(found.skipped().get("horizon")).contains("time");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-2, 1e-6, 1e-9, 1e-12})
  void roundingNoiseIsNotTakenForATinyDerivative(double slow) {
    Model independent =
        spn.parse(
                """
                param slow = 1, fast = 1
                place A capacity 3, Up = 1, Down
                transition come: -> A @ exp(fast)
                transition go: A -> @ exp(2)
                transition fail: Up -> Down @ exp(slow)
                transition repair: Down -> Up @ exp(3 * slow)
                measure down = steady(#Down), life = mttf(#Down == 0)
                """)
            .with("slow", slow);
    for (String solver : List.of("gth", "lu", "iterative")) {
      Sensitivities found = of(independent, solver);
      for (String measure : List.of("down", "life")) {
        Estimate slope = found.get(measure, "fast").derivative();
        assertThat(0.0).isBetween(slope.lower(), slope.upper());
      }
    }
  }

  @Test
  void aMeasureWithNoDerivativeTakesNoneFromTheOthers() {
    Sensitivities found =
        of(
            spn.parse(
                """
                param l = 1
                place Up = 1, Down
                transition fail: Up -> Down @ exp(l)
                transition repair: Down -> Up @ exp(2)
                measure a = steady(#Up), timed = at(#Up, 1 / l), stepped = steady(#Up >= l)
                """),
            "auto");
    assertHolds(found.get("a", "l").derivative(), -2 / 9.0, 1e-6);
    assertThat(found.ranked()).hasSize(1);
    assertThat(found.skipped().get("l")).contains("for timed", "for stepped");
  }
}
