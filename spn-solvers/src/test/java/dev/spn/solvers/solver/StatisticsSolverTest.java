package dev.spn.solvers.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.result.Results;
import dev.spn.api.source.ModelException;
import dev.spn.core.Spn;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The expected values are closed forms. */
class StatisticsSolverTest {
  private static final Spn SPN = Spn.load();
  private static final String UNIT = "place Up = 1, Down transition fail: Up -> Down @ exp(2) ";
  private static final String REPAIRABLE = UNIT + "transition mend: Down -> Up @ exp(3) ";
  private static final String STAGES = "place Left = 3 transition wear: Left -> @ exp(2) ";
  private static final String POISSON = "place On = 1 transition tick: On -> On @ exp(3) ";
  private static final String QUEUE =
      "place Jobs capacity 400 transition arrive: -> Jobs @ exp(1) ";
  private static final String FORK =
      "place S = 1, A, B transition a: S -> A @ exp(1) transition b: S -> B @ exp(3) ";

  private static Results solve(String net, String measure) {
    return SPN.solve(SPN.parse(net + "measure m = " + measure));
  }

  private static void assertHolds(String net, String measure, double truth) {
    Results results = solve(net, measure);
    Estimate estimate = results.get("m");
    double slack = 1e-14 * Math.abs(truth);

    assertThat(results.solvers()).containsEntry("m", "statistics");
    assertThat(truth).as(measure).isBetween(estimate.lower() - slack, estimate.upper() + slack);
    assertThat(estimate.relativeError()).as(measure).isLessThanOrEqualTo(1e-9);
  }

  @Test
  void aLifetimeHasItsMomentsAndQuantiles() {
    assertHolds(STAGES, "variance(lifetime(#Left > 0))", 0.75);
    assertHolds(UNIT, "quantile(lifetime(#Up > 0), 0.1)", -Math.log1p(-0.1) / 2);
    assertHolds(UNIT, "quantile(lifetime(#Up > 0), 1e-12)", -Math.log1p(-1e-12) / 2);
    assertHolds(UNIT, "quantile(lifetime(#Up > 0), 1 - 2 ^ -40)", 20 * Math.log(2));
    assertHolds(UNIT, "quantile(5 - 2 * lifetime(#Up > 0), 0.1)", 5 + Math.log(0.1));
    assertHolds(UNIT, "tail(2 * lifetime(#Up > 0), 200)", Math.exp(-200));
  }

  @Test
  void theQuantileOfAStiffLifetimeKeepsItsDigits() {
    String pair =
        "place Up = 2 transition fail: Up -> @ exp(1e-6) transition mend: -> Up @ exp(1) when #Up"
            + " == 1 ";
    // The slower of the two exponential modes, and its weight.
    double sum = 1 + 2e-6;
    double fast = (sum + Math.sqrt(sum * sum - 4e-12)) / 2;
    double slow = 1e-12 / fast;

    assertHolds(
        pair, "quantile(lifetime(#Up > 0), 0.1)", -Math.log(0.9 * (fast - slow) / fast) / slow);
  }

  @Test
  void aLifetimeThatMayNeverEndIsInfiniteFromSomeQuantileOn() {
    assertHolds(FORK, "quantile(lifetime(#A == 0), 0.125)", Math.log(2) / 4);
    assertThat(solve(FORK, "quantile(lifetime(#A == 0), 0.3)").get("m").lower()).isInfinite();
    assertThat(solve(FORK, "mean(total(#B, lifetime(#A == 0)))").get("m").lower()).isInfinite();
    assertHolds(FORK, "mean(total(#S, lifetime(#A == 0)))", 0.25);
  }

  @Test
  void untilCoversEachWindowOfTime() {
    assertHolds(FORK, "until(#S == 1, #A == 1)", 0.25);
    assertHolds(FORK, "until(#S == 1, #A == 1, 1)", -0.25 * Math.expm1(-4));
    assertHolds(FORK, "until(#S == 1, #A == 1, 1, 2)", 0.25 * (Math.exp(-4) - Math.exp(-8)));
    assertHolds(FORK, "until(#S == 1, #A == 1, 50, inf)", 0.25 * Math.exp(-200));
    assertHolds(FORK, "until(#B == 0, #A == 1, 1, 2)", -0.25 * Math.expm1(-8));
  }

  @Test
  void aTotalUpToATimeHasAtomsAndADensity() {
    assertHolds(UNIT, "cdf(total(#Up, 3), 1)", -Math.expm1(-2));
    assertHolds(UNIT, "cdf(total(#Down, 30), 0)", Math.exp(-60));
    assertHolds(UNIT, "cdf(1 - total(#Up, 0.3) / 0.3, 0)", Math.exp(-0.6));
    assertHolds(UNIT, "quantile(total(#Up, 0.1), 0.5)", 0.1);
    assertHolds(UNIT, "variance(total(#Up, 40))", 0.25);
    // A sum of exponential times with the rates 2/3, 1 and 2; the time limit is out of reach of
    // this level.
    assertHolds(
        STAGES,
        "cdf(total(#Left, 100), 2)",
        1 - 4.5 * Math.exp(-4.0 / 3) + 4 * Math.exp(-2) - 0.5 * Math.exp(-4));
  }

