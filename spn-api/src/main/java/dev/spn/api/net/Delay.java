package dev.spn.api.net;

import dev.spn.api.source.Location;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The delay of a timed transition.
 *
 * <p>A shifted delay is a distribution of its own, so that code which knows no shifts cannot take
 * it for the plain one. Its name ends in {@code +shift}, as in {@code exp+shift}, and the shift is
 * its last argument. {@link #unshifted} and {@link #shift} take it apart.
 *
 * @param distribution the name of a distribution plugin, or of its shifted form
 * @param arguments its arguments, which may depend on the marking
 * @param assumed whether the model gave no timing, so that this is the default {@code exp(1)}
 * @param location where it is written
 */
public record Delay(
    String distribution, List<Expression> arguments, boolean assumed, Location location) {
  private static final String SHIFTED = "+shift";

  /** Copies the list. */
  public Delay {
    arguments = List.copyOf(arguments);
  }

  Delay shiftedBy(Expression shift) {
    List<Expression> all = new ArrayList<>(arguments);
    all.add(shift);
    return new Delay(distribution + SHIFTED, all, assumed, location);
  }

  /** The time that is added to every draw, if it is shifted. */
  public Optional<Expression> shift() {
    return distribution.endsWith(SHIFTED) && !arguments.isEmpty()
        ? Optional.of(arguments.get(arguments.size() - 1))
        : Optional.empty();
  }

  /** The delay without its shift: a distribution plugin's name, and that plugin's arguments. */
  public Delay unshifted() {
    return shift().isEmpty()
        ? this
        : new Delay(
            distribution.substring(0, distribution.length() - SHIFTED.length()),
            arguments.subList(0, arguments.size() - 1),
            assumed,
            location);
  }

  /** As the language writes it. */
  @Override
  public String toString() {
    Delay plain = unshifted();
    return plain.arguments.stream()
            .map(Expression::toString)
            .collect(Collectors.joining(", ", Names.spell(plain.distribution) + "(", ")"))
        + shift().map(shift -> " shift " + shift).orElse("");
  }
}
