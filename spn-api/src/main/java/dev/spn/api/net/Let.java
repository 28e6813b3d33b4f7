package dev.spn.api.net;

import dev.spn.api.source.Names;
import java.util.OptionalDouble;

/**
 * An expression used by its name: a {@code let}, or a measure that another one names. All its uses
 * in a net are this one object, so it can be evaluated once.
 */
public final class Let implements Expression {
  private final String name;
  private final Expression definition;
  private final OptionalDouble constantValue;
  private final int depth;
  private final boolean readsTime;

  Let(String name, Expression definition) {
    this.name = name;
    this.definition = definition;
    this.readsTime = definition.readsTime();
    this.constantValue = definition.constantValue();
    this.depth = 1 + ExpressionWalk.depth(definition);
  }

  /** Its name. */
  public String name() {
    return name;
  }

  /** What it stands for. */
  public Expression definition() {
    return definition;
  }

  @Override
  public boolean readsTime() {
    return readsTime;
  }

  int depth() {
    return depth;
  }

  @Override
  public OptionalDouble constantValue() {
    return constantValue;
  }

  @Override
  public String toString() {
    return Names.spell(name);
  }
}
