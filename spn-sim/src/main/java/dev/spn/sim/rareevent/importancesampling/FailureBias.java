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
 * How hard failures are pushed.
 *
 * @param share their part of the rate of failure and repair, where a repair is enabled
 * @param firstRate their least rate where none is, while nothing has failed
 * @param laterRate the same once something has
 * @param mostSteps the steps after which a path is left alone, lest it never come home
 */
record FailureBias(double share, double firstRate, double laterRate, int mostSteps) {
  private static final int ROUNDS = 4;
  private static final int PATHS_A_ROUND = 2000;

  /** The choices of biased paths: the failures, and the steps or the time that they came in. */
  static final class Choices {
    static final int AGAINST_REPAIR = 0;
    static final int FIRST = 1;
    static final int LATER = 2;

    final double[] failures = new double[3];
    final double[] exposures = new double[3];

    void clear() {
      Arrays.fill(failures, 0);
      Arrays.fill(exposures, 0);
    }

    void add(Choices path, double weight) {
      for (int i = 0; i < failures.length; i++) {
        failures[i] += weight * path.failures[i];
        exposures[i] += weight * path.exposures[i];
      }
    }

    /** A value that fits the paths, though within reach of the one that they were drawn with. */
    double fit(int kind, double before) {
      return exposures[kind] > 0 ? Math.max(before / 4, failures[kind] / exposures[kind]) : before;
    }
  }

  /** By the cross-entropy method: it is fitted to the paths that hit, by their true chances. */
  static FailureBias tuned(
      PilotRun survey, TransitionClassification roles, FiringRule rule, SamplePath path) {
    RareEvent target = survey.target;
    RareEvent.Probe probe = target.new Probe(new DistanceToEvent(Operator.MIN).toEvent(target));
    probe.read(survey.home);
    int mostSteps = (int) Math.min(1e5, 2000 + 50 * probe.function());
    FailureBias bias =
        new FailureBias(
            0.6,
            survey.regenerates ? 0.5 / survey.cycleTime : roles.pace / 2,
            roles.pace / 2,
            mostSteps);
    for (int round = 0; round < ROUNDS; round++) {
      BalancedFailureBiasing proposal = new BalancedFailureBiasing(roles, bias, false);
      ImportanceSampler sampler =
          new ImportanceSampler(
              survey, rule, random -> new BiasedJumpChain(rule, random, path), List.of(proposal));
      Choices all = new Choices();
      double total = 0;
      for (int i = 0; i < PATHS_A_ROUND; i++) {
        sampler.start(PilotRun.PILOT - (long) round * PATHS_A_ROUND - i);
        double weight = sampler.trial();
        all.add(proposal.choices, weight);
        total += weight;
      }
      // Each repair multiplies a weight by about 1 / (1 - share), so only a long way gets a high
      // share.
      double contested =
          total > 0 ? all.exposures[Choices.AGAINST_REPAIR] / total : Double.POSITIVE_INFINITY;
      double most = Math.max(0.6, Math.min(0.95, 1 - 1 / (1 + contested)));
      bias =
          new FailureBias(
              Math.max(0.4, Math.min(most, all.fit(Choices.AGAINST_REPAIR, bias.share))),
              all.fit(Choices.FIRST, bias.firstRate),
              all.fit(Choices.LATER, bias.laterRate),
              mostSteps);
    }
    return bias;
  }
}