  @Test
  void aTotalUpToAFailureSkipsTheStatesThatEarnNothing() {
    assertHolds(STAGES, "tail(total(#Left == 2 ? 4 : 0, lifetime(#Left > 0)), 3)", Math.exp(-1.5));
    assertHolds(STAGES, "variance(total(#Left - 2, lifetime(#Left > 0)))", 0.5);
    assertHolds(STAGES, "cdf(total(-(#Left == 2), lifetime(#Left > 0)), -3)", Math.exp(-6));
  }

  @Test
  void aCountIncludesFiringsThatChangeNothingAndImmediateOnes() {
    String pairs =
        "place Due transition tick: -> 2 * Due @ exp(3) transition use: Due -> @ immediate ";

    assertHolds(POISSON, "cdf(count(tick, 2), 1)", 7 * Math.exp(-6));
    assertHolds(POISSON, "variance(count(tick, 50))", 150);
    assertHolds(POISSON, "cdf(count(tick, 100) / 10, 0)", Math.exp(-300));
    assertHolds(pairs, "cdf(count(use, 2), 3)", 7 * Math.exp(-6));
    assertHolds(pairs, "variance(count(use, 2))", 24);
  }

  @Test
  void aCountUpToAFailureIsGeometric() {
    String net = UNIT + "transition tick: Up -> Up @ exp(6) ";

    assertHolds(net, "mean(count(tick, lifetime(#Up > 0)))", 3);
    assertHolds(net, "variance(count([tick, fail], lifetime(#Up > 0)))", 12);
    assertHolds(net, "tail(count(tick, lifetime(#Up > 0)), 499)", Math.pow(0.75, 500));
    assertHolds(net, "quantile(count(tick, lifetime(#Up > 0)), 0.9)", 8);
  }

  @Test
  void aFunctionOfTheMarkingHasItsDistribution() {
    String queue = QUEUE + "transition serve: Jobs -> @ exp(2) ";

    assertHolds(queue, "tail(#Jobs, 199)", Math.pow(0.5, 200));
    assertHolds(queue, "variance(#Jobs)", 2);
    assertHolds(queue, "cdf(0.1 * #Jobs, 0.3)", 15.0 / 16);
    assertHolds(FORK, "cdf(value(#A, lifetime(#S == 1)), 0)", 0.75);
    Answer.Curve curve = solve(REPAIRABLE, "distribution(value(#Down - 1, 1))").curve("m");
    assertThat(curve.times()).containsExactly(-1.0, 0.0);
    assertThat(curve.estimates().get(1).value()).isCloseTo(-0.4 * Math.expm1(-5), within(1e-12));
  }

  @Test
  void aQuantileAtATieHoldsBothValues() {
    Estimate median =
        solve(UNIT + "transition mend: Down -> Up @ exp(2) ", "quantile(#Up, 0.5)").get("m");

    assertThat(List.of(median.value(), median.lower(), median.upper()))
        .containsExactly(0.0, 0.0, 1.0);
  }

  @Test
  void aResponseTimeFollowsTheServers() {
    String single = QUEUE + "transition serve: Jobs -> @ exp(2) ";

    assertHolds(single, "tail(response(Jobs), 30)", Math.exp(-30));
    assertHolds(
        QUEUE.replace("400", "60") + "transition serve: Jobs -> @ exp(2) servers inf ",
        "quantile(response(Jobs), 0.99)",
        Math.log(100) / 2);
    // In M/M/2 at this load, a third of the jobs wait, for an exponential time of rate 1.
    assertHolds(
        QUEUE + "transition serve: Jobs -> @ exp(1) servers 2 ",
        "tail(response(Jobs), 3)",
        Math.exp(-3) * (1 + 3.0 / 3));
  }

  @Test
  void aTokenThatPassesAtOnceHasAResponseTimeOfZero() {
    String net =
        "place Wait capacity 200, Free = 1, Busy transition arrive: -> Wait @ exp(1) transition"
            + " start: Wait + Free -> Busy @ immediate transition end: Busy -> Free @ exp(4) ";

    assertHolds(net, "cdf(response(Wait), 0)", 0.75);
    assertHolds(net, "quantile(response(Wait, Busy), 0.5)", Math.log(2) / 3);
    assertThatThrownBy(() -> solve(net, "mean(response(Wait, Free, Busy))"))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("\"start\", which joins");
    assertThatThrownBy(() -> solve(REPAIRABLE, "mean(response(Up, Down))"))
        .hasMessageContaining("no token enters");
  }
}
