package dev.spn.solvers.check;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * An immutable sparse vector of integers: ascending indices and their values, none of which is 0.
 */
final class SparseIntegerVector {
  final int[] indices;
  final long[] values;

  private SparseIntegerVector(int[] indices, long[] values) {
    this.indices = indices;
    this.values = values;
  }

  static SparseIntegerVector of(Map<Integer, Long> entries) {
    int[] indices =
        entries.entrySet().stream()
            .filter(entry -> entry.getValue() != 0)
            .mapToInt(Map.Entry::getKey)
            .sorted()
            .toArray();
    return new SparseIntegerVector(
        indices,
        IntStream.of(indices).mapToLong(index -> entries.getOrDefault(index, 0L)).toArray());
  }

  int size() {
    return indices.length;
  }

  long get(int index) {
    int at = Arrays.binarySearch(indices, index);
    return at < 0 ? 0 : values[at];
  }

  /**
   * {@code a * this + b * other}.
   *
   * @throws ArithmeticException if an entry does not fit a {@code long}
   */
  SparseIntegerVector combine(long a, long b, SparseIntegerVector other) {
    int[] merged = new int[size() + other.size()];
    long[] sums = new long[merged.length];
    int count = 0;
    int i = 0;
    int j = 0;
    while (i < size() || j < other.size()) {
      int index =
          Math.min(
              i < size() ? indices[i] : Integer.MAX_VALUE,
              j < other.size() ? other.indices[j] : Integer.MAX_VALUE);
      long own = i < size() && indices[i] == index ? Math.multiplyExact(a, values[i++]) : 0;
      long added =
          j < other.size() && other.indices[j] == index
              ? Math.multiplyExact(b, other.values[j++])
              : 0;
      merged[count] = index;
      sums[count] = Math.addExact(own, added);
      count += sums[count] == 0 ? 0 : 1;
    }
    return new SparseIntegerVector(Arrays.copyOf(merged, count), Arrays.copyOf(sums, count));
  }

  /** The greatest common divisor of the values. */
  long gcd() {
    return LongStream.of(values).reduce(0, (a, b) -> gcd(a, b));
  }

  private static long gcd(long a, long b) {
    return b == 0 ? Math.abs(a) : gcd(b, a % b);
  }

  SparseIntegerVector dividedBy(long divisor) {
    return divisor == 1
        ? this
        : new SparseIntegerVector(
            indices, LongStream.of(values).map(value -> value / divisor).toArray());
  }
}
