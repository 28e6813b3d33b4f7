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

  /** Two steps. The first leads, so a uniform number is x / 2^31, as in the classic use. */
  @Override
  long next() {
    long high = step();
    return (high << 33) | (step() << 2) | (high & 3);
  }
}
