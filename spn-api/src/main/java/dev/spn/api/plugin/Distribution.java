package dev.spn.api.plugin;

import dev.spn.api.net.Expression;
import dev.spn.api.service.DelayLaw;
import java.util.List;
import java.util.Optional;

/** A family of delay distributions, which a net calls by name: {@code @ uniform(1, 3)}. */
public interface Distribution extends Plugin {
  /** The names of its arguments. */
  List<String> parameters();

  /** Whether the last argument may be repeated. */
  default boolean isVariadic() {
    return false;
  }

  /** What is wrong with these arguments, if anything. They are finite, and as many as it takes. */
  Optional<String> whyInvalid(double... arguments);

  /** The law for arguments that are valid. */
  DelayLaw law(double... arguments);

  /** If it is memoryless, its rate in terms of the arguments. That rate follows the marking. */
  default Optional<Expression> rate(List<Expression> arguments) {
    return Optional.empty();
  }
}
