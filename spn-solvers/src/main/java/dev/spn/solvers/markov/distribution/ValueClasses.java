package dev.spn.solvers.markov.distribution;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The distinct values of a function of the state. Those that differ only by rounding, as 0.1 + 0.2
 * and 0.3 do, count as one.
 */
public final class ValueClasses {
  private static final double ROUNDING = 1e-14;

  private final double[] values;
  private final int[] classes;

  /** For the states that can occur. */
  public ValueClasses(double[] byState, IntPredicate occurs) {
    double[] sorted =
        IntStream.range(0, byState.length)
            .filter(occurs)
            .mapToDouble(state -> byState[state] + 0.0)
            .sorted()
            .toArray();
    int count = 0;
    for (double value : sorted) {
      if (count == 0 || value - sorted[count - 1] > ROUNDING * Math.abs(value)) {
        sorted[count++] = value;
      }
    }
    values = Arrays.copyOf(sorted, count);
    classes = new int[byState.length];
    for (int state = 0; state < classes.length; state++) {
      int at = Arrays.binarySearch(values, byState[state] + 0.0);
      classes[state] = !occurs.test(state) ? -1 : at < 0 ? ~at - 1 : at;
    }
  }

  /** The values in rising order, which must not be changed. */
  public double[] values() {
    return values;
  }

  /** The index of a state's value; negative if the state cannot occur. */
  public int of(int state) {
    return classes[state];
  }
}
