package dev.spn.solvers.markov.distribution;

import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import java.util.List;

/**
 * The distribution of a real random variable X, as a numerical method knows it. X may be infinite
 * with some probability. Every probability is computed directly, so a tiny one keeps its digits.
 */
public interface RandomVariable {
  /** E[X]. */
  Estimate mean();

  /** E[(X - E[X])²]. */
  Estimate variance();

  /** P(X ≤ x) at each level, or P(X &lt; x) unless {@code inclusive}. */
  List<Estimate> below(double[] levels, boolean inclusive);

  /** P(X ≥ x) at each level, or P(X &gt; x) unless {@code inclusive}. */
  List<Estimate> above(double[] levels, boolean inclusive);

  /**
   * For each p, the least x with P(X ≤ x) ≥ p, or {@code fromAbove} the greatest with P(X ≥ x) ≥ p.
   * The bounds hold the true quantile.
   */
  List<Estimate> quantiles(double[] probabilities, boolean fromAbove);

  /** Of the values that may have a probability above 0, the nearest to a level. */
  double nearestAtom(double level);

  /** The values of a discrete X in rising order, with their probabilities. */
  default Answer.Curve masses() {
    throw new UnsupportedOperationException("the variable is not discrete");
  }
}
