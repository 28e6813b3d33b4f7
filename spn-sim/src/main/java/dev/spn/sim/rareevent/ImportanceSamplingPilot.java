package dev.spn.sim.rareevent;

import dev.spn.sim.path.SamplePath;
import dev.spn.sim.rareevent.regenerative.CycleSampler;
import dev.spn.sim.rareevent.regenerative.CycleSums;
import dev.spn.sim.rareevent.regenerative.PilotRun;
import java.util.Arrays;

/**
 * The findings of a short trial of importance sampling.
 *
 * @param hitProbability about the probability that one cycle, or one mission, hits; 0 if none did
 * @param relaxationTime the mean time to a hit within its cycle, plus the mean age of a cycle
 * @param hasEvenWeights whether the likelihood ratios vary little enough for a quick interval
 */
record ImportanceSamplingPilot(
    double hitProbability, double relaxationTime, boolean hasEvenWeights) {
  private static final int REPLICATIONS = 1000;
  private static final long MAX_EVENTS = 3_000_000;

  /** The effective sample size, as a share of the replications, below which weights are uneven. */
  private static final double MIN_EFFECTIVE_SHARE = 0.02;

  /** Its replications come after those of the cross-entropy method, counting downwards. */
  private static final long FIRST_REPLICATION = PilotRun.FIRST_REPLICATION - 1_000_000;

  static ImportanceSamplingPilot of(PilotRun pilotRun, CycleSampler sampler, SamplePath path) {
    CycleSums all =
        pilotRun.regenerates ? new CycleSums() : new CycleSums(pilotRun.event.horizon());
    double[] hits = new double[REPLICATIONS];
    long end = path.events() + MAX_EVENTS;
    int count = 0;
    for (; count < REPLICATIONS && path.events() < end; count++) {
      double before = all.hits;
      sampler.start(FIRST_REPLICATION - count);
      if (pilotRun.regenerates) {
        sampler.cycle(all);
      } else {
        sampler.mission(all);
      }
      hits[count] = all.hits - before;
    }
    double effective = 1 / Arrays.stream(hits).map(each -> Math.pow(each / all.hits, 2)).sum();
    return new ImportanceSamplingPilot(
        all.hits / count,
        all.hits > 0 ? all.hitTimeSum / all.hits + all.ageIntegral / all.time : 0,
        effective >= MIN_EFFECTIVE_SHARE * count);
  }
}
