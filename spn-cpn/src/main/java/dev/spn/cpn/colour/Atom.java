package dev.spn.cpn.colour;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One component of a colour.
 *
 * @param text its name or number
 * @param set the set that it was drawn from, unless it was written out
 */
public record Atom(String text, @Nullable Atoms set) {
  /** Without the sets. */
  public static List<String> texts(List<Atom> colour) {
    return colour.stream().map(Atom::text).toList();
  }

  boolean isNumeric() {
    return set == null ? Atoms.isNumber(text) : set.isNumeric();
  }
}
