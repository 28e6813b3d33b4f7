package dev.spn.sim.rareevent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.spn.api.net.Measure;
import dev.spn.api.plugin.Solution;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.sim.ScriptedSolver;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.path.SamplePathFactory;
import dev.spn.sim.rareevent.regenerative.CycleSampler;
import dev.spn.sim.rareevent.regenerative.CycleSums;
import dev.spn.sim.rareevent.regenerative.PilotRun;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** The samplers here draw no random numbers, so each case is exactly the one that it describes. */
class CrossCheckTest {
  private static final double PROBABILITY = 1e-6;

  /** Every so many replications hit, with the weight that gives the wanted mean. */
  private static final class PeriodicSampler implements CycleSampler {
    private final SamplePath path;
    private final int period;
    private final double mean;
    private long replication;

    PeriodicSampler(SamplePath path, int period, double mean) {
      this.path = path;
      this.period = period;
      this.mean = mean;
    }

    @Override
    public void start(long number) {
      replication = number;
    }

    @Override
    public void mission(CycleSums into) {
      path.addExternalFirings(1);
      into.addHits(replication % period == 0 ? period * mean : 0, 0);
    }

    @Override
    public void cycle(CycleSums into) {
      throw new AssertionError("a short mission needs no cycles");
    }

    @Override
    public void initialCycle(CycleSums into) {
      cycle(into);
    }

    @Override
    public void report(BitSet enabled, BitSet fired) {}
  }

  /**
   * After 2,048 replications, the second sample has 128 hits, which is enough by its own rules. It
   * is 30% above the first, but its interval of about 17% is too wide to tell.
   */
  @Test
  void aSuspectSecondEstimateGrowsUntilTheDifferenceIsClear() {
    Results results = crossCheck(1.3, false);

    assertThat(results.get("F").value()).isCloseTo(PROBABILITY, withinPercentage(1e-6));
    assertThat(results.warnings())
        .singleElement()
        .asString()
        .contains("cannot be trusted", "first gives", "but second gives");
  }

  /** The sample may end within a period, which moves its mean by less than one hit. */
  @Test
  void aSecondMethodThatSeesClearlyMoreTakesOverIfItMay() {
    Results results = crossCheck(1.3, true);

    assertThat(results.get("F").value())
        .isCloseTo(1.3 * PROBABILITY, within(16 * 1.3 * PROBABILITY / 2048));
    assertThat(results.warnings()).isEmpty();
  }

  @Test
  void aSecondMethodThatSeesLessCastsNoDoubt() {
    Results results = crossCheck(0.1, false);

    assertThat(results.get("F").value()).isCloseTo(PROBABILITY, withinPercentage(1e-6));
    assertThat(results.warnings()).isEmpty();
  }

  /** Extends a cross-check for as long as it asks, and requires progress of every round. */
  private static Results crossCheck(double secondOverFirst, boolean mayTakeOver) {
    return ScriptedSolver.simulate(
        """
        place Up = 1, Down
        transition fail: Up -> Down @ exp(1e-6)
        measure F = unreliability(#Up == 1, 1)
        """,
        Options.defaults(),
        (net, measures, services) -> {
          SimulationContext context = new SimulationContext(net, services);
          SamplePathFactory paths = context.pathFactory(List.of());
          Measure measure = measures.get(0);
          PilotRun pilot =
              new PilotRun(
                  context,
                  EstimationProblem.ofAll(measure.queries()).get(0),
                  paths.newPath(() -> {}));
          SamplingMethod first = method("first", 1, PROBABILITY, false);
          SamplingMethod second = method("second", 16, secondOverFirst * PROBABILITY, mayTakeOver);
          CrossCheck check =
              new CrossCheck(
                  pilot.event,
                  new RareEventEstimator(pilot, paths, first, Double.POSITIVE_INFINITY),
                  new RareEventEstimator(pilot, paths, second, Double.POSITIVE_INFINITY));
          do {
            long before = check.events();
            check.extend(1);
            assertThat(check.events()).as("the events after a round").isGreaterThan(before);
          } while (check.needsMoreData());
          check.conclude();
          return Solution.of(List.of(measure.answer(check::estimates)));
        });
  }

  private static SamplingMethod method(String name, int period, double mean, boolean mayTakeOver) {
    return new SamplingMethod(
        name,
        path -> new PeriodicSampler(path, period, mean),
        PROBABILITY,
        mayTakeOver,
        transition -> true,
        Optional.empty());
  }
}
