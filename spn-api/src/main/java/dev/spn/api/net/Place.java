package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Location;
import dev.spn.api.source.Names;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** A place of a net. */
public final class Place {
  private final int index;
  private final String name;
  private final Expression initial;
  private final @Nullable Expression capacity;
  private final Location location;

  Place(int index, Formula.Name name, Expression initial, @Nullable Expression capacity) {
    this.index = index;
    this.name = name.text();
    this.initial = initial;
    this.capacity = capacity;
    this.location = name.location();
  }

  /** Its position in the net's list, and in every marking. */
  public int index() {
    return index;
  }

  /** Its name. */
  public String name() {
    return name;
  }

  /** The initial number of tokens, in terms of the parameters. */
  public Expression initial() {
    return initial;
  }

  /** The initial number of tokens. */
  public int initialTokens() {
    return (int) WholeNumbers.of(initial);
  }

  /** The most tokens that it may hold, in terms of the parameters. */
  public Optional<Expression> capacity() {
    return Optional.ofNullable(capacity);
  }

  /** The most tokens that it may hold. */
  public OptionalInt capacityTokens() {
    return capacity == null ? OptionalInt.empty() : OptionalInt.of((int) WholeNumbers.of(capacity));
  }

  /** Where it is declared. */
  public Location location() {
    return location;
  }

  @Override
  public String toString() {
    return Names.spell(name);
  }
}
