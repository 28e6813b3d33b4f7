package dev.spn.api.plugin;

import dev.spn.api.net.Expression;
import dev.spn.api.service.DelayLaw;
import java.util.List;
import java.util.Optional;

/** A family of delay distributions, which a net calls by name: {@code @ uniform(1, 3)}. */
public interface Distribution extends Plugin {
  /** The names of its arguments, in order, for messages and help. */
  List<String> parameters();

  /** Whether the last argument may be repeated. */
  default boolean isVariadic() {
    return false;
  }

  /**
   * Checks the values of the arguments. They are finite, and their number is right.
   *
   * @return a clause for the user, such as "the rate is negative"; empty if they are valid
   */
  Optional<String> whyInvalid(double... arguments);

  /** The distribution for these arguments, which {@link #whyInvalid} has accepted. */
  DelayLaw law(double... arguments);

  /**
   * If the distribution is exponential, its rate as an expression of the arguments; empty by
   * default. With a rate, Markov solvers take the net, and the rate follows the marking while the
   * delay runs.
   */
  default Optional<Expression> rate(List<Expression> arguments) {
    return Optional.empty();
  }
}
