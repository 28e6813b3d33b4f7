package dev.spn.sim.hybrid;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Where the argument of each threshold stands on one path: either between two levels, or
 * <em>on</em> a level, with a direction. Keeping that state, and not comparing rounded numbers,
 * means that a level at which a variable turns back never counts as exceeded.
 */
public final class ThresholdTracker {
  /**
   * So many crossings in a row, with no real move from the level, count as chattering (Zeno
   * behaviour).
   */
  private static final int MAX_FUTILE_CROSSINGS = 24;

  /** The levels that each argument is between; they are equal while it is on one. */
  final double[] lower;

  final double[] upper;

  private final OdeSystem system;
  private final double[] values;

  private final IntConsumer stale;
  private final int[] directions;
  private final BitSet onLevel = new BitSet();

  /** Each argument as it was last seen, so that a jump by a firing can be recognised. */
  private final double[] lastArguments;

  private final double[] errorBounds;

  /** The derivative from which each direction was last taken. */
  private final double[] slopes;

  private final int[] futileCrossings;
  private final double[] crossedAt;
  private final double[] cells;
  private final double[] rates;

  /**
   * For the path whose registers have these values.
   *
   * @param stale receives each register that has to be recomputed
   */
  public ThresholdTracker(OdeSystem system, double[] values, IntConsumer stale) {
    this.system = system;
    this.values = values;

    this.stale = stale;
    int size = system.thresholds.length;
    lower = new double[size];
    upper = new double[size];
    directions = new int[size];
    lastArguments = new double[size];
    errorBounds = new double[size];
    slopes = new double[size];
    futileCrossings = new int[size];
    crossedAt = new double[size];
    cells = system.rightHandSide.newCells();
    rates = system.rightHandSide.newCells();
  }

  /** Starts a new path. */
  public void restart() {
    onLevel.clear();
    Arrays.fill(lastArguments, Double.NaN);
    Arrays.fill(errorBounds, 0);
    Arrays.fill(futileCrossings, 0);
    Arrays.fill(crossedAt, 0);
  }

  /** The value of a threshold's register. */
  public double value(int register) {
    int k = Arrays.binarySearch(system.thresholds, register);
    boolean isFloor = system.threshold(k).isFloor();
    double argument = values[system.threshold(k).argument()];
    if (argument != lastArguments[k]
        && !(onLevel.get(k) && Math.abs(argument - lower[k]) <= errorBounds[k])) {
      futileCrossings[k] =
          Math.abs(argument - lastArguments[k]) > DenseOutput.MARGIN * errorBounds[k]
              ? 0
              : futileCrossings[k];
      jump(k, isFloor, argument);
    }
    lastArguments[k] = argument;
    if (onLevel.get(k)) {
      return isFloor ? lower[k] + Math.min(0, directions[k]) : directions[k] / 2.0;
    }
    return isFloor || Double.isNaN(argument) ? lower[k] : lower[k] == 0 ? 1 : -1;
  }

  private void jump(int k, boolean isFloor, double argument) {
    double level = isFloor ? Math.floor(argument) : Double.isNaN(argument) ? argument : 0;
    lower[k] = level;
    upper[k] = level;
    directions[k] = argument == level ? 0 : argument > level ? 1 : -1;
    slopes[k] = 0;
    onLevel.set(k, argument == level);
    if (argument != level) {
      leave(k);
    }
  }

  private void leave(int k) {
    double gap = system.threshold(k).isFloor() ? 1 : Double.POSITIVE_INFINITY;
    onLevel.clear(k);
    if (directions[k] > 0) {
      upper[k] += gap;
    } else {
      lower[k] -= gap;
    }
  }

