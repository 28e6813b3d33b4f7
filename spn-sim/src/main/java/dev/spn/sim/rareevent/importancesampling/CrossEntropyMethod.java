package dev.spn.sim.rareevent.importancesampling;

import dev.spn.api.formula.Operator;
import dev.spn.api.service.FiringRule;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.rareevent.regenerative.DistanceToEvent;
import dev.spn.sim.rareevent.regenerative.PilotRun;
import dev.spn.sim.rareevent.regenerative.RareEvent;
import java.util.Arrays;
import java.util.List;

/**
 * Fits the parameters of balanced failure biasing by the cross-entropy method. Each round simulates
 * paths under the present bias, and takes as the next bias the maximum-likelihood fit to the paths
 * that hit, each weighted by its likelihood ratio. It costs a fixed 8,000 paths.
 */
final class CrossEntropyMethod {
  private static final int ROUNDS = 4;
  private static final int PATHS_PER_ROUND = 2000;

  /**
   * The sufficient statistics of biased paths. For each parameter of the bias, they are the
   * failures where it applied, and the exposure: the steps or the time in which those could come.
   */
  static final class Statistics {
    static final int AGAINST_REPAIR = 0;
    static final int FIRST = 1;
    static final int LATER = 2;

    final double[] failures = new double[3];
    final double[] exposures = new double[3];

    void clear() {
      Arrays.fill(failures, 0);
      Arrays.fill(exposures, 0);
    }

    void add(Statistics path, double weight) {
      for (int i = 0; i < failures.length; i++) {
        failures[i] += weight * path.failures[i];
        exposures[i] += weight * path.exposures[i];
      }
    }

    /** A parameter's maximum-likelihood value, but at least a quarter of the previous one. */
    double fit(int parameter, double previous) {
      return exposures[parameter] > 0
          ? Math.max(previous / 4, failures[parameter] / exposures[parameter])
          : previous;
    }
  }

  private CrossEntropyMethod() {}

  /** Fits a bias for the pilot run's event. The rule must give every timed transition a rate. */
  static FailureBias fit(
      PilotRun pilotRun, TransitionClassification classes, FiringRule rule, SamplePath path) {
    RareEvent event = pilotRun.event;
    RareEvent.Evaluator distance =
        event.new Evaluator(new DistanceToEvent(Operator.MIN).toEvent(event));
    distance.read(pilotRun.regenerationState);
    int maxSteps = (int) Math.min(1e5, 2000 + 50 * distance.function());
    FailureBias bias =
        new FailureBias(
            0.6,
            pilotRun.regenerates ? 0.5 / pilotRun.meanCycleTime : classes.typicalRate / 2,
            classes.typicalRate / 2,
            maxSteps);
    for (int round = 0; round < ROUNDS; round++) {
      BalancedFailureBiasing proposal = new BalancedFailureBiasing(classes, bias, false);
      ImportanceSampler sampler =
          new ImportanceSampler(
              pilotRun, rule, random -> new BiasedJumpChain(rule, random, path), List.of(proposal));
      Statistics weighted = new Statistics();
      double totalWeight = 0;
      for (int i = 0; i < PATHS_PER_ROUND; i++) {
        sampler.start(PilotRun.FIRST_REPLICATION - (long) round * PATHS_PER_ROUND - i);
        double weight = sampler.likelihoodRatioOfHit();
        weighted.add(proposal.statistics, weight);
        totalWeight += weight;
      }
      bias = next(bias, weighted, totalWeight);
    }
    return bias;
  }

  private static FailureBias next(FailureBias bias, Statistics weighted, double totalWeight) {
    // Each repair multiplies a weight by about 1 / (1 - share), so only an event that takes many
    // steps against repairs may get a high share.
    double steps =
        totalWeight > 0
            ? weighted.exposures[Statistics.AGAINST_REPAIR] / totalWeight
            : Double.POSITIVE_INFINITY;
    double maxShare = Math.max(0.6, Math.min(0.95, 1 - 1 / (1 + steps)));
    return new FailureBias(
        Math.max(0.4, Math.min(maxShare, weighted.fit(Statistics.AGAINST_REPAIR, bias.share()))),
        weighted.fit(Statistics.FIRST, bias.firstRate()),
        weighted.fit(Statistics.LATER, bias.laterRate()),
        bias.maxSteps());
  }
}
