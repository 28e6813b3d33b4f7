package dev.spn.sim.rareevent.importancesampling;

import dev.spn.api.service.DelayLaw;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/**
 * Occasionally draws a general delay from far out in one of its tails, as for a unit that wears out
 * during a short repair. The tail probability is log-uniform, so no depth is much harder to find
 * than another. The rates are those of another proposal.
 */
final class TailSampling implements Proposal {
  /** Minus the natural logarithm of the smallest tail probability that is drawn. */
  private static final double DEPTH = Math.log(1e20);

  private static final double MIN_TAIL = Math.exp(-DEPTH);

  /** The relative tolerance of the inversion of a tail probability. */
  private static final double TOLERANCE = 1e-4;

  private final Proposal rates;

  TailSampling(Proposal rates) {
    this.rates = rates;
  }

  /**
   * The probability that a path's n-th delay is from a tail. It falls, so long paths keep a weight.
   */
  static double probabilityOfDraw(int draw) {
    return 1.0 / (draw + 3);
  }

  /** The density of a delay among the draws from the tails, over its true density. */
  static double density(DelayLaw law, double delay) {
    double left = law.cdf().orElseThrow().applyAsDouble(delay);
    return (density(left) + density(survival(law).applyAsDouble(delay))) / 2;
  }

  private static double density(double tail) {
    return tail > MIN_TAIL ? 1 / (tail * DEPTH) : 0;
  }

  /**
   * A delay from one of the tails; NaN where doubles cannot resolve it. The law must have a CDF.
   */
  static double draw(DelayLaw law, RandomGenerator random) {
    boolean isLeft = random.nextBoolean();
    double sought = Math.exp(-DEPTH * random.nextDouble());
    DoubleUnaryOperator tail = isLeft ? law.cdf().orElseThrow() : survival(law);
    // Positive doubles are ordered as their bits are, so this bisects at every scale.
    long low = 0;
    long high = Double.doubleToLongBits(1e300);
    while (high - low > 1) {
      long middle = (low + high) >>> 1;
      double delay = Double.longBitsToDouble(middle);
      double found = tail.applyAsDouble(delay);
      if (Math.abs(found - sought) < TOLERANCE * sought) {
        return delay;
      }
      if ((found < sought) == isLeft) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return Double.NaN;
  }

  private static DoubleUnaryOperator survival(DelayLaw law) {
    Optional<DoubleUnaryOperator> complement = law.cdf().map(cdf -> cdf.andThen(p -> 1 - p));
    return law.survival().or(() -> complement).orElseThrow();
  }

  @Override
  public void begin(double horizon) {
    rates.begin(horizon);
  }

  @Override
  public void bias(PathStep step, double[] biased) {
    rates.bias(step, biased);
  }

  @Override
  public void taken(PathStep step, int index) {
    rates.taken(step, index);
  }

  @Override
  public boolean drawsTails() {
    return true;
  }
}
