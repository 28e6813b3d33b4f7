package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A handle on a place that is being declared. */
public final class PlaceBuilder {
  final Formula.Name name;
  @Nullable Formula initial;
  @Nullable Formula colours;
  @Nullable Formula capacity;

  /** Null in a handle on a place that is declared elsewhere. */
  private final @Nullable NetBuilder owner;

  PlaceBuilder(@Nullable NetBuilder owner, Formula.Name name) {
    this.owner = owner;
    this.name = name;
  }

  /** Sets the initial number of tokens. */
  public PlaceBuilder tokens(int tokens) {
    return tokens(Formula.of(tokens));
  }

  /** Sets the initial number of tokens in terms of the parameters, or else a sum of colours. */
  public PlaceBuilder tokens(Formula tokens) {
    requireOpen();
    initial = tokens;
    return this;
  }

  /** Sets the most tokens that it may hold. */
  public PlaceBuilder capacity(int tokens) {
    return capacity(Formula.of(tokens));
  }

  /** Sets the most tokens that it may hold, in terms of the parameters. */
  public PlaceBuilder capacity(Formula tokens) {
    requireOpen();
    capacity = tokens;
    return this;
  }

  /** Gives its tokens the colours of a set. */
  public PlaceBuilder colours(Formula set) {
    requireOpen();
    colours = set;
    return this;
  }

  /** {@code #P}: the number of tokens in it. */
  public Formula count() {
    return of();
  }

  /** {@code P(colour)}, for an arc; as a formula it is the number of such tokens. */
  public Formula.Tokens of(Formula... colour) {
    return new Formula.Tokens(name, List.of(colour), name.location());
  }

  private void requireOpen() {
    if (owner == null) {
      throw new IllegalStateException(name + " can be changed only where it is declared");
    }
    owner.requireOpen();
  }
}
