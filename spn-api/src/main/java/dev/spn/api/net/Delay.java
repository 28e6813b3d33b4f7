package dev.spn.api.net;

import dev.spn.api.source.Location;
import dev.spn.api.source.Names;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The delay of a timed transition.
 *
 * @param distribution the name of a distribution plugin
 * @param arguments its arguments, which may depend on the marking
 * @param assumed whether the model gave no timing, so that this is the default {@code exp(1)}
 * @param location where it is written
 */
public record Delay(
    String distribution, List<Expression> arguments, boolean assumed, Location location) {
  /** Copies the list. */
  public Delay {
    arguments = List.copyOf(arguments);
  }

  /** As the language writes it. */
  @Override
  public String toString() {
    return arguments.stream()
        .map(Expression::toString)
        .collect(Collectors.joining(", ", Names.spell(distribution) + "(", ")"));
  }
}
