package dev.spn.sim.hybrid;

import java.util.BitSet;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * Searches a step for what it must not pass. A stretch is passed over once its bounds clear it, and
 * is halved otherwise, so a crossing is found however brief it is. Brent's method then locates it.
 */
final class EventLocator {
  static final double NOTHING = Double.NaN;

  /** Bounds cannot clear a difference of two nearly equal terms, so after these it only samples. */
  private static final int MOST_STRETCHES = 120;

  private static final int SAMPLES = 16;
  private static final int MOST_HALVINGS = 50;

  /** The threshold that {@link #firstCrossing} found, or -1; and which way it is crossed. */
  int crossed;

  boolean upward;

  /** The least and the greatest derivative that the stages of the step saw. */
  final double[] leastSeen;

  final double[] mostSeen;

  private final OdeSystem equations;
  private final ThresholdTracker thresholds;
  private final DenseOutput step;
  private int stretches;

  EventLocator(OdeSystem equations, ThresholdTracker thresholds, DenseOutput step) {
    this.equations = equations;
    this.thresholds = thresholds;
    this.step = step;
    leastSeen = new double[equations.sources.length];
    mostSeen = new double[equations.sources.length];
  }

  /** The offset of the first crossing, or else the given end. */
  double firstCrossing(double until) {
    crossed = -1;
    double end = until;
    for (int round = 0; round <= equations.thresholds.length + SAMPLES && end > 0; round++) {
      double beyond = beyond(end);
      if (Double.isNaN(beyond)) {
        break;
      }
      double[] point = step.at(beyond);
      crossed = stray(point, point);
      upward = point[equations.arguments[crossed]] > thresholds.upper[crossed];
      end = locate(beyond);
    }
    for (int k = 0; k < equations.arguments.length && end > 0; k++) {
      if (k != crossed && isDrivenPast(k, end)) {
        end = locate(end);
      }
    }
    return end;
  }

  /**
   * Takes a threshold as crossed if its argument is past the level by less than the noise, but is
   * going on at a slope that the noise cannot explain. The next step would be too late for it.
   */
  private boolean isDrivenPast(int k, double offset) {
    double[] point = step.at(offset);
    int cell = equations.arguments[k];
    boolean above = point[cell] > thresholds.upper[k];
    if (!(above || point[cell] < thresholds.lower[k])) {
      return false;
    }
    double slope = thresholds.differentiate(point)[cell];
    double doubt = 0;
    double[] change = equations.program.newCells();
    BitSet followed = equations.reach[cell];
    for (int from = followed.nextSetBit(1); from >= 0; from = followed.nextSetBit(from + 1)) {
      change[from] = step.noise(equations.sources[from - 1]);
      equations.program.differentiate(point, change);
      doubt += Math.abs(change[cell]);
      change[from] = 0;
    }
    if (!((above ? slope : -slope) > doubt)) {
      return false;
    }
    crossed = k;
    upward = above;
    return true;
  }

  private double beyond(double end) {
    if (equations.thresholds.length == 0) {
      return NOTHING;
    }
    stretches = 0;
    double found = search(0, end, (low, high) -> stray(low, high) >= 0);
    for (int i = 1; Double.isNaN(found) && stretches > MOST_STRETCHES && i <= SAMPLES; i++) {
      double[] point = step.at(end * i / SAMPLES);
      found = stray(point, point) >= 0 ? end * i / SAMPLES : found;
    }
    return found;
  }

  /** An offset where a derivative is far from all that the stages saw, or {@link #NOTHING}. */
  double missedPulse(double end, IntPredicate isActive) {
    stretches = 0;
    return equations.pulsed.length == 0 || end == 0
        ? NOTHING
        : search(
            0,
            end,
            (low, high) -> {
              for (int i : equations.pulsed) {
                double margin =
                    mostSeen[i]
                        - leastSeen[i]
                        + step.noise(equations.sources[i])
                        + step.allowance(i, step.first[i]) / step.length;
                if (isActive.test(i)
                    && (low[equations.sources[i]] < leastSeen[i] - margin
                        || high[equations.sources[i]] > mostSeen[i] + margin)) {
                  return true;
                }
              }
              return false;
            });
  }

  /**
   * An offset whose point is suspect, or {@link #NOTHING}. The test takes lower and upper bounds.
   */
  private double search(double from, double to, BiPredicate<double[], double[]> isSuspect) {
    if (++stretches > MOST_STRETCHES) {
      return NOTHING;
    }
    step.enclose(from, to);
    if (!isSuspect.test(step.low, step.high)) {
      return NOTHING;
    }
    double[] point = step.at(to);
    if (isSuspect.test(point, point)) {
      return to;
    }
    double middle = (from + to) / 2;
    double found = search(from, middle, isSuspect);
    return Double.isNaN(found) ? search(middle, to, isSuspect) : found;
  }

  /**
   * A threshold that these bounds pass by more than the noise, or -1. So a variable that only
   * approaches a level does not cross it by the method's own error.
   */
  private int stray(double[] low, double[] high) {
    for (int k = 0; k < equations.arguments.length; k++) {
      int cell = equations.arguments[k];
      if (!(low[cell] >= thresholds.lower[k] - step.noise(cell)
              && high[cell] <= thresholds.upper[k] + step.noise(cell))
          && !Double.isNaN(thresholds.lower[k])) {
        return k;
      }
    }
    return -1;
  }

  private double locate(double beyond) {
    int cell = equations.arguments[crossed];
    double level = upward ? thresholds.upper[crossed] : thresholds.lower[crossed];
    double sign = upward ? 1 : -1;
    UnivariateFunction excess =
        offset -> {
          double value = sign * (step.at(offset)[cell] - level);
          return Double.isFinite(value) ? value : value < 0 ? -1 : 1;
        };
    // An argument that starts on its level may first go the other way.
    double inside = 0;
    for (int halvings = 1; !(excess.value(inside) < 0); halvings++) {
      if (halvings > MOST_HALVINGS) {
        return 0;
      }
      inside = Math.scalb(beyond, -halvings);
    }
    return root(excess, inside, beyond);
  }

  /** Where an unknown that starts below a target reaches it, or else the given end. */
  double reaching(int unknown, double target, double end) {
    if (!(step.unknowns(end)[unknown] >= target)) {
      return end;
    }
    return step.first[unknown] >= target
        ? 0
        : root(offset -> step.unknowns(offset)[unknown] - target, 0, end);
  }

  private double root(UnivariateFunction function, double from, double to) {
    return new BrentSolver(1e-16, 1e-16 * step.length, 0)
        .solve(Integer.MAX_VALUE, function, from, to);
  }
}
