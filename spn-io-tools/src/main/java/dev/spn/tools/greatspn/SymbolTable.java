package dev.spn.tools.greatspn;

import dev.spn.api.formula.Formula;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/** The names of one net, which its expressions look up. */
final class SymbolTable {
  /** Whether the net comes from a {@code .net} file, whose expressions have an older syntax. */
  final boolean legacy;

  /** The classes of each place's colours; none for a plain place. */
  final Map<String, List<String>> places = new HashMap<>();

  final Set<String> transitions = new HashSet<>();

  /** Whether each constant and template is an integer. */
  final Map<String, Boolean> numbers = new HashMap<>();

  /** The constants that are multisets of colours, with their texts. */
  final Map<String, String> multisets = new HashMap<>();

  /** The class of each variable. */
  final Map<String, String> variables = new HashMap<>();

  /** The simple classes that make up each class or product of classes. */
  final Map<String, List<String>> domains = new HashMap<>();

  /** The first and last colour of each static subclass. */
  final Map<String, List<Formula>> subclasses = new HashMap<>();

  final Map<String, Formula> colours = new HashMap<>();

  /** For lists whose length is a parameter: from the prefix and a colour's number to the colour. */
  final Map<String, UnaryOperator<Formula>> numbered = new HashMap<>();

  SymbolTable(boolean legacy) {
    this.legacy = legacy;
  }

  Optional<Formula> colour(String name) {
    int digits = name.length();
    while (digits > 0
        && name.length() - digits < 9
        && name.charAt(digits - 1) >= '0'
        && name.charAt(digits - 1) <= '9') {
      digits--;
    }
    UnaryOperator<Formula> list =
        digits < name.length() ? numbered.get(name.substring(0, digits)) : null;
    return colours.containsKey(name) || list == null
        ? Optional.ofNullable(colours.get(name))
        : Optional.of(list.apply(Formula.of(Integer.parseInt(name.substring(digits)))));
  }
}
