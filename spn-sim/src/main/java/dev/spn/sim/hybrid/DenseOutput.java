package dev.spn.sim.hybrid;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.ode.sampling.StepInterpolator;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.jspecify.annotations.Nullable;

/**
 * The dense output of one accepted step: the value of every cell at any offset from its start, and
 * bounds on them over any interval. The bounds come from each variable's polynomial in Bernstein
 * form, which lies between its least and its greatest coefficient.
 */
final class DenseOutput {
  /** The dense output of the method is of degree 7. */
  private static final int DEGREE = 7;

  private static final double[] NODES =
      IntStream.rangeClosed(0, DEGREE)
          .mapToDouble(j -> (1 - Math.cos(Math.PI * j / DEGREE)) / 2)
          .toArray();
  private static final double[][] TO_BERNSTEIN = toBernstein();

  /**
   * The factor by which error bounds exceed the tolerance of a step. It is large because an
   * explicit method oscillates about an equilibrium.
   */
  static final double MARGIN = 100;

  /** The relative error of a variable with a constant derivative, for which each step is exact. */
  private static final double ROUNDING = 1e-13;

  final double[] cells;
  final double[] low;
  final double[] high;

  /** The unknowns at the start of the step. */
  final double[] startValues;

  double length;

  private final OdeSystem system;
  private final double tolerance;
  private final int variables;
  private final double[] errorBound;
  private final double[][] coefficients;
  private final double[] part = new double[DEGREE + 1];
  private @Nullable StepInterpolator interpolator;
  private double start;
  private boolean hasCoefficients;

  DenseOutput(OdeSystem system, double tolerance) {
    this.system = system;
    this.tolerance = tolerance;
    variables = system.variables.length;
    cells = system.rightHandSide.newCells();
    low = system.rightHandSide.newCells();
    high = system.rightHandSide.newCells();
    errorBound = system.rightHandSide.newCells();
    startValues = new double[system.derivativeCells.length];
    coefficients = new double[variables][DEGREE + 1];
  }

  private static double[][] toBernstein() {
    double[][] basis = new double[DEGREE + 1][DEGREE + 1];
    for (int j = 0; j <= DEGREE; j++) {
      double at = NODES[j];
      Arrays.setAll(
          basis[j],
          k ->
              CombinatoricsUtils.binomialCoefficientDouble(DEGREE, k)
                  * Math.pow(at, k)
                  * Math.pow(1 - at, DEGREE - k));
    }
    return MatrixUtils.inverse(MatrixUtils.createRealMatrix(basis)).getData();
  }

  /** Takes an accepted step that starts at this time, from {@link #startValues}. */
  void load(StepInterpolator accepted, double time) {
    interpolator = accepted;
    start = time;
    length = accepted.getCurrentTime() - accepted.getPreviousTime();
    hasCoefficients = false;
    double[] last = unknowns(length);
    System.arraycopy(cells, 0, low, 0, system.rightHandSide.firstOperation);
    System.arraycopy(cells, 0, high, 0, system.rightHandSide.firstOperation);
    low[RightHandSide.TIME] = time - 4 * Math.ulp(time);
    high[RightHandSide.TIME] = time + 4 * Math.ulp(time);
    for (int i = 0; i < variables; i++) {
      boolean isLinear = system.dependencies[system.derivativeCells[i]].isEmpty();
      double error =
          MARGIN * errorTolerance(i, startValues[i]) * (isLinear ? ROUNDING / tolerance : 1)
              + 1e-12 * Math.abs(last[i] - startValues[i]);
      low[1 + i] = startValues[i] - error;
      high[1 + i] = startValues[i] + error;
    }
    system.rightHandSide.enclose(low, high);
    for (int cell = 0; cell < errorBound.length; cell++) {
      double half = (high[cell] - low[cell]) / 2;
      errorBound[cell] = Double.isFinite(half) ? half : 0;
    }
  }

  /** The error that a step may make in an unknown of this size. */
  double errorTolerance(int unknown, double value) {
    return tolerance * (Math.abs(value) + system.absoluteScales[unknown]);
  }

  /** A generous bound on the error that integration may have left in a cell. */
  double errorBound(int cell) {
    return errorBound[cell];
  }

  /** The unknowns at an offset, in an array that the next call overwrites. */
  double[] unknowns(double offset) {
    if (offset == 0) {
      return startValues;
    }
    StepInterpolator dense = Objects.requireNonNull(interpolator);
    dense.setInterpolatedTime(
        offset == length ? dense.getCurrentTime() : dense.getPreviousTime() + offset);
    return dense.getInterpolatedState();
  }

  /** The cells at an offset, in an array that the next call overwrites. */
  double[] at(double offset) {
    return evaluate(start + offset, unknowns(offset));
  }

  double[] evaluate(double time, double[] unknowns) {
    cells[RightHandSide.TIME] = time;
    System.arraycopy(unknowns, 0, cells, 1, variables);
    system.rightHandSide.evaluate(cells);
    return cells;
  }

  /** Sets {@link #low} and {@link #high} for the interval between two offsets. */
  void enclose(double from, double to) {
    if (!hasCoefficients) {
      fitBernstein();
    }
    low[RightHandSide.TIME] = start + from;
    high[RightHandSide.TIME] = start + to;
    for (int i = 0; i < variables; i++) {
      subdivide(coefficients[i], to / length, from == 0 ? 0 : from / to);
      double least = part[0];
      double most = part[0];
      for (double coefficient : part) {
        least = Math.min(least, coefficient);
        most = Math.max(most, coefficient);
      }
      low[1 + i] = startValues[i] + least;
      high[1 + i] = startValues[i] + most;
    }
    system.rightHandSide.enclose(low, high);
  }

  private void fitBernstein() {
    for (double[] row : coefficients) {
      Arrays.fill(row, 0);
    }
    for (int j = 1; j <= DEGREE; j++) {
      double[] sample = unknowns(NODES[j] * length);
      for (int i = 0; i < variables; i++) {
        for (int k = 1; k <= DEGREE; k++) {
          coefficients[i][k] += TO_BERNSTEIN[k][j] * (sample[i] - startValues[i]);
        }
      }
    }
    hasCoefficients = true;
  }

  /**
   * De Casteljau's algorithm: restricts a polynomial to the first fraction {@code kept} of its
   * interval, and then removes the first fraction {@code dropped} of that.
   */
  private void subdivide(double[] whole, double kept, double dropped) {
    System.arraycopy(whole, 0, part, 0, part.length);
    for (int round = 1; round <= DEGREE && kept < 1; round++) {
      for (int k = DEGREE; k >= round; k--) {
        part[k] = part[k - 1] + kept * (part[k] - part[k - 1]);
      }
    }
    for (int round = 1; round <= DEGREE && dropped > 0; round++) {
      for (int k = 0; k <= DEGREE - round; k++) {
        part[k] += dropped * (part[k + 1] - part[k]);
      }
    }
  }
}
