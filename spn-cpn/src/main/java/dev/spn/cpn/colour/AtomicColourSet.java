package dev.spn.cpn.colour;

import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** An enumeration or a range: the values of one component of a colour, in their order. */
public final class AtomicColourSet {
  private final String name;
  private final List<String> all;
  private final Map<String, Integer> positions = new HashMap<>();
  private final boolean numeric;

  AtomicColourSet(String name, List<String> all, boolean numeric) {
    this.name = name;
    this.all = List.copyOf(all);
    this.numeric = numeric;
    all.forEach(atom -> positions.put(atom, positions.size()));
  }

  /**
   * The name of the flat place, transition or let that has this colour, such as {@code Up(press)}.
   */
  public static String nameOf(String family, List<String> colour) {
    return colour.isEmpty()
        ? family
        : colour.stream()
            .map(AtomicColourSet::spell)
            .collect(Collectors.joining(", ", family + "(", ")"));
  }

  static boolean isNumber(String atom) {
    return !atom.isEmpty()
        && !atom.equals("-")
        && atom.length() < 17
        && atom.chars().skip(atom.charAt(0) == '-' ? 1 : 0).allMatch(c -> c >= '0' && c <= '9');
  }

  static String spell(String atom) {
    return isNumber(atom) ? atom : Names.spell(atom);
  }

  /** The atoms. */
  public List<String> all() {
    return all;
  }

  /** An atom's index in the set's order, or -1 if it is not in the set. */
  public int position(String atom) {
    return positions.getOrDefault(atom, -1);
  }

  boolean contains(String atom) {
    return positions.containsKey(atom);
  }

  /** Whether its atoms are numbers, which formulas can compute with. */
  boolean isNumeric() {
    return numeric;
  }

  ModelException notInSetError(String atom, String user, Location location) {
    return new ModelException(
        location,
        "the colour " + spell(atom) + " is not in " + name + ", the set of " + user,
        numeric && isNumber(atom)
            ? "stay within the set; a transition can do so with `when`, or with next() and prev()"
            : Names.suggest(atom, all));
  }

  @Override
  public String toString() {
    return name;
  }
}
