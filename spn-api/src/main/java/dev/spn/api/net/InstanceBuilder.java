package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import java.util.ArrayList;
import java.util.List;

/**
 * A handle on one copy of a component. An argument that is constant becomes a parameter of the net,
 * such as {@code A.lambda}; any other follows the marking, as a {@code let} does.
 */
public final class InstanceBuilder {
  final Formula.Name name;
  final Component component;
  final List<Formula> inOrder = new ArrayList<>();
  final List<Definition> byName = new ArrayList<>();
  private final NetBuilder owner;

  InstanceBuilder(NetBuilder owner, Formula.Name name, Component component) {
    this.owner = owner;
    this.name = name;
    this.component = component;
  }

  /**
   * Gives the next argument, in the component's order. A place or a variable is given by its name.
   */
  public InstanceBuilder with(Formula value) {
    owner.requireOpen();
    inOrder.add(value);
    return this;
  }

  /** Gives a number. */
  public InstanceBuilder with(String argument, double value) {
    return with(argument, Formula.of(value));
  }

  /** Passes a place in. */
  public InstanceBuilder with(String argument, PlaceBuilder place) {
    return with(argument, place.name);
  }

  /** Gives a formula, or passes a variable in. */
  public InstanceBuilder with(String argument, Formula value) {
    return with(Formula.name(argument), value);
  }

  /** Gives an argument by its name. */
  public InstanceBuilder with(Formula.Name argument, Formula value) {
    owner.requireOpen();
    byName.add(new Definition(argument, value));
    return this;
  }

  /** The name that one of its lets, variables, parameters, measures or transitions has outside. */
  public Formula.Name value(String inner) {
    return new Formula.Name(name.text() + "." + inner, name.location());
  }

  /** One of its places, for arcs and formulas. */
  public PlaceBuilder place(String inner) {
    return new PlaceBuilder(null, value(inner));
  }
}
