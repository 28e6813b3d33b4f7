package dev.spn.sim.steadystate;

import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import dev.spn.sim.IntervalCoverage;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Holds the intervals of each steady-state measure against the closed forms of M/G/1. Each case
 * tests five measures, so its false-alarm rate is at most 5e-4.
 */
class BatchMeansCoverageTest {
  private static final Spn SPN = Spn.load();
  private static final double LOAD = 0.7;

  /** With a single run, its batches alone give the interval. */
  @ParameterizedTest
  @CsvSource({"16, 1000", "1, 16000"})
  void runsOfAGivenLengthCover(int runs, double until) {
    assertCovers("det(1)", 1, 100, options -> options.replications(runs).until(until));
  }

  /** The warm-up, the length and the number of the runs are all chosen from the data. */
  @Test
  void runsThatEndByTheSequentialStoppingRuleCover() {
    assertCovers("exp(1)", 2, 20, options -> options.precision(0.1));
  }

  /**
   * The service time has the mean 1. The queue counts as up while it is empty, so its down times
   * are its busy periods. It is full with a probability below 1e-15.
   */
  private static void assertCovers(
      String service, double secondMoment, int seeds, UnaryOperator<Options.Builder> size) {
    Model model =
        SPN.parse(
            """
            place Jobs capacity 100
            transition arrive: -> Jobs @ exp(%s)
            transition serve: Jobs -> @ %s
            measure jobs = steady(#Jobs), served = throughput(serve)
            measure idle = mut(#Jobs == 0), busy = mdt(#Jobs == 0), cycle = mtbf(#Jobs == 0)
            """
                .formatted(LOAD, service));
    double pollaczekKhinchine = LOAD + LOAD * LOAD * secondMoment / (2 * (1 - LOAD));
    Map<String, Double> truths =
        Map.of(
            "jobs",
            pollaczekKhinchine,
            "served",
            LOAD,
            "idle",
            1 / LOAD,
            "busy",
            1 / (1 - LOAD),
            "cycle",
            1 / LOAD + 1 / (1 - LOAD));
    Options.Builder options =
        size.apply(Options.builder().confidence(IntervalCoverage.LEVEL).threads(1));

    List<Results> all =
        IntervalCoverage.overSeeds(seeds, seed -> SPN.simulate(model, options.seed(seed).build()));

    truths.forEach(
        (measure, truth) ->
            IntervalCoverage.assertCovers(
                measure, all.stream().map(results -> results.get(measure)).toList(), truth));
  }
}
