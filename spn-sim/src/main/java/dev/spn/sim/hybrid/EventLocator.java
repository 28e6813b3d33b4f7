package dev.spn.sim.hybrid;

import java.util.BitSet;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * Event location within one step: threshold crossings, hazards that reach their targets, and pulses
 * that the step has missed. An interval is skipped once its bounds rule an event out, and is
 * bisected otherwise, so even a brief crossing is found. Brent's method then locates it.
 */
final class EventLocator {
  static final double NOT_FOUND = Double.NaN;

  /**
   * Bounds never rule out a crossing of a difference of nearly equal terms, so after this many
   * intervals it only samples.
   */
  private static final int MAX_INTERVALS = 120;

  private static final int SAMPLES = 16;
  private static final int MAX_BISECTIONS = 50;

  /** The threshold that {@link #firstCrossing} found, or -1. */
  int crossed;

  /** Whether its argument is rising. */
  boolean upward;

  /** The least and the greatest derivative that the stages of the step saw. */
  final double[] leastSeen;

  final double[] mostSeen;

  private final OdeSystem system;
  private final ThresholdTracker thresholds;
  private final DenseOutput step;
  private int intervals;

  EventLocator(OdeSystem system, ThresholdTracker thresholds, DenseOutput step) {
    this.system = system;
    this.thresholds = thresholds;
    this.step = step;
    leastSeen = new double[system.derivativeCells.length];
    mostSeen = new double[system.derivativeCells.length];
  }

  /** The offset of the first crossing before {@code until}, or else that offset itself. */
  double firstCrossing(double until) {
    crossed = -1;
    double end = until;
    for (int round = 0; round <= system.thresholds.length + SAMPLES && end > 0; round++) {
      double beyond = pointPastALevel(end);
      if (Double.isNaN(beyond)) {
        break;
      }
      double[] point = step.at(beyond);
      crossed = firstViolated(point, point);
      upward = point[system.argumentCells[crossed]] > thresholds.upper[crossed];
      end = locate(beyond);
    }
    for (int k = 0; k < system.argumentCells.length && end > 0; k++) {
      if (k != crossed && isDrivenPast(k, end)) {
        end = locate(end);
      }
    }
    return end;
  }

  /**
   * Takes a threshold as crossed if its argument is past the level by less than the error bound,
   * but moves on at a slope that the error cannot explain. The next step would find it too late.
   */
  private boolean isDrivenPast(int k, double offset) {
    double[] point = step.at(offset);
    int cell = system.argumentCells[k];
    boolean above = point[cell] > thresholds.upper[k];
    if (!(above || point[cell] < thresholds.lower[k])) {
      return false;
    }
    double slope = thresholds.differentiate(point)[cell];
    double slopeError = 0;
    double[] change = system.rightHandSide.newCells();
    BitSet followed = system.dependencies[cell];
    for (int from = followed.nextSetBit(1); from >= 0; from = followed.nextSetBit(from + 1)) {
      change[from] = step.errorBound(system.derivativeCells[from - 1]);
      system.rightHandSide.differentiate(point, change);
      slopeError += Math.abs(change[cell]);
      change[from] = 0;
    }
    if (!((above ? slope : -slope) > slopeError)) {
      return false;
    }
    crossed = k;
    upward = above;
    return true;
  }

  /** An offset at which some argument is clearly past a level, or {@link #NOT_FOUND}. */
  private double pointPastALevel(double end) {
    if (system.thresholds.length == 0) {
      return NOT_FOUND;
    }
    intervals = 0;
    double found = bisect(0, end, (low, high) -> firstViolated(low, high) >= 0);
    for (int i = 1; Double.isNaN(found) && intervals > MAX_INTERVALS && i <= SAMPLES; i++) {
      double[] point = step.at(end * i / SAMPLES);
      found = firstViolated(point, point) >= 0 ? end * i / SAMPLES : found;
    }
    return found;
  }

  /** An offset where a derivative is far from all that the stages saw, or {@link #NOT_FOUND}. */
  double missedPulse(double end, IntPredicate isActive) {
    intervals = 0;
    return system.mayPulse.length == 0 || end == 0
        ? NOT_FOUND
        : bisect(
            0,
            end,
            (low, high) -> {
              for (int i : system.mayPulse) {
                double margin =
                    mostSeen[i]
                        - leastSeen[i]
                        + step.errorBound(system.derivativeCells[i])
                        + step.errorTolerance(i, step.startValues[i]) / step.length;
                if (isActive.test(i)
                    && (low[system.derivativeCells[i]] < leastSeen[i] - margin
                        || high[system.derivativeCells[i]] > mostSeen[i] + margin)) {
                  return true;
                }
              }
              return false;
            });
  }

  /**
   * An offset at which the test holds, or {@link #NOT_FOUND}. The test takes lower and upper bounds
   * on the cells.
   */
  private double bisect(double from, double to, BiPredicate<double[], double[]> isSuspect) {
    if (++intervals > MAX_INTERVALS) {
      return NOT_FOUND;
    }
    step.enclose(from, to);
    if (!isSuspect.test(step.low, step.high)) {
      return NOT_FOUND;
    }
    double[] point = step.at(to);
    if (isSuspect.test(point, point)) {
      return to;
    }
    double middle = (from + to) / 2;
    double found = bisect(from, middle, isSuspect);
    return Double.isNaN(found) ? bisect(middle, to, isSuspect) : found;
  }

  /**
   * A threshold whose level these bounds pass by more than the error bound, or -1. That margin
   * keeps a variable that only approaches a level from crossing it by the method's own error.
   */
  private int firstViolated(double[] low, double[] high) {
    for (int k = 0; k < system.argumentCells.length; k++) {
      int cell = system.argumentCells[k];
      if (!(low[cell] >= thresholds.lower[k] - step.errorBound(cell)
              && high[cell] <= thresholds.upper[k] + step.errorBound(cell))
          && !Double.isNaN(thresholds.lower[k])) {
        return k;
      }
    }
    return -1;
  }

  private double locate(double beyond) {
    int cell = system.argumentCells[crossed];
    double level = upward ? thresholds.upper[crossed] : thresholds.lower[crossed];
    double sign = upward ? 1 : -1;
    UnivariateFunction excess =
        offset -> {
          double value = sign * (step.at(offset)[cell] - level);
          return Double.isFinite(value) ? value : value < 0 ? -1 : 1;
        };
    // An argument that starts on its level may first go the other way.
    double inside = 0;
    for (int bisections = 1; !(excess.value(inside) < 0); bisections++) {
      if (bisections > MAX_BISECTIONS) {
        return 0;
      }
      inside = Math.scalb(beyond, -bisections);
    }
    return root(excess, inside, beyond);
  }

  /** The offset at which a rising unknown reaches a target, or else the given end. */
  double timeToReach(int unknown, double target, double end) {
    if (!(step.unknowns(end)[unknown] >= target)) {
      return end;
    }
    return step.startValues[unknown] >= target
        ? 0
        : root(offset -> step.unknowns(offset)[unknown] - target, 0, end);
  }

  private double root(UnivariateFunction function, double from, double to) {
    return new BrentSolver(1e-16, 1e-16 * step.length, 0)
        .solve(Integer.MAX_VALUE, function, from, to);
  }
}
