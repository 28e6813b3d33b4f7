package dev.spn.solvers.solver;

import static dev.spn.solvers.Truth.assertHolds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.estimate.Answer;
import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;

class ChebyshevSolverTest {
  private final Spn spn = Spn.load();

  /** Independent units, of which unit i fails at the rate l and is repaired at 10^(i mod 4 - 2). */
  private Model units(int count, double failure, String measures) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < count; i++) {
      text.append(
          """
          place Up%1$d = 1, Down%1$d
          transition fail%1$d: Up%1$d -> Down%1$d @ exp(%2$s)
          transition mend%1$d: Down%1$d -> Up%1$d @ exp(%3$s)
          """
              .formatted(i, failure, repair(i)));
    }
    return spn.parse(text + measures);
  }

  private static double repair(int unit) {
    return Math.pow(10, unit % 4 - 2);
  }

  /** The chance that the first so many units are all down at a time. */
  private static double allDown(int count, double failure, double time) {
    double chance = 1;
    for (int i = 0; i < count; i++) {
      chance *= -failure / (failure + repair(i)) * Math.expm1(-(failure + repair(i)) * time);
    }
    return chance;
  }

  private static Options named(String solver) {
    return Options.builder().solver(solver).build();
  }

  @Test
  void meansCurvesAndIntegralsHaveTheirClosedForms() {
    Results results =
        spn.solve(
            units(
                6, 0.01, "measure c = at(#Down0, [1, 30, 31, 500]), i = accumulated(#Down0, 500)"),
            named("chebyshev"));

    Answer.Curve curve = results.curve("c");
    for (int point = 0; point < 4; point++) {
      assertHolds(curve.estimates().get(point), allDown(1, 0.01, curve.times().get(point)), 1e-9);
    }
    assertHolds(results.get("i"), 250 + 25 * Math.expm1(-10), 1e-9);
  }

  /** The error in the 1-norm, some 1e-14, would leave this value four digits. */
  @Test
  void aSmallProbabilityGetsItsDigitsFromTheSecondPass() {
    Results results =
        spn.solve(
            units(6, 0.001, "measure p = at(#Down0 * #Down1 * #Down2 * #Down3, 300)"),
            named("chebyshev"));

    assertHolds(results.get("p"), allDown(4, 0.001, 300), 1e-9);
  }

  /** A token goes round a ring, so the eigenvalues fill the circle, where the series is weakest. */
  @Test
  void aSmallIntegralGetsItsDigitsFromTheSecondPass() {
    Results results =
        spn.solve(
            units(6, 0.001, "measure i = accumulated(#Down1 * #Down2 * #Down3, 300)"),
            named("chebyshev"));

    // The product of three terms p (1 - exp(-k t)), multiplied out and integrated.
    double integral = 0;
    for (int subset = 0; subset < 8; subset++) {
      double factor = 1;
      double rate = 0;
      for (int unit = 1; unit <= 3; unit++) {
        boolean decays = (subset >> (unit - 1) & 1) == 1;
        factor *= (decays ? -0.001 : 0.001) / (0.001 + repair(unit));
        rate += decays ? 0.001 + repair(unit) : 0;
      }
      integral += factor * (subset == 0 ? 300 : -Math.expm1(-rate * 300) / rate);
    }
    assertHolds(results.get("i"), integral, 1e-9);
  }

  @Test
  void anOscillationIsFollowed() {
    Model ring =
        spn.parse(
            """
            place P
            transition on: -> P @ exp(1) when #P < 99
            transition back: 99*P -> @ exp(1)
            measure start = at(#P == 0, 500)
            """);
    PoissonDistribution jumps = new PoissonDistribution(500);
    double truth = IntStream.range(0, 12).mapToDouble(laps -> jumps.probability(100 * laps)).sum();

    assertHolds(spn.solve(ring, named("chebyshev")).get("start"), truth, 1e-9);
  }

  @Test
  void autoTakesItForALargeStiffChainButNotForProofsOrTinyValues() {
    Model model = units(11, 1e-4, "measure p = at(#Down0, 200)");

    assertThat(spn.solve(model).solvers()).containsEntry("p", "chebyshev");
    assertThat(spn.solve(model, Options.builder().certify(true).build()).solvers())
        .containsEntry("p", "uniformization");

    String all =
        IntStream.range(0, 11).mapToObj(i -> "#Down" + i).collect(Collectors.joining(" * "));
    Results tiny = spn.solve(units(11, 1e-4, "measure p = at(" + all + ", 200)"));
    assertHolds(tiny.get("p"), allDown(11, 1e-4, 200), 1e-9);
    assertThat(tiny.warnings()).isEmpty();
  }
}
