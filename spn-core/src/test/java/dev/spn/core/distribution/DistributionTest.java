package dev.spn.core.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.plugin.Distribution;
import dev.spn.api.service.DelayLaw;
import dev.spn.core.Spn;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DistributionTest {
  private static final int SAMPLES = 100_000;

  private static Distribution named(String name) {
    return Spn.load().plugins().find(Distribution.class, name).orElseThrow();
  }

  private static double[] numbers(String list) {
    return Stream.of(list.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }

  /**
   * By the inequality of Dvoretzky, Kiefer and Wolfowitz, a false alarm has a chance below 1e-6.
   */
  @ParameterizedTest
  @CsvSource({
    "exp, 2, 0.5, 0.25",
    "det, 2, 2, 0",
    "uniform, 1 3, 2, 0.33333333",
    "normal, 0 1, 0.79788456, 0.36338023",
    "normal, 9 0.5, 9, 0.25",
    "weibull, 2 3, 2.65868078, 1.93141653",
    "lognormal, 0 0.5, 1.13314845, 0.36469585",
    "erlang, 3 2, 1.5, 0.75",
    "gamma, 0.5 2, 1, 2",
    "empirical, 4 1 1 2, 2, 1.5",
    "expolynomial, 0 1e300 7 2 2, 1.5, 0.75",
    "expolynomial, 0 1 1 1 0 1 2 2 0 0 1 2 -1 1 0, 1, 0.16666667",
    "expolynomial, 0 1 1 0 -1, 0.58197671, 0.07932641",
    "expolynomial, 1 1e300 1 -6 0, 1.25, 0.10416667",
    "expolynomial, 3 3 3 0 0 5 5 7 0 0, 4.4, 0.84"
  })
  void samplesFollowTheDistributionFunctionWhichHasTheRightMoments(
      String name, String arguments, double mean, double variance) {
    DelayLaw law = named(name).law(numbers(arguments));
    DoubleUnaryOperator cdf = law.cdf().orElseThrow();
    double[] samples =
        DoubleStream.generate(law.sampler(new SplittableRandom(1)))
            .limit(SAMPLES)
            .sorted()
            .toArray();

    double distance = 0;
    for (int i = 0; i < SAMPLES; i++) {
      if (i == SAMPLES - 1 || samples[i] < samples[i + 1]) {
        distance =
            Math.max(distance, Math.abs((i + 1.0) / SAMPLES - cdf.applyAsDouble(samples[i])));
      }
    }
    assertThat(distance).isLessThan(Math.sqrt(Math.log(2e6) / (2 * SAMPLES)));
    assertThat(law.isContinuous())
        .isEqualTo(DoubleStream.of(samples).distinct().count() > SAMPLES / 2);
    double first = 0;
    double second = 0;
    for (int i = 0; i < 60_000; i++) {
      double time = (i + 0.5) / 1000;
      first += (1 - cdf.applyAsDouble(time)) / 1000;
      second += 2 * time * (1 - cdf.applyAsDouble(time)) / 1000;
    }
    assertThat(first).isCloseTo(mean, within(1e-4));
    assertThat(second - first * first).isCloseTo(variance, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({
    "uniform, 3 1, above",
    "weibull, 0 1, shape",
    "erlang, 1.5 1, whole",
    "expolynomial, 0 1e300 1 0 0, integral",
    "expolynomial, 0 3 2 0 0 0 3 -1 1 0, negative",
    "empirical, 1 2 -3, negative"
  })
  void impossibleArgumentsAreNamed(String name, String arguments, String cause) {
    assertThat(named(name).whyInvalid(numbers(arguments)).orElseThrow()).contains(cause);
  }
}
