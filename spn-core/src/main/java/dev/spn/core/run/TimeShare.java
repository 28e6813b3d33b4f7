package dev.spn.core.run;

import java.util.function.DoubleSupplier;

/**
 * The time that one point of a sweep may spend on simulation. It is a share of what is left when
 * the simulation begins, so what earlier points did not use is passed on.
 */
final class TimeShare {
  /** The rest is kept for what each turn takes besides simulating, or the last would have none. */
  private static final double USABLE = 0.8;

  private final DoubleSupplier secondsLeft;
  private final int turns;
  private double seconds = Double.NaN;
  private double leftAtEnd;
  private boolean isUsedUp;

  /**
   * For the first of so many points, which are solved so many at a time.
   *
   * @param secondsLeft gives infinity if there is no limit
   */
  TimeShare(DoubleSupplier secondsLeft, int points, int atOnce) {
    this.secondsLeft = secondsLeft;
    this.turns = turns(points, atOnce);
  }

  /** The seconds for the first of so many points, which are solved so many at a time. */
  static double of(double secondsLeft, int points, int atOnce) {
    return USABLE * secondsLeft / turns(points, atOnce);
  }

  private static int turns(int points, int atOnce) {
    return (points + atOnce - 1) / atOnce;
  }

  /** The first call starts the clock. */
  synchronized boolean isUsedUp() {
    double left = secondsLeft.getAsDouble();
    if (Double.isNaN(seconds)) {
      seconds = turns == 1 ? left : of(left, turns, 1);
      leftAtEnd = left - seconds;
    }
    isUsedUp |= Double.isFinite(left) && left <= leftAtEnd;
    return isUsedUp;
  }

  /** The seconds after which it ended a simulation, or 0 if it did not. */
  synchronized double cutAfter() {
    return isUsedUp ? Math.max(seconds, Double.MIN_NORMAL) : 0;
  }
}
