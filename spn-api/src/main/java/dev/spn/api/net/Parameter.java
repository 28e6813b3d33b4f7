package dev.spn.api.net;

import dev.spn.api.source.Names;
import java.util.OptionalDouble;

/** A named constant that the user can set. All its uses in a net are this one object. */
public final class Parameter implements Expression {
  private final String name;
  private final Expression definition;
  private final double value;

  /** The same for all parameters of a net. */
  final Differentiation.Shared differentiation;

  Parameter(
      String name, Expression definition, double value, Differentiation.Shared differentiation) {
    this.differentiation = differentiation;
    this.name = name;
    this.definition = definition;
    this.value = value;
  }

  /** Its name. */
  public String name() {
    return name;
  }

  /** What it was set to, which may name other parameters. */
  public Expression definition() {
    return definition;
  }

  /** Its value in this net. */
  public double value() {
    return value;
  }

  @Override
  public OptionalDouble constantValue() {
    return OptionalDouble.of(value);
  }

  @Override
  public String toString() {
    return Names.spell(name);
  }
}
