package dev.spn.cpn.unfolding;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.net.Layout;
import dev.spn.cpn.colour.AtomicColourSet;
import dev.spn.cpn.colour.Binding;
import java.util.ArrayList;
import java.util.List;

/** One binding of a transition whose guard may hold. */
final class FlatTransition {
  final ColouredNet.TransitionDeclaration declaration;
  final Binding binding;
  final List<String> colour;
  final Formula.Name name;
  final List<FlatArc> arcs = new ArrayList<>();

  /** How many of its input places are not yet known to get a token. */
  int lacking;

  record FlatArc(Layout.Role role, PlaceFamily family, FlatPlace place, Formula weight) {}

  FlatTransition(ColouredNet.TransitionDeclaration declaration, Binding binding) {
    this.declaration = declaration;
    this.binding = binding;
    colour = binding.atoms();
    name =
        new Formula.Name(
            AtomicColourSet.nameOf(declaration.name().text(), colour),
            declaration.name().location());
  }

  /**
   * Whether the flat net has it. A transition with no variables is kept even if it is dead, since
   * the user would miss it.
   */
  boolean isKept() {
    return lacking == 0 || colour.isEmpty();
  }
}
