package dev.spn.sim.hybrid;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Where one path stands on each threshold. An argument is either between two levels, or <em>on</em>
 * one, with a heading. So a level that a pump stops at never counts as exceeded.
 */
public final class ThresholdTracker {
  /** So many crossings in a row that go nowhere are chattering. */
  private static final int MOST_FUTILE = 24;

  /** The levels that each argument is between; they are equal while it is on one. */
  final double[] lower;

  final double[] upper;

  private final OdeSystem equations;
  private final double[] values;

  private final IntConsumer stale;
  private final int[] headings;
  private final BitSet on = new BitSet();

  /** Each argument as integration left it, so that a jump can be told; and its noise. */
  private final double[] left;

  private final double[] noise;

  /** The rate of change that each heading was last judged by. */
  private final double[] slopes;

  private final int[] futile;
  private final double[] crossedAt;
  private final double[] cells;
  private final double[] rates;

  /**
   * For a path's registers.
   *
   * @param stale is told each register that has to be computed anew
   */
  public ThresholdTracker(OdeSystem equations, double[] values, IntConsumer stale) {
    this.equations = equations;
    this.values = values;

    this.stale = stale;
    int size = equations.thresholds.length;
    lower = new double[size];
    upper = new double[size];
    headings = new int[size];
    left = new double[size];
    noise = new double[size];
    slopes = new double[size];
    futile = new int[size];
    crossedAt = new double[size];
    cells = equations.program.newCells();
    rates = equations.program.newCells();
  }

  /** Starts a new path. */
  public void restart() {
    on.clear();
    Arrays.fill(left, Double.NaN);
    Arrays.fill(noise, 0);
    Arrays.fill(futile, 0);
    Arrays.fill(crossedAt, 0);
  }

  /** The value of a threshold's register. */
  public double value(int register) {
    int k = Arrays.binarySearch(equations.thresholds, register);
    boolean rounds = equations.threshold(k).rounds();
    double argument = values[equations.threshold(k).argument()];
    if (argument != left[k] && !(on.get(k) && Math.abs(argument - lower[k]) <= noise[k])) {
      futile[k] = Math.abs(argument - left[k]) > DenseOutput.MARGIN * noise[k] ? 0 : futile[k];
      jump(k, rounds, argument);
    }
    left[k] = argument;
    if (on.get(k)) {
      return rounds ? lower[k] + Math.min(0, headings[k]) : headings[k] / 2.0;
    }
    return rounds || Double.isNaN(argument) ? lower[k] : lower[k] == 0 ? 1 : -1;
  }

  private void jump(int k, boolean rounds, double argument) {
    double level = rounds ? Math.floor(argument) : Double.isNaN(argument) ? argument : 0;
    lower[k] = level;
    upper[k] = level;
    headings[k] = argument == level ? 0 : argument > level ? 1 : -1;
    slopes[k] = 0;
    on.set(k, argument == level);
    if (argument != level) {
      leave(k);
    }
  }

  private void leave(int k) {
    double gap = equations.threshold(k).rounds() ? 1 : Double.POSITIVE_INFINITY;
    on.clear(k);
    if (headings[k] > 0) {
      upper[k] += gap;
    } else {
      lower[k] -= gap;
    }
  }

  /**
   * Turns each argument that is on a level the way that the equations now drive it. One that turns
   * round comes to a halt first, which takes another call.
   *
   * @param atTheHalt runs before any sets off, while its tests hold as they do at the very level
   * @return whether any heading changed
   */
  public boolean orient(Runnable atTheHalt) {
    if (on.isEmpty()) {
      return false;
    }
    Arrays.setAll(cells, cell -> values[equations.program.registers[cell]]);
    differentiate(cells);
    boolean changed = false;
    for (int k = on.nextSetBit(0); k >= 0; k = on.nextSetBit(k + 1)) {
      if (headings[k] != 0 && newHeading(k) != headings[k]) {
        headings[k] = 0;
        slopes[k] = 0;
        stale.accept(equations.thresholds[k]);
        countFutile(k);
        changed = true;
      }
    }
    if (changed) {
      return true;
    }
    for (int k = on.nextSetBit(0); k >= 0; k = on.nextSetBit(k + 1)) {
      if (newHeading(k) != headings[k]) {
        headings[k] = newHeading(k);
        stale.accept(equations.thresholds[k]);
        changed = true;
      }
      slopes[k] = rates[equations.arguments[k]];
    }
    if (changed) {
      atTheHalt.run();
    }
    return changed;
  }

  /** A crossing that was found with no slope, as at the start of a fall, keeps its heading. */
  private int newHeading(int k) {
    double slope = rates[equations.arguments[k]];
    return slope == slopes[k] || Double.isNaN(slope) ? headings[k] : (int) Math.signum(slope);
  }

  /**
   * Ends this instant: each argument that is heading off its level leaves it.
   *
   * @return whether any did
   */
  public boolean close() {
    boolean any = false;
    for (int k = on.nextSetBit(0); k >= 0; k = on.nextSetBit(k + 1)) {
      if (headings[k] != 0) {
        leave(k);
        stale.accept(equations.thresholds[k]);
        any = true;
      }
    }
    return any;
  }

  /** The tests whose arguments are on their levels, in words. */
  public List<String> atTheirLevels() {
    return on.stream().mapToObj(this::test).distinct().toList();
  }

  /** The rates of change of all cells at a point. */
  double[] differentiate(double[] point) {
    rates[RightHandSide.TIME] = 1;
    for (int i = 0; i < equations.variables.length; i++) {
      rates[1 + i] = point[equations.sources[i]];
    }
    equations.program.differentiate(point, rates);
    return rates;
  }

  /** Notes how far the arguments are from their levels, at a point that the path has passed. */
  void pass(double[] point, DenseOutput step, double time) {
    for (int k = 0; k < futile.length; k++) {
      double argument = point[equations.arguments[k]];
      noise[k] = step.noise(equations.arguments[k]);
      if (Math.min(argument - lower[k], upper[k] - argument) > DenseOutput.MARGIN * noise[k]
          && time - crossedAt[k] > 1e-14 * time) {
        futile[k] = 0;
      }
    }
  }

  /** Puts an argument on the level that it has reached. */
  void cross(int k, boolean upward, double time) {
    double level = upward ? upper[k] : lower[k];
    lower[k] = level;
    upper[k] = level;
    headings[k] = upward ? 1 : -1;
    crossedAt[k] = time;
    on.set(k);
    stale.accept(equations.thresholds[k]);
    countFutile(k);
  }

  /**
   * Takes the point where integration has ended. An argument that gained or lost its value has
   * jumped.
   */
  void stopAt(double[] point) {
    if (!on.isEmpty()) {
      differentiate(point);
    }
    for (int k = 0; k < left.length; k++) {
      left[k] = Double.isNaN(lower[k]) ? Double.NaN : point[equations.arguments[k]];
      slopes[k] = on.get(k) ? rates[equations.arguments[k]] : 0;
    }
  }

  private void countFutile(int k) {
    if (++futile[k] > MOST_FUTILE) {
      throw new Chattering(test(k));
    }
  }

  private String test(int k) {
    return equations.blueprint.circuit.test(equations.thresholds[k]);
  }

  /** A test changes without end in a finite time. The engine knows which transitions take part. */
  public static final class Chattering extends RuntimeException {
    Chattering(String test) {
      super(test, null, false, false);
    }
  }
}
