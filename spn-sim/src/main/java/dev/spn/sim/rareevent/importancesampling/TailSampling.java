package dev.spn.sim.rareevent.importancesampling;

import dev.spn.api.service.DelayLaw;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/**
 * Now and then draws a general delay from far out in one of its tails, as for a unit that wears out
 * within a short repair. The tail's probability is uniform on a logarithmic scale, so no depth is
 * much harder to find than another. The rates are another proposal's.
 */
final class TailSampling implements Proposal {
  /** The natural logarithm of how rare a draw can be. */
  private static final double DEPTH = Math.log(1e20);

  private static final double LEAST_TAIL = Math.exp(-DEPTH);

  /** How far the tail of a draw may be from the one that was sought. */
  private static final double TOLERANCE = 1e-4;

  private final Proposal rates;

  TailSampling(Proposal rates) {
    this.rates = rates;
  }

  /**
   * The chance that a path's draw of this number is from a tail. It falls, for long paths' sake.
   */
  static double chance(int draw) {
    return 1.0 / (draw + 3);
  }

  /** The density of a delay among the draws from the tails, over its true density. */
  static double density(DelayLaw law, double delay) {
    double left = law.cdf().orElseThrow().applyAsDouble(delay);
    return (density(left) + density(survival(law).applyAsDouble(delay))) / 2;
  }

  private static double density(double tail) {
    return tail > LEAST_TAIL ? 1 / (tail * DEPTH) : 0;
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
