package dev.spn.core.distribution;

import dev.spn.api.service.DelayLaw;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousUniformSampler;
import org.apache.commons.rng.sampling.distribution.GaussianSampler;
import org.apache.commons.rng.sampling.distribution.LogNormalSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Samplers and distribution functions. Apart from the descriptors, so they load only when used. */
final class Laws {
  private record Law(
      Function<UniformRandomProvider, ContinuousSampler> samplers,
      DoubleUnaryOperator below,
      @Override boolean isContinuous)
      implements DelayLaw {
    Law(Function<UniformRandomProvider, ContinuousSampler> samplers, DoubleUnaryOperator below) {
      this(samplers, below, true);
    }

    @Override
    public DoubleSupplier sampler(RandomGenerator random) {
      return samplers.apply(random::nextLong)::sample;
    }

    @Override
    public Optional<DoubleUnaryOperator> cdf() {
      return Optional.of(time -> time < 0 ? 0 : below.applyAsDouble(time));
    }
  }

  private Laws() {}

  static DelayLaw fixed(double delay) {
    return new Law(random -> () -> delay, time -> time >= delay ? 1 : 0, false);
  }

  static DelayLaw empirical(double[] observed) {
    double[] delays = observed.clone();
    if (DoubleStream.of(delays).allMatch(delay -> delay == delays[0])) {
      return fixed(delays[0]);
    }
    return new Law(
        random -> () -> delays[random.nextInt(delays.length)],
        time ->
            (double) DoubleStream.of(delays).filter(delay -> delay <= time).count() / delays.length,
        false);
  }

  static DelayLaw exponential(double rate) {
    return rate == 0
        ? fixed(Double.POSITIVE_INFINITY)
        : new Law(
            random -> ZigguratSampler.Exponential.of(random, 1 / rate),
            time -> -Math.expm1(-rate * time));
  }

  static DelayLaw uniform(double min, double max) {
    return min == max
        ? fixed(min)
        : new Law(
            random -> ContinuousUniformSampler.of(random, min, max),
            time -> Math.max(0, Math.min(1, (time - min) / (max - min))));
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
                / standardNormal(mean / sd));
  }

  static DelayLaw weibull(double shape, double scale) {
    return new Law(
        random -> {
          ContinuousSampler exponential = ZigguratSampler.Exponential.of(random);
          return () -> scale * Math.pow(exponential.sample(), 1 / shape);
        },
        time -> -Math.expm1(-Math.pow(time / scale, shape)));
  }

  static DelayLaw lognormal(double mu, double sigma) {
    return sigma == 0
        ? fixed(Math.exp(mu))
        : new Law(
            random -> LogNormalSampler.of(ZigguratSampler.NormalizedGaussian.of(random), mu, sigma),
            time -> standardNormal((Math.log(time) - mu) / sigma));
  }

  static DelayLaw gamma(double shape, double scale) {
    return new Law(
        random -> AhrensDieterMarsagliaTsangGammaSampler.of(random, shape, scale),
        time -> Double.isInfinite(time) ? 1 : Gamma.regularizedGammaP(shape, time / scale));
  }

  private static double standardNormal(double z) {
    return Erf.erfc(-z / Math.sqrt(2)) / 2;
  }
}
