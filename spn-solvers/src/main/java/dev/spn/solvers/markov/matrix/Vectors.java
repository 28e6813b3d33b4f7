package dev.spn.solvers.markov.matrix;

/** Small kernels on dense vectors. */
public final class Vectors {

  /** The unit roundoff: half the distance from 1 to the next {@code double}. */
  public static final double ROUNDING = 0x1p-53;

  private static final int BLOCK = 256;

  private Vectors() {}

  /** The inner product. Pairwise summation keeps its rounding from growing with the length. */
  public static double dot(double[] a, double[] b) {
    return dot(a, b, 0, a.length);
  }

  /** The inner product of a range. */
  public static double dot(double[] a, double[] b, int from, int to) {
    if (to - from > BLOCK) {
      int middle = (from + to) >>> 1;
      return dot(a, b, from, middle) + dot(a, b, middle, to);
    }
    double even = 0;
    double odd = 0;
    int i = from;
    for (; i + 1 < to; i += 2) {
      even += a[i] * b[i];
      odd += a[i + 1] * b[i + 1];
    }
    return even + odd + (i < to ? a[i] * b[i] : 0);
  }

  /** The sum of a range. It keeps four partial sums, which do not wait for each other. */
  public static double sum(double[] values, int from, int to) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      first += values[i];
      second += values[i + 1];
      third += values[i + 2];
      fourth += values[i + 3];
    }
    for (; i < to; i++) {
      first += values[i];
    }
    return (first + second) + (third + fourth);
  }

  /** Adds a multiple of another vector. */
  public static void addMultiple(double[] values, double factor, double[] other) {
    for (int i = 0; i < values.length; i++) {
      values[i] += factor * other[i];
    }
  }

  /** Multiplies in place. */
  public static void scale(double[] values, double factor) {
    for (int i = 0; i < values.length; i++) {
      values[i] *= factor;
    }
  }

  /** The index after the last entry that is not 0. */
  public static int supportEnd(double[] values) {
    int end = values.length;
    while (end > 0 && values[end - 1] == 0) {
      end--;
    }
    return end;
  }

  /** The least entry. */
  public static double least(double[] values) {
    double least = values[0];
    for (double value : values) {
      least = value < least ? value : least;
    }
    return least;
  }

  /** The greatest entry. */
  public static double most(double[] values) {
    double most = values[0];
    for (double value : values) {
      most = value > most ? value : most;
    }
    return most;
  }
}
