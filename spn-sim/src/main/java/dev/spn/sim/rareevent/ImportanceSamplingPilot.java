package dev.spn.sim.rareevent;

import dev.spn.sim.path.SamplePath;
import dev.spn.sim.rareevent.regenerative.CycleSampler;
import dev.spn.sim.rareevent.regenerative.CycleSums;
import dev.spn.sim.rareevent.regenerative.PilotRun;
import java.util.Arrays;

/**
 * What a few replications of importance sampling show.
 *
 * @param hitWeight about the chance that one stretch hits; 0 if none did
 * @param memory about how long a cycle lasts that hits, or that is under way at a random time
 * @param isEven whether the weights are even enough for an interval to come soon
 */
record ImportanceSamplingPilot(double hitWeight, double memory, boolean isEven) {
  private static final int REPLICATIONS = 1000;
  private static final long MOST_EVENTS = 3_000_000;

  /** The effective share of the replications, below which the weights are uneven. */
  private static final double LEAST_EFFECTIVE = 0.02;

  /** They follow those that tune the bias. */
  private static final long FIRST = PilotRun.PILOT - 1_000_000;

  static ImportanceSamplingPilot of(PilotRun survey, CycleSampler sampler, SamplePath path) {
    CycleSums all = survey.regenerates ? new CycleSums() : new CycleSums(survey.target.horizon());
    double[] hits = new double[REPLICATIONS];
    long end = path.events() + MOST_EVENTS;
    int count = 0;
    for (; count < REPLICATIONS && path.events() < end; count++) {
      double before = all.hits;
      sampler.start(FIRST - count);
      if (survey.regenerates) {
        sampler.cycle(all);
      } else {
        sampler.mission(all);
      }
      hits[count] = all.hits - before;
    }
    double effective = 1 / Arrays.stream(hits).map(each -> Math.pow(each / all.hits, 2)).sum();
    return new ImportanceSamplingPilot(
        all.hits / count,
        all.hits > 0 ? all.hitTimes / all.hits + all.age / all.time : 0,
        effective >= LEAST_EFFECTIVE * count);
  }
}
