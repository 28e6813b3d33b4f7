package dev.spn.sim.rareevent;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.plugin.Solution;
import dev.spn.api.service.Options;
import dev.spn.sim.IntervalCoverage;
import dev.spn.sim.ScriptedSolver;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.path.SamplePathFactory;
import dev.spn.sim.rareevent.importancesampling.ProposalSelection;
import dev.spn.sim.rareevent.regenerative.CycleSampler;
import dev.spn.sim.rareevent.regenerative.CycleSums;
import dev.spn.sim.rareevent.regenerative.ExponentialApproximation;
import dev.spn.sim.rareevent.regenerative.PilotRun;
import dev.spn.sim.rareevent.splitting.MultilevelSplitting;
import dev.spn.sim.rareevent.splitting.SplittingLevels;
import dev.spn.sim.rareevent.zerovariance.BestFirstExploration;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/**
 * Holds the intervals of importance sampling and of splitting against the closed forms of small
 * queues. The pilots run once, and each seed then selects random streams of its own. Each case has
 * a false-alarm rate of at most 1e-4.
 */
class RareEventCoverageTest {
  private static final int SEEDS = 100;
  private static final int REPLICATIONS = 500;

  /** Gives a sampler the random streams of a range of replications that no other seed uses. */
  private record Reseeded(CycleSampler sampler, long seed) implements CycleSampler {
    @Override
    public void start(long replication) {
      sampler.start(seed * REPLICATIONS + replication);
    }

    @Override
    public void cycle(CycleSums into) {
      sampler.cycle(into);
    }

    @Override
    public void initialCycle(CycleSums into) {
      sampler.initialCycle(into);
    }

    @Override
    public void mission(CycleSums into) {
      sampler.mission(into);
    }

    @Override
    public void report(BitSet enabled, BitSet fired) {
      sampler.report(enabled, fired);
    }
  }

  /** In M/D/1/2. In a Markov chain so small, the bias would leave almost no variance to test. */
  @Test
  void importanceSamplingCoversTheProbabilityOfAFullQueue() {
    double rate = 1e-4;
    double arrivalInService = -Math.expm1(-rate);

    assertCovers(
        queue(2, rate, "det(1)", "steady(#Jobs == 2)"),
        RareEventCoverageTest::importanceSampling,
        (rate - arrivalInService) / (1 + rate - arrivalInService));
  }

  /** A cycle of M/D/1/2 is an idle time, and then a service that an arrival may cut short. */
  @Test
  void importanceSamplingCoversTheMeanTimeToAFullQueue() {
    double rate = 1e-4;
    double arrivalInService = -Math.expm1(-rate);

    assertCovers(
        queue(2, rate, "det(1)", "mttf(#Jobs < 2)"),
        RareEventCoverageTest::importanceSampling,
        (1 + arrivalInService) / (rate * arrivalInService));
  }

  /** The distribution of M/M/1/K is a truncated geometric one. */
  @Test
  void splittingCoversTheProbabilityOfAFullQueue() {
    assertCovers(
        queue(7, 0.25, "exp(1)", "steady(#Jobs == 7)"),
        RareEventCoverageTest::splitting,
        Math.pow(0.25, 7) * 0.75 / (1 - Math.pow(0.25, 8)));
  }

  /**
   * In M/M/1/K, the mean time from k to k + 1 jobs is 1 plus that from k - 1 to k, over the load.
   */
  @Test
  void splittingCoversTheMeanTimeToAFullQueue() {
    assertCovers(
        queue(7, 0.25, "exp(1)", "mttf(#Jobs < 7)"),
        RareEventCoverageTest::splitting,
        DoubleStream.iterate(1 / 0.25, step -> (1 + step) / 0.25).limit(7).sum());
  }

  private static String queue(int capacity, double rate, String service, String query) {
    return """
    place Jobs capacity %s
    transition arrive: -> Jobs @ exp(%s)
    transition serve: Jobs -> @ %s
    measure m = %s
    """
        .formatted(capacity, rate, service, query);
  }

  private static SamplingMethod importanceSampling(PilotRun pilot, SamplePathFactory paths) {
    SamplePath path = paths.newPath(() -> {});
    ExponentialApproximation approximation =
        new ExponentialApproximation(pilot.event.context.compiled);
    BestFirstExploration exploration =
        new BestFirstExploration(pilot, approximation.newRule(), () -> {});
    ProposalSelection proposals =
        new ProposalSelection(pilot, exploration, approximation, new BitSet(), paths, path);
    return method(
        proposals::newSampler,
        ImportanceSamplingPilot.of(pilot, proposals.newSampler(path), path).hitProbability());
  }

  private static SamplingMethod splitting(PilotRun pilot, SamplePathFactory paths) {
    SplittingLevels levels =
        new SplittingLevels(pilot, Optional.empty(), List.of(), paths.newPath(() -> {}));
    return method(path -> new MultilevelSplitting(pilot, levels, path), levels.hitProbability);
  }

  private static SamplingMethod method(
      Function<SamplePath, CycleSampler> samplers, double hitProbability) {
    return new SamplingMethod(
        "tested", samplers, hitProbability, false, transition -> true, Optional.empty());
  }

  private static void assertCovers(
      String model, BiFunction<PilotRun, SamplePathFactory, SamplingMethod> planner, double truth) {
    List<Estimate> intervals = new ArrayList<>();
    ScriptedSolver.simulate(
        model,
        Options.builder()
            .confidence(IntervalCoverage.LEVEL)
            .replications(REPLICATIONS)
            .maxTime(Duration.ofHours(1))
            .threads(1)
            .build(),
        (net, measures, services) -> {
          SimulationContext context = new SimulationContext(net, services);
          SamplePathFactory paths = context.pathFactory(List.of());
          EstimationProblem problem = EstimationProblem.ofAll(measures.get(0).queries()).get(0);
          PilotRun pilot = new PilotRun(context, problem, paths.newPath(() -> {}));
          SamplingMethod method = planner.apply(pilot, paths);
          intervals.addAll(
              IntervalCoverage.overSeeds(SEEDS, seed -> estimate(pilot, paths, method, seed)));
          return Solution.of(List.of(measures.get(0).answer(query -> intervals.subList(0, 1))));
        });

    IntervalCoverage.assertCovers("m", intervals, truth);
  }

  private static Estimate estimate(
      PilotRun pilot, SamplePathFactory paths, SamplingMethod method, long seed) {
    SamplingMethod reseeded =
        method(path -> new Reseeded(method.samplers().apply(path), seed), method.hitProbability());
    RareEventEstimator estimator =
        new RareEventEstimator(pilot, paths, reseeded, Double.POSITIVE_INFINITY);
    estimator.extend(1);
    return estimator.estimates(pilot.event.query).get(0);
  }
}
