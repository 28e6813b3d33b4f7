package dev.spn.sim.time;

/**
 * A time that can be changed, as the sum of two doubles (Dekker, Numerische Mathematik 18, 1971).
 */
public final class DoubleDoubleTime {
  /** Times that agree to this share are one instant. It is far above the rounding of their sums. */
  private static final double SAME = 1e-25;

  private double high;
  private double low;

  /** The time that a user means by this number. */
  public static DoubleDoubleTime of(double time) {
    DoubleDoubleTime moment = new DoubleDoubleTime();
    moment.add(time, ContinuedFraction.residue(time));
    return moment;
  }

  /** The nearest double. */
  public double value() {
    return high;
  }

  /** What {@link #value} leaves out. */
  public double low() {
    return low;
  }

  /** Copies another. */
  public void set(DoubleDoubleTime other) {
    set(other.high, other.low);
  }

  /** Takes the {@link #value} and the {@link #rest} of another. */
  public void set(double value, double low) {
    high = value;
    this.low = low;
  }

  /** Moves on by a delay and by its {@linkplain ContinuedFraction#residue residue}. */
  public void add(double delay, double residue) {
    double sum = high + delay;
    if (Double.isInfinite(sum)) {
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

  /** The same for the {@link #value} and the {@link #rest} of another. */
  public double until(double value, double low) {
    double gap = (value - high) + (low - this.low);
    return Math.abs(gap) <= SAME * high ? 0 : gap;
  }
}
