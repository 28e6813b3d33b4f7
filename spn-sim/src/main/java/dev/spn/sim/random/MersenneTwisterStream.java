package dev.spn.sim.random;

import org.apache.commons.math3.random.MersenneTwister;

/** The Mersenne Twister MT19937, from Commons Math. */
final class MersenneTwisterStream extends RandomStream {
  private final MersenneTwister generator = new MersenneTwister(0);

  @Override
  void start(long key) {
    generator.setSeed(key);
  }

  @Override
  long next() {
    return generator.nextLong();
  }
}
