package dev.spn.sim.asymptotic;

import java.util.HashSet;
import java.util.Set;

/**
 * How a formula behaves for large values of one quantity.
 *
 * @param lastChange from where it is constant or periodic; for a formula that only converges, from
 *     where it is close to its limit
 * @param periods those of its periodic parts
 * @param endless whether it never becomes constant or periodic
 */
public record Asymptote(double lastChange, Set<Double> periods, boolean endless) {
  /** That of a formula that does not read the quantity. */
  public static final Asymptote CONSTANT = new Asymptote(0, Set.of(), false);

  /** That of two formulas together, or of one in two markings. */
  public Asymptote and(Asymptote other) {
    Set<Double> both = new HashSet<>(periods);
    both.addAll(other.periods);
    return new Asymptote(Math.max(lastChange, other.lastChange), both, endless || other.endless);
  }
}
