package dev.spn.sim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.estimate.Estimate;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.apache.commons.math3.distribution.BinomialDistribution;

/** A binomial test of how often independent 95% intervals miss a known value. */
public final class IntervalCoverage {
  public static final double LEVEL = 0.95;

  private static final double FALSE_ALARM_RATE = 1e-4;

  private IntervalCoverage() {}

  /**
   * Repeats an experiment with the seeds 0, 1, 2 and so on. The system property {@code
   * coverage.scale} multiplies their number, for more power.
   */
  public static <T> List<T> overSeeds(int seeds, LongFunction<T> experiment) {
    return LongStream.range(0, seeds * Long.getLong("coverage.scale", 1))
        .mapToObj(experiment)
        .toList();
  }

  /** Fails for intervals whose true coverage is 95% with a probability of at most 1e-4. */
  public static void assertCovers(String measure, List<Estimate> intervals, double truth) {
    int count = intervals.size();
    int maxMisses =
        new BinomialDistribution(null, count, 1 - LEVEL)
            .inverseCumulativeProbability(1 - FALSE_ALARM_RATE);
    long misses =
        intervals.stream()
            .filter(each -> !(each.lower() <= truth && truth <= each.upper()))
            .count();

    assertThat(misses)
        .as("misses of %s in %d intervals", measure, count)
        .isLessThanOrEqualTo(maxMisses);
    // Intervals that say nothing would cover too.
    assertThat(intervals.stream().filter(each -> each.relativeError() < 0.5).count())
        .as("informative intervals of %s", measure)
        .isGreaterThan(count / 2);
  }
}
