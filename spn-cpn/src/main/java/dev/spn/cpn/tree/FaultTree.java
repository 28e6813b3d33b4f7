package dev.spn.cpn.tree;

import dev.spn.api.service.Context;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A tree with independent events.
 *
 * @param top the top event
 * @param events the names of the basic events, by their numbers
 * @param probabilities theirs, unless some event has none
 */
public record FaultTree(Gate top, List<String> events, Optional<List<Double>> probabilities) {
  /** The key of the option that gives the mission time. */
  public static final String TIME = "time";

  /** The mission time that the user gave. */
  public static OptionalDouble time(Context context) {
    String text = context.options().pluginOptions().get(TIME);
    if (text == null) {
      return OptionalDouble.empty();
    }
    if (!text.matches("([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]{1,2})?")) {
      throw new ModelException(
          Location.NONE, "the time must be finite and not negative, but is " + text, "");
    }
    return OptionalDouble.of(Double.parseDouble(text));
  }
}
