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
   * Passes the next positional argument. A place or a continuous variable is passed by its name.
   */
  public InstanceBuilder with(Formula value) {
    owner.requireOpen();
    inOrder.add(value);
    return this;
  }

  /** Passes a number as the argument of this name. */
  public InstanceBuilder with(String argument, double value) {
    return with(argument, Formula.of(value));
  }

  /** Passes a place as the shared place of this name. */
  public InstanceBuilder with(String argument, PlaceBuilder place) {
    return with(argument, place.name);
  }

  /** Passes a formula, or the name of a continuous variable, as the argument of this name. */
  public InstanceBuilder with(String argument, Formula value) {
    return with(Formula.name(argument), value);
  }

  /** Passes an argument by its name; for readers, whose names have a location. */
  public InstanceBuilder with(Formula.Name argument, Formula value) {
    owner.requireOpen();
    byName.add(new Definition(argument, value));
    return this;
  }

  /**
   * Refers from outside to one of its lets, variables, parameters, measures or transitions, as
   * {@code A.inner} does in the language.
   */
  public Formula.Name value(String inner) {
    return new Formula.Name(name.text() + "." + inner, name.location());
  }

  /** One of its places, for arcs and formulas. */
  public PlaceBuilder place(String inner) {
    return new PlaceBuilder(null, value(inner));
  }
}
