package dev.spn.solvers.statistic;

import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import java.util.List;

/**
 * The distribution of a real random variable X, as a numerical method knows it. X may be infinite
 * with some probability. Each list of levels or of probabilities should cost about one pass.
 */
public interface RandomVariable {
  /** E[X]. */
  Estimate mean();

  /** E[(X - E[X])²]. */
  Estimate variance();

  /** P(X ≤ x) at each level, or P(X &lt; x) unless {@code inclusive}, to a relative tolerance. */
  List<Estimate> below(double[] levels, boolean inclusive);

  /** P(X ≥ x) at each level, or P(X &gt; x) unless {@code inclusive}, to a relative tolerance. */
  List<Estimate> above(double[] levels, boolean inclusive);

  /** For each p, the least x with P(X ≤ x) ≥ p. The bounds hold the true quantile. */
  List<Estimate> quantiles(double[] probabilities);

  /** For each p, the greatest x with P(X ≥ x) ≥ p. */
  List<Estimate> upperQuantiles(double[] probabilities);

  /**
   * Of the values that may have a probability above 0, the nearest to a level; NaN if there is
   * none.
   */
  double nearestAtom(double level);

  /** The values of a discrete X in rising order, with their probabilities. */
  Answer.Curve masses();
}
