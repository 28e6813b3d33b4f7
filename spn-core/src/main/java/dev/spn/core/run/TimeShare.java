package dev.spn.core.run;

import java.util.function.DoubleSupplier;

/**
 * The time that one point of a sweep may spend on simulation. It is a share of what is left when
 * the simulation begins, so what earlier points did not use is passed on.
 */
public final class TimeShare {
  /**
   * The share of the time that may go to simulation. The rest is kept for setting up and concluding
   * each point.
   */
  private static final double USABLE = 0.8;

  private final DoubleSupplier secondsLeft;
  private final int rounds;
  private final Overhead overhead;
  private final double leftAtStart;
  private double seconds = Double.NaN;
  private double leftAtEnd;
  private boolean isUsedUp;

  /** What the points of a sweep have taken beyond their shares, as to set up and to conclude. */
  public static final class Overhead {
    private double total;
    private int points;

    private synchronized void add(double seconds) {
      total += seconds;
      points++;
    }

    /** As {@link TimeShare#of}, but leaving twice the mean overhead for each round. */
    public synchronized double share(double secondsLeft, int pointsLeft, int atOnce) {
      double kept = points == 0 ? 0 : 2 * total / points;
      double most = secondsLeft / rounds(pointsLeft, atOnce) - kept;
      return Math.max(0, Math.min(most, of(secondsLeft, pointsLeft, atOnce)));
    }
  }

  /**
   * The share of the next point, when {@code points} are left and {@code atOnce} are solved at a
   * time.
   *
   * @param secondsLeft gives infinity if there is no limit
   */
  public TimeShare(DoubleSupplier secondsLeft, int points, int atOnce, Overhead overhead) {
    this.secondsLeft = secondsLeft;
    this.overhead = overhead;
    this.leftAtStart = secondsLeft.getAsDouble();
    this.rounds = rounds(points, atOnce);
  }

  /**
   * The seconds for the next point, when {@code points} are left and {@code atOnce} are solved at a
   * time.
   */
  public static double of(double secondsLeft, int points, int atOnce) {
    return USABLE * secondsLeft / rounds(points, atOnce);
  }

  private static int rounds(int points, int atOnce) {
    return (points + atOnce - 1) / atOnce;
  }

  /** Whether the point should end its simulation. The first call starts the clock. */
  public synchronized boolean isUsedUp() {
    double left = secondsLeft.getAsDouble();
    if (Double.isNaN(seconds)) {
      seconds = rounds == 1 ? left : overhead.share(left, rounds, 1);
      leftAtEnd = left - seconds;
    }
    isUsedUp |= Double.isFinite(left) && left <= leftAtEnd;
    return isUsedUp;
  }

  /** Ends the point. Returns the seconds after which its simulation was cut short, or else 0. */
  public synchronized double finish() {
    if (!isUsedUp) {
      return 0;
    }
    overhead.add(leftAtStart - secondsLeft.getAsDouble() - seconds);
    return Math.max(seconds, Double.MIN_NORMAL);
  }
}
