package dev.spn.sim.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.spn.api.estimate.Estimate;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConfidenceIntervalsTest {
  @Test
  void mergedMomentsAreThoseOfTheWholeSample() {
    double[] values =
        new SplittableRandom(1).doubles(1000).map(x -> 1e6 + Math.pow(x, 4)).toArray();
    SampleMoments first = new SampleMoments();
    SampleMoments second = new SampleMoments();
    for (int i = 0; i < values.length; i++) {
      (values[i] < 1e6 + 0.5 && i % 3 > 0 ? first : second).add(values[i]);
    }
    first.merge(second);

    double mean = DoubleStream.of(values).average().orElseThrow();
    double squares = DoubleStream.of(values).map(x -> Math.pow(x - mean, 2)).sum();
    double cubes = DoubleStream.of(values).map(x -> Math.pow(x - mean, 3)).sum();
    assertThat(first.mean()).isCloseTo(mean, within(1e-8));
    assertThat(first.squares()).isCloseTo(squares, withinPercentage(1e-5));
    assertThat(first.skewnessOfMean())
        .isCloseTo(cubes / Math.pow(squares, 1.5), withinPercentage(1e-4));
  }

  /** At a true coverage of 95%, 4,000 intervals fall below 93.5% with a chance of 1e-5. */
  @ParameterizedTest
  @ValueSource(doubles = {0.001, 0.01, 0.05, 0.5})
  void aProbabilityIsCoveredHoweverFewItsEvents(double chance) {
    SplittableRandom random = new SplittableRandom(1);
    ConfidenceIntervals confidence = new ConfidenceIntervals(0.95, 0);
    int held = 0;
    for (int i = 0; i < 4000; i++) {
      SampleMoments sample = new SampleMoments();
      random.doubles(300).forEach(x -> sample.add(x < chance ? 1 : 0));
      Estimate interval = confidence.of(sample, ValueRange.PROBABILITY);
      held += interval.lower() <= chance && chance <= interval.upper() ? 1 : 0;
    }
    assertThat(held).isGreaterThan(3740);
  }

  @Test
  void aRatioOfProportionalPairsHasNoError() {
    RatioOfMeans ratio = new RatioOfMeans(0);
    RatioOfMeans more = new RatioOfMeans(0);
    for (int i = 1; i < 20; i++) {
      (i < 5 ? ratio : more).add(3.0 * i, i);
    }
    ratio.merge(more);
    assertThat(ratio.value()).isCloseTo(3, within(1e-12));
    assertThat(ratio.standardError()).isLessThan(1e-7);
  }
}
