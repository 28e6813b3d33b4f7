package dev.spn.sim.time;

/**
 * A mutable time in double-double arithmetic: the unevaluated sum of two doubles (Dekker,
 * Numerische Mathematik 18, 1971).
 */
public final class DoubleDoubleTime {
  /**
   * Times that agree to this relative error are one instant. It is far above the rounding of sums.
   */
  private static final double SAME = 1e-25;

  private double high;
  private double low;

  /** The time that a user means by this number, such as exactly one tenth for 0.1. */
  public static DoubleDoubleTime of(double time) {
    DoubleDoubleTime moment = new DoubleDoubleTime();
    moment.add(time, ContinuedFraction.residue(time));
    return moment;
  }

  /** The nearest double. */
  public double value() {
    return high;
  }

  /** The low-order part, which {@link #value} leaves out. */
  public double low() {
    return low;
  }

  /** Sets it to another time. */
  public void set(DoubleDoubleTime other) {
    set(other.high, other.low);
  }

  /** Sets it to the time with this {@link #value} and {@link #low} part. */
  public void set(double value, double low) {
    high = value;
    this.low = low;
  }

  /** Adds a delay and its {@linkplain ContinuedFraction#residue residue}. */
  public void add(double delay, double residue) {
    double sum = high + delay;
    if (Math.abs(sum) > Double.MAX_VALUE) {
      set(sum, 0);
      return;
    }
    double taken = sum - high;
    double lost = (high - (sum - taken)) + (delay - taken) + (low + residue);
    high = sum + lost;
    low = lost - (high - sum);
  }

  /** The time from another to this one, rounded once. */
  public double since(DoubleDoubleTime other) {
    return (high - other.high) + (low - other.low);
  }

  /** The time from this one to another; 0 if they are one instant. */
  public double until(DoubleDoubleTime other) {
    return until(other.high, other.low);
  }

  /** The time from this one to that with the given {@link #value} and {@link #low} part. */
  public double until(double value, double low) {
    double gap = (value - high) + (low - this.low);
    return Math.abs(gap) <= SAME * high ? 0 : gap;
  }
}
