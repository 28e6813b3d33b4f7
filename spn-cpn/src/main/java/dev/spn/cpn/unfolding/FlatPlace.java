package dev.spn.cpn.unfolding;

import dev.spn.api.formula.Formula;
import java.util.ArrayList;
import java.util.List;

/** One colour of a place. */
final class FlatPlace {
  final Formula.Name name;
  final List<String> colour;

  /** The terms of its initial marking. */
  final List<Formula> initial = new ArrayList<>(0);

  /**
   * The bindings that wait for this place to be marked, during the search for those that can fire.
   */
  final List<FlatTransition> waiting = new ArrayList<>(0);

  boolean canBeMarked;

  /** Whether the flat net has it. */
  boolean isKept;

  FlatPlace(Formula.Name name, List<String> colour) {
    this.name = name;
    this.colour = colour;
  }
}
