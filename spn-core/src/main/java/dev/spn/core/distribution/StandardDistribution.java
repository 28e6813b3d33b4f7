package dev.spn.core.distribution;

import dev.spn.api.net.Expression;
import dev.spn.api.plugin.Distribution;
import dev.spn.api.service.DelayLaw;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** The distributions of the language: their names, and the arguments that each accepts. */
public abstract class StandardDistribution implements Distribution {
  private final String name;
  private final String description;
  private final List<String> parameters;

  private StandardDistribution(String name, String description, String... parameters) {
    this.name = name;
    this.description = description;
    this.parameters = List.of(parameters);
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final String description() {
    return description;
  }

  @Override
  public final List<String> parameters() {
    return parameters;
  }

  /** Unless a distribution says otherwise, every argument must be positive. */
  @Override
  public Optional<String> whyInvalid(double... arguments) {
    for (int i = 0; i < arguments.length; i++) {
      if (arguments[i] <= 0) {
        return Optional.of("the " + parameters.get(i) + " must be above 0");
      }
    }
    return Optional.empty();
  }

  final Optional<String> whyNegative(double[] arguments, int from) {
    for (int i = from; i < arguments.length; i++) {
      if (arguments[i] < 0) {
        return Optional.of("the " + parameters.get(i) + " is negative");
      }
    }
    return Optional.empty();
  }

  /** {@code exp(rate)}. A rate of 0 disables. */
  public static final class Exponential extends StandardDistribution {
    public Exponential() {
      super("exp", "memoryless, with mean 1/rate", "rate");
    }

    @Override
    public Optional<String> whyInvalid(double... arguments) {
      return whyNegative(arguments, 0);
    }

    @Override
    public DelayLaw law(double... arguments) {
      return StandardLaws.exponential(arguments[0]);
    }

    @Override
    public Optional<Expression> rate(List<Expression> arguments) {
      return Optional.of(arguments.get(0));
    }
  }

  /** {@code det(delay)}. */
  public static final class Deterministic extends StandardDistribution {
    public Deterministic() {
      super("det", "a fixed delay", "delay");
    }

    @Override
    public Optional<String> whyInvalid(double... arguments) {
      return whyNegative(arguments, 0);
    }

    @Override
    public DelayLaw law(double... arguments) {
      return StandardLaws.fixed(arguments[0]);
    }
  }

  /** {@code uniform(min, max)}. */
  public static final class Uniform extends StandardDistribution {
    public Uniform() {
      super("uniform", "equally likely anywhere between two delays", "min", "max");
    }

    @Override
    public Optional<String> whyInvalid(double... arguments) {
      return arguments[0] > arguments[1]
          ? Optional.of("the min is above the max")
          : whyNegative(arguments, 0);
    }

    @Override
    public DelayLaw law(double... arguments) {
      return StandardLaws.uniform(arguments[0], arguments[1]);
    }
  }

  /** {@code normal(mean, sd)}. With a mean of at least 0, half of the draws or more are kept. */
  public static final class Normal extends StandardDistribution {
    public Normal() {
      super("normal", "Gaussian, drawn again while negative", "mean", "sd");
    }

    @Override
    public Optional<String> whyInvalid(double... arguments) {
      return whyNegative(arguments, 0);
    }

    @Override
    public DelayLaw law(double... arguments) {
      return StandardLaws.normal(arguments[0], arguments[1]);
    }
  }

  /** {@code weibull(shape, scale)}. */
  public static final class Weibull extends StandardDistribution {
    public Weibull() {
      super("weibull", "wear-out for a shape above 1, early failure below", "shape", "scale");
    }

    @Override
    public DelayLaw law(double... arguments) {
      return StandardLaws.weibull(arguments[0], arguments[1]);
    }
  }

  /** {@code lognormal(mu, sigma)}. */
  public static final class Lognormal extends StandardDistribution {
    public Lognormal() {
      super("lognormal", "the exponential of a Gaussian with this mean and sd", "mu", "sigma");
    }

    @Override
    public Optional<String> whyInvalid(double... arguments) {
      return whyNegative(arguments, 1);
    }

    @Override
    public DelayLaw law(double... arguments) {
      return StandardLaws.lognormal(arguments[0], arguments[1]);
    }
  }

  /** {@code erlang(k, rate)}. */
  public static final class Erlang extends StandardDistribution {
    public Erlang() {
      super("erlang", "k exponential stages, each with this rate", "k", "rate");
    }

    @Override
    public Optional<String> whyInvalid(double... arguments) {
      return arguments[0] == Math.rint(arguments[0])
          ? super.whyInvalid(arguments)
          : Optional.of("k must be a whole number; gamma takes any shape");
    }

    @Override
    public DelayLaw law(double... arguments) {
      return StandardLaws.gamma(arguments[0], 1 / arguments[1]);
    }
  }

  /** {@code gamma(shape, scale)}. */
  public static final class Gamma extends StandardDistribution {
    public Gamma() {
      super("gamma", "with mean shape * scale", "shape", "scale");
    }

    @Override
    public DelayLaw law(double... arguments) {
      return StandardLaws.gamma(arguments[0], arguments[1]);
    }
  }

  /** {@code empirical(delay, ...)}. A delay that is listed twice is twice as likely. */
  public static final class Empirical extends StandardDistribution {
    public Empirical() {
      super("empirical", "one of the observed delays, each as likely", "delay");
    }

    @Override
    public boolean isVariadic() {
      return true;
    }

    @Override
    public Optional<String> whyInvalid(double... arguments) {
      return DoubleStream.of(arguments).anyMatch(delay -> delay < 0)
          ? Optional.of("a delay is negative")
          : Optional.empty();
    }

    @Override
    public DelayLaw law(double... arguments) {
      return StandardLaws.empirical(arguments);
    }
  }

  /**
   * {@code expolynomial(from, to, c, n, rate, ...)}: a density that is a sum of terms c x^n
   * exp(-rate x), each between two delays, scaled to a total of 1.
   */
  public static final class Expolynomial extends StandardDistribution {
    public Expolynomial() {
      super(
          "expolynomial",
          "a density of terms c * x^n * exp(-rate * x)",
          "from",
          "to",
          "c",
          "n",
          "rate");
    }

    @Override
    public boolean isVariadic() {
      return true;
    }

    @Override
    public Optional<String> whyInvalid(double... arguments) {
      return arguments.length % parameters().size() != 0
          ? Optional.of("each term takes five numbers")
          : new ExpolynomialLaw(arguments).whyInvalid();
    }

    @Override
    public DelayLaw law(double... arguments) {
      return new ExpolynomialLaw(arguments);
    }
  }
}
