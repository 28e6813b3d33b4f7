package dev.spn.sim.random;

/** x' = 16807 x mod (2^31 - 1), the minimal standard of Park and Miller (CACM 31, 1988). */
final class ParkMiller extends RandomStream {
  static final long MODULUS = Integer.MAX_VALUE;
  private static final long MULTIPLIER = 16807;

  private long state = 1;

  @Override
  void start(long key) {
    state = 1 + Long.remainderUnsigned(key, MODULUS - 1);
  }

  /** The next 31 bits. */
  long step() {
    state = state * MULTIPLIER % MODULUS;
    return state;
  }

  /**
   * Joins two steps. The first gives the high bits, so a uniform number is about x / 2^31, as is
   * classic.
   */
  @Override
  long next() {
    long high = step();
    return (high << 33) | (step() << 2) | (high & 3);
  }
}
