package dev.spn.sim.random;

/** xoshiro256++ (Blackman and Vigna, ACM TOMS 47, 2021), of period 2^256 - 1. */
final class Xoshiro256PlusPlus extends RandomStream {
  private long s0;
  private long s1;
  private long s2;
  private long s3;

  @Override
  void start(long key) {
    s0 = mix(key);
    s1 = mix(s0);
    s2 = mix(s1);
    s3 = mix(s2);
  }

  @Override
  long next() {
    long result = Long.rotateLeft(s0 + s3, 23) + s0;
    long shifted = s1 << 17;
    s2 ^= s0;
    s3 ^= s1;
    s1 ^= s2;
    s0 ^= s3;
    s2 ^= shifted;
    s3 = Long.rotateLeft(s3, 45);
    return result;
  }
}
