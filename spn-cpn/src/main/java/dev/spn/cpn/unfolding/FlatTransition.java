package dev.spn.cpn.unfolding;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.net.Layout;
import dev.spn.cpn.colour.Atoms;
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

  /** The places that it needs a token in, and that are not yet known to get one. */
  int lacking;

  record FlatArc(Layout.Role role, PlaceFamily family, FlatPlace place, Formula weight) {}

  FlatTransition(ColouredNet.TransitionDeclaration declaration, Binding binding) {
    this.declaration = declaration;
    this.binding = binding;
    colour = binding.atoms();
    name =
        new Formula.Name(
            Atoms.nameOf(declaration.name().text(), colour), declaration.name().location());
  }

  /** A transition with no variables stays, since its user would look for it. */
  boolean isKept() {
    return lacking == 0 || colour.isEmpty();
  }
}