  /**
   * Gives each argument that is on a level the direction in which the equations now drive it. One
   * that reverses is first made stationary, and gets its new direction in the next call.
   *
   * @param whileStationary runs before an argument sets off, while its comparisons still have their
   *     values for the level itself
   * @return whether any direction changed
   */
  public boolean updateDirections(Runnable whileStationary) {
    if (onLevel.isEmpty()) {
      return false;
    }
    Arrays.setAll(cells, cell -> values[system.rightHandSide.registers[cell]]);
    differentiate(cells);
    boolean changed = false;
    for (int k = onLevel.nextSetBit(0); k >= 0; k = onLevel.nextSetBit(k + 1)) {
      if (directions[k] != 0 && newDirection(k) != directions[k]) {
        directions[k] = 0;
        slopes[k] = 0;
        stale.accept(system.thresholds[k]);
        countFutile(k);
        changed = true;
      }
    }
    if (changed) {
      return true;
    }
    for (int k = onLevel.nextSetBit(0); k >= 0; k = onLevel.nextSetBit(k + 1)) {
      if (newDirection(k) != directions[k]) {
        directions[k] = newDirection(k);
        stale.accept(system.thresholds[k]);
        changed = true;
      }
      slopes[k] = rates[system.argumentCells[k]];
    }
    if (changed) {
      whileStationary.run();
    }
    return changed;
  }

  /**
   * The direction stays if the derivative has not changed, even at 0, as when a fall starts from
   * rest.
   */
  private int newDirection(int k) {
    double slope = rates[system.argumentCells[k]];
    return slope == slopes[k] || Double.isNaN(slope) ? directions[k] : (int) Math.signum(slope);
  }

  /**
   * Ends this instant: each argument that has a direction leaves its level.
   *
   * @return whether any did
   */
  public boolean endInstant() {
    boolean any = false;
    for (int k = onLevel.nextSetBit(0); k >= 0; k = onLevel.nextSetBit(k + 1)) {
      if (directions[k] != 0) {
        leave(k);
        stale.accept(system.thresholds[k]);
        any = true;
      }
    }
    return any;
  }

  /** The formulas of the thresholds whose arguments are on their levels, for messages. */
  public List<String> atTheirLevels() {
    return onLevel.stream().mapToObj(this::formula).distinct().toList();
  }

  /**
   * The derivatives by the time of all cells at a point, in an array that the next call overwrites.
   */
  double[] differentiate(double[] point) {
    rates[RightHandSide.TIME] = 1;
    for (int i = 0; i < system.variables.length; i++) {
      rates[1 + i] = point[system.derivativeCells[i]];
    }
    system.rightHandSide.differentiate(point, rates);
    return rates;
  }

  /**
   * Takes a point on the path. An argument that is well clear of its levels there is not
   * chattering.
   */
  void pass(double[] point, DenseOutput step, double time) {
    for (int k = 0; k < futileCrossings.length; k++) {
      double argument = point[system.argumentCells[k]];
      errorBounds[k] = step.errorBound(system.argumentCells[k]);
      if (Math.min(argument - lower[k], upper[k] - argument) > DenseOutput.MARGIN * errorBounds[k]
          && time - crossedAt[k] > 1e-14 * time) {
        futileCrossings[k] = 0;
      }
    }
  }

  /** Puts an argument on the level that it has reached. */
  void cross(int k, boolean upward, double time) {
    double level = upward ? upper[k] : lower[k];
    lower[k] = level;
    upper[k] = level;
    directions[k] = upward ? 1 : -1;
    crossedAt[k] = time;
    onLevel.set(k);
    stale.accept(system.thresholds[k]);
    countFutile(k);
  }

  /**
   * Takes the point where integration has ended. An argument that was NaN is left to count as a
   * jump.
   */
  void stopAt(double[] point) {
    if (!onLevel.isEmpty()) {
      differentiate(point);
    }
    for (int k = 0; k < lastArguments.length; k++) {
      lastArguments[k] = Double.isNaN(lower[k]) ? Double.NaN : point[system.argumentCells[k]];
      slopes[k] = onLevel.get(k) ? rates[system.argumentCells[k]] : 0;
    }
  }

  private void countFutile(int k) {
    if (++futileCrossings[k] > MAX_FUTILE_CROSSINGS) {
      throw new Chattering(formula(k));
    }
  }

  private String formula(int k) {
    return system.tables.graph.thresholdFormula(system.thresholds[k]);
  }

  /** A comparison changes without end in a finite time. The path adds the transitions involved. */
  public static final class Chattering extends RuntimeException {
    Chattering(String test) {
      super(test, null, false, false);
    }
  }
}
