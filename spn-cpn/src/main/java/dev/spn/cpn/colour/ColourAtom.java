package dev.spn.cpn.colour;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One component of a colour.
 *
 * @param text its name or number
 * @param set the set that it was drawn from, unless it was written out
 */
public record ColourAtom(String text, @Nullable AtomicColourSet set) {
  /** The text of each component of a colour. */
  public static List<String> texts(List<ColourAtom> colour) {
    return colour.stream().map(ColourAtom::text).toList();
  }

  boolean isNumeric() {
    return set == null ? AtomicColourSet.isNumber(text) : set.isNumeric();
  }
}
