package dev.spn.solvers.markov.operator;

/** Numbers the distinct rates of a chain, in an open-addressing table. The code 0 is the rate 0. */
final class RateCodes {
  /** The bits of a code. A product takes a fifth longer if this is no constant. */
  static final int BITS = 10;

  static final int CAPACITY = 1 << BITS;

  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  private final double[] rates = new double[CAPACITY];

  /** The code in each slot of the table; 0 where it is free. */
  private final char[] slots = new char[4 * CAPACITY];

  private int count = 1;
  private boolean hasOverflowed;

  /** The code of a rate, which is assigned if it is new; 0 if no code is left. */
  int code(double rate) {
    int slot =
        (int) ((Double.doubleToRawLongBits(rate) * GOLDEN_RATIO) >>> 52) & (slots.length - 1);
    while (slots[slot] != 0 && rates[slots[slot]] != rate) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slots[slot] != 0 ? slots[slot] : add(rate, slot);
  }

  private int add(double rate, int slot) {
    if (count == rates.length) {
      hasOverflowed = true;
      return 0;
    }
    rates[count] = rate;
    slots[slot] = (char) count;
    return count++;
  }

  /** Whether some rate was left without a code. */
  boolean hasOverflowed() {
    return hasOverflowed;
  }

  /** The rates by their codes. */
  double[] rates() {
    return rates;
  }
}
