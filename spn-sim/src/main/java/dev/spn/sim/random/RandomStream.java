package dev.spn.sim.random;

import java.util.random.RandomGenerator;

/**
 * A random number generator that is reseeded in place for each replication, so that the samplers
 * which hold it can be kept.
 */
public abstract class RandomStream implements RandomGenerator {
  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  private long draws;

  RandomStream() {}

  /** The finalizer of SplitMix64 (Steele, Lea and Flood, 2014), a bijection that scatters bits. */
  static long mix(long key) {
    long z = key + GOLDEN_GAMMA;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  /** Goes to the start of the stream that a replication's transitions share. */
  public final void restart(long seed, long replication) {
    draws = 0;
    start(mix(mix(seed) + replication));
  }

  /** Goes to the start of the stream of a transition that has the clause {@code seed own}. */
  public final void restart(long seed, long replication, long own) {
    draws = 0;
    start(mix(mix(mix(seed) + replication) + mix(own)));
  }

  /** How many numbers were drawn since the start. */
  public final long draws() {
    return draws;
  }

  @Override
  public final long nextLong() {
    draws++;
    return next();
  }

  @Override
  public final double nextDouble() {
    return (nextLong() >>> 11) * 0x1p-53;
  }

  @Override
  public final double nextExponential() {
    return Ziggurat.exponential(this);
  }

  abstract void start(long key);

  abstract long next();
}
