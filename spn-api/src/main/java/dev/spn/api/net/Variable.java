package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Location;
import dev.spn.api.source.Names;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A continuous variable. It follows its differential equation between firings, and a firing can set
 * it. All its uses in a net are this one object.
 */
public final class Variable implements Expression {
  private final int index;
  private final Formula.Name name;
  private final Expression initial;

  /** Set once, before the net is made, since it may read the variable itself. */
  @Nullable Expression equation;

  Variable(int index, Formula.Name name, Expression initial) {
    this.index = index;
    this.name = name;
    this.initial = initial;
  }

  /** Its position in the net's list. */
  public int index() {
    return index;
  }

  /** Its name. */
  public String name() {
    return name.text();
  }

  /** Its value at time 0, in terms of the parameters. */
  public Expression initial() {
    return initial;
  }

  /** Its derivative by the time. With none, it changes only when it is set. */
  public Optional<Expression> equation() {
    return Optional.ofNullable(equation);
  }

  /** Where it is declared. */
  public Location location() {
    return name.location();
  }

  @Override
  public boolean readsTime() {
    return true;
  }

  @Override
  public String toString() {
    return Names.spell(name());
  }
}
