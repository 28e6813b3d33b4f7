package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A reusable subnet, of which a net can hold many instances.
 *
 * <pre>{@code
 * Component pump = net.component("Pump");
 * NetBuilder body = pump.body();
 * PlaceBuilder up = body.place("Up").tokens(1);
 * body.transition("fail").from(up).to(pump.sharedPlace("Broken")).exp(pump.argument("lambda", 0.1));
 * body.let("working", up.count());
 *
 * InstanceBuilder first = net.instance("A", pump).with("Broken", workshop);
 * net.measure("life", Formula.call("mttf", first.value("working")));
 * }</pre>
 *
 * <p>Its formulas may also name the net's parameters, lets and variables. It reaches no place but
 * its own and those that are passed in.
 */
public final class Component {
  final Formula.Name name;
  final List<Slot> slots = new ArrayList<>();
  private final NetBuilder body;

  /** What an argument stands for. */
  enum Kind {
    VALUE,
    PLACE,
    VARIABLE
  }

  /** An argument that instances give, unless it has a default. */
  record Slot(Kind kind, Formula.Name name, @Nullable Formula defaultValue) {
    @Override
    public String toString() {
      return (kind == Kind.PLACE ? "place " : kind == Kind.VARIABLE ? "var " : "")
          + name
          + (defaultValue == null ? "" : " = " + defaultValue);
    }
  }

  Component(Formula.Name name) {
    this.name = name;
    body = new NetBuilder(name.text());
  }

  /**
   * The builder in which its places, transitions and other declarations are made. These may be
   * instances of other components.
   */
  public NetBuilder body() {
    return body;
  }

  /**
   * Declares an argument that each instance must give, and returns the formula that stands for it.
   */
  public Formula argument(String argument) {
    return argument(Formula.name(argument), null);
  }

  /** Declares an argument with a default. */
  public Formula argument(String argument, double defaultValue) {
    return argument(Formula.name(argument), Formula.of(defaultValue));
  }

  /** Declares an argument, whose default, if any, may name the others. */
  public Formula argument(Formula.Name argument, @Nullable Formula defaultValue) {
    return add(Kind.VALUE, argument, defaultValue);
  }

  /** Declares a place that is passed in. The handle serves for arcs and formulas. */
  public PlaceBuilder sharedPlace(String place) {
    return sharedPlace(Formula.name(place));
  }

  /** Declares a place that is passed in. */
  public PlaceBuilder sharedPlace(Formula.Name place) {
    return new PlaceBuilder(null, add(Kind.PLACE, place, null));
  }

  /** Declares a continuous variable that is passed in, so that a firing here can set it. */
  public Formula.Name sharedVariable(Formula.Name variable) {
    return add(Kind.VARIABLE, variable, null);
  }

  private Formula.Name add(Kind kind, Formula.Name slot, @Nullable Formula defaultValue) {
    body.requireOpen();
    slots.add(new Slot(kind, slot, defaultValue));
    return slot;
  }

  /** Its name and its arguments, as the language declares them. */
  @Override
  public String toString() {
    return slots.stream().map(Slot::toString).collect(Collectors.joining(", ", name + "(", ")"));
  }
}
