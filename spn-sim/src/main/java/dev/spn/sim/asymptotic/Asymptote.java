package dev.spn.sim.asymptotic;

import java.util.HashSet;
import java.util.Set;

/**
 * How a formula behaves as one quantity, the time or a place's tokens, grows without bound.
 *
 * @param lastChange the value from which the formula is constant or periodic; if it only converges,
 *     the value from which it stays close to its limit
 * @param periods the periods of its periodic parts
 * @param neverSettles whether it never becomes constant or periodic
 */
public record Asymptote(double lastChange, Set<Double> periods, boolean neverSettles) {
  /** The asymptote of a formula that does not read the quantity. */
  public static final Asymptote CONSTANT = new Asymptote(0, Set.of(), false);

  /** The joint asymptote of two formulas, or of one formula in two markings. */
  public Asymptote and(Asymptote other) {
    Set<Double> both = new HashSet<>(periods);
    both.addAll(other.periods);
    return new Asymptote(
        Math.max(lastChange, other.lastChange), both, neverSettles || other.neverSettles);
  }
}
