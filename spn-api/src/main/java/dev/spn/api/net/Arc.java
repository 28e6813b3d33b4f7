package dev.spn.api.net;

import java.util.OptionalInt;

/**
 * An arc between a transition and a place.
 *
 * @param place the place
 * @param weight how many tokens; it may depend on the marking before the firing
 */
public record Arc(Place place, Expression weight) {
  /** The weight, unless it depends on the marking or the time. */
  public OptionalInt fixedWeight() {
    return weight.constantValue().isPresent()
        ? OptionalInt.of((int) WholeNumbers.of(weight))
        : OptionalInt.empty();
  }

  /**
   * Rounds the value of a weight's expression to a number of tokens; -1 if it is negative, or not a
   * whole number within rounding.
   */
  public static long tokens(double weight) {
    return WholeNumbers.isWhole(weight) ? Math.max(-1, Math.round(weight)) : -1;
  }

  /** As the language writes it: {@code P}, {@code 2*P} or {@code (#P)*P}. */
  @Override
  public String toString() {
    if (weight instanceof Expression.Constant constant && constant.value() == 1) {
      return place.toString();
    }
    boolean bare =
        weight instanceof Expression.Constant
            || weight instanceof Parameter
            || weight instanceof Let;
    return (bare ? weight.toString() : "(" + weight + ")") + "*" + place;
  }
}
