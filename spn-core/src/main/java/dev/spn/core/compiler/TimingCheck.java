package dev.spn.core.compiler;

import dev.spn.api.plugin.Distribution;
import dev.spn.api.plugin.FiringPolicy;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.source.Location;
import dev.spn.api.source.Names;
import dev.spn.api.source.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;

/**
 * Checks that the distributions and policies of a model exist among the plugins, and that the
 * distributions accept their arguments. The reader of the language uses it too, so that one run
 * reports these errors with all others.
 */
public final class TimingCheck {
  private final Plugins plugins;
  private final List<Problem> problems;

  /** Errors are added to the given list. */
  public TimingCheck(Plugins plugins, List<Problem> problems) {
    this.plugins = plugins;
    this.problems = problems;
  }

  /** The distribution, if it exists and accepts the arguments, as far as their values are known. */
  public Optional<Distribution> distribution(
      String transition, String name, List<OptionalDouble> arguments, Location location) {
    Distribution distribution = plugins.find(Distribution.class, name).orElse(null);
    if (distribution == null) {
      String hint = Names.suggest(name, plugins.names(Distribution.class));
      return report(location, "no distribution is named " + Names.quote(name), hint);
    }
    int wanted = distribution.parameters().size();
    if (arguments.size() < wanted || (arguments.size() > wanted && !distribution.isVariadic())) {
      return report(
          location,
          name
              + " takes "
              + wanted
              + (wanted == 1 ? " argument" : " arguments")
              + ", not "
              + arguments.size(),
          decimalComma(arguments, wanted) + usage(distribution));
    }
    double[] values = new double[arguments.size()];
    for (int i = 0; i < values.length; i++) {
      if (arguments.get(i).isEmpty()) {
        return Optional.of(distribution);
      }
      values[i] = arguments.get(i).getAsDouble();
    }
    Optional<Problem> problem = invalid(transition, distribution, values, location);
    problem.ifPresent(problems::add);
    return problem.isPresent() ? Optional.empty() : Optional.of(distribution);
  }

  /** The policy, if it exists. */
  public Optional<FiringPolicy> policy(String name, Location location) {
    Optional<FiringPolicy> policy = plugins.find(FiringPolicy.class, name);
    return policy.isPresent()
        ? policy
        : report(
            location,
            "no firing policy is named " + Names.quote(name),
            Names.suggest(name, plugins.names(FiringPolicy.class)));
  }

  static Optional<Problem> invalid(
      String transition, Distribution distribution, double[] values, Location location) {
    Optional<String> why = Optional.empty();
    for (double value : values) {
      if (!Double.isFinite(value)) {
        why = Optional.of("an argument is not a finite number");
      }
    }
    why = why.isPresent() ? why : distribution.whyInvalid(values);
    if (why.isEmpty()) {
      return Optional.empty();
    }
    String call =
        Arrays.stream(values)
            .mapToObj(Names::number)
            .collect(Collectors.joining(", ", distribution.name() + "(", ")"));
    return Optional.of(
        new Problem(
            location,
            Names.quote(transition) + " cannot have the delay " + call + ": " + why.get(),
            values.length > 1 ? usage(distribution) : ""));
  }

  /** A hint for {@code exp(0,5)}, where two whole numbers may be one with a decimal comma. */
  private static String decimalComma(List<OptionalDouble> arguments, int wanted) {
    for (int i = 1; i < arguments.size() && arguments.size() > wanted; i++) {
      if (arguments.get(i - 1).orElse(0.5) % 1 == 0 && arguments.get(i).orElse(0.5) % 1 == 0) {
        return "a decimal comma must be a point, as in 0.5, and thousands take no mark; ";
      }
    }
    return "";
  }

  private static String usage(Distribution distribution) {
    return "it is written "
        + distribution.name()
        + "("
        + String.join(", ", distribution.parameters())
        + (distribution.isVariadic() ? ", ...)" : ")");
  }

  private <T> Optional<T> report(Location location, String message, String hint) {
    problems.add(new Problem(location, message, hint));
    return Optional.empty();
  }
}
