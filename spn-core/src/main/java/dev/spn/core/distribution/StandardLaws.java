package dev.spn.core.distribution;

import dev.spn.api.service.DelayLaw;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousUniformSampler;
import org.apache.commons.rng.sampling.distribution.GaussianSampler;
import org.apache.commons.rng.sampling.distribution.LogNormalSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * The samplers and distribution functions of {@link StandardDistribution}. They are a class of
 * their own so that Commons RNG and Commons Math load only when a law is used.
 */
final class StandardLaws {
  private record Law(
      Function<UniformRandomProvider, ContinuousSampler> samplers,
      DoubleUnaryOperator distributionFunction,
      DoubleUnaryOperator survivalFunction,
      @Override boolean isContinuous)
      implements DelayLaw {
    Law(
        Function<UniformRandomProvider, ContinuousSampler> samplers,
        DoubleUnaryOperator distributionFunction,
        DoubleUnaryOperator survivalFunction) {
      this(samplers, distributionFunction, survivalFunction, true);
    }

    @Override
    public DoubleSupplier sampler(RandomGenerator random) {
      return samplers.apply(random::nextLong)::sample;
    }

    @Override
    public Optional<DoubleUnaryOperator> cdf() {
      return Optional.of(time -> time < 0 ? 0 : distributionFunction.applyAsDouble(time));
    }

    @Override
    public Optional<DoubleUnaryOperator> survival() {
      return Optional.of(time -> time < 0 ? 1 : survivalFunction.applyAsDouble(time));
    }
  }

  private StandardLaws() {}

  static DelayLaw fixed(double delay) {
    return new Law(
        random -> () -> delay, time -> time >= delay ? 1 : 0, time -> time >= delay ? 0 : 1, false);
  }

  static DelayLaw empirical(double[] observed) {
    double[] delays = observed.clone();
    if (DoubleStream.of(delays).allMatch(delay -> delay == delays[0])) {
      return fixed(delays[0]);
    }
    double[] sorted = DoubleStream.of(delays).sorted().toArray();
    return new Law(
        random -> () -> delays[random.nextInt(delays.length)],
        time -> (double) countUpTo(sorted, time) / delays.length,
        time -> (double) (delays.length - countUpTo(sorted, time)) / delays.length,
        false);
  }

  private static int countUpTo(double[] sorted, double time) {
    int low = 0;
    for (int high = sorted.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  static DelayLaw exponential(double rate) {
    return rate == 0
        ? fixed(Double.POSITIVE_INFINITY)
        : new Law(
            random -> ZigguratSampler.Exponential.of(random, 1 / rate),
            time -> -Math.expm1(-rate * time),
            time -> Math.exp(-rate * time));
  }

  static DelayLaw uniform(double min, double max) {
    return min == max
        ? fixed(min)
        : new Law(
            random -> ContinuousUniformSampler.of(random, min, max),
            time -> Math.max(0, Math.min(1, (time - min) / (max - min))),
            time -> Math.max(0, Math.min(1, (max - time) / (max - min))));
  }

  static DelayLaw normal(double mean, double sd) {
    if (sd == 0) {
      return fixed(mean);
    }
    return new Law(
        random -> {
          ContinuousSampler gaussian =
              GaussianSampler.of(ZigguratSampler.NormalizedGaussian.of(random), mean, sd);
          return () -> {
            double delay = gaussian.sample();
            while (delay < 0) {
              delay = gaussian.sample();
            }
            return delay;
          };
        },
        time ->
            (standardNormal((time - mean) / sd) - standardNormal(-mean / sd))
                / standardNormal(mean / sd),
        time -> standardNormal((mean - time) / sd) / standardNormal(mean / sd));
  }

  static DelayLaw weibull(double shape, double scale) {
    return new Law(
        random -> {
          ContinuousSampler exponential = ZigguratSampler.Exponential.of(random);
          // The exponential and the Rayleigh law need no power, which costs more than the draw.
          if (shape == 1) {
            return () -> scale * exponential.sample();
          }
          if (shape == 2) {
            return () -> scale * Math.sqrt(exponential.sample());
          }
          return () -> scale * Math.pow(exponential.sample(), 1 / shape);
        },
        time -> -Math.expm1(-Math.pow(time / scale, shape)),
        time -> Math.exp(-Math.pow(time / scale, shape)));
  }

  static DelayLaw lognormal(double mu, double sigma) {
    return sigma == 0
        ? fixed(Math.exp(mu))
        : new Law(
            random -> LogNormalSampler.of(ZigguratSampler.NormalizedGaussian.of(random), mu, sigma),
            time -> standardNormal((Math.log(time) - mu) / sigma),
            time -> standardNormal((mu - Math.log(time)) / sigma));
  }

  static DelayLaw gamma(double shape, double scale) {
    IncompleteGamma tails = new IncompleteGamma(shape);
    return new Law(
        random -> AhrensDieterMarsagliaTsangGammaSampler.of(random, shape, scale),
        time -> tails.lower(time / scale),
        time -> tails.upper(time / scale));
  }

  private static double standardNormal(double z) {
    return Erf.erfc(-z / Math.sqrt(2)) / 2;
  }
}
