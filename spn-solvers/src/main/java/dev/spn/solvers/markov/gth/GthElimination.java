package dev.spn.solvers.markov.gth;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;
import java.util.function.DoubleConsumer;

/**
 * Stationary distribution of an irreducible chain by Grassmann-Taksar-Heyman elimination
 * (Operations Research 33, 1985). It never subtracts, so tiny probabilities keep their relative
 * accuracy. For n states in a band of width b, it takes O(nb²) time and O(nb) space.
 */
public final class GthElimination {

  /** A pivot below this share of its state's exit rate has lost terms to underflow. */
  private static final double MIN_PIVOT = 1e-250;

  /** A rate below this may be anything from 0 up to it. */
  private static final double UNDERFLOW = 1e-300;

  private static final int RESCALE_BEYOND = 128;
  private static final double OPERATIONS_PER_REPORT = 1e7;
  private static final int ENTRIES_PER_REPORT = 1 << 18;

  private final Generator chain;
  private final Envelope envelope;
  private final int size;

  /** Row i holds the rates to the states from {@code offsets[i]} on. */
  private final double[][] rows;

  private final int[] offsets;

  /** The column and the row of state 0, which are stored apart from the band. */
  private final double[] toFirst;

  private final double[] fromFirst;
  private final double[] pivots;

  /** The pivot row, shifted to the offset of the row that it is added to. */
  private final double[] aligned;

  /** What stands in for a rate that underflows: 0, or the most that it may be. */
  private final double underflowSubstitute;

  private boolean hasUnderflowed;

  private GthElimination(
      Generator chain, Envelope envelope, double underflowSubstitute, DoubleConsumer listener) {
    this.underflowSubstitute = underflowSubstitute;
    this.chain = chain;
    this.envelope = envelope;
    size = chain.size();
    rows = new double[size][];
    offsets = new int[size];
    toFirst = new double[size];
    fromFirst = new double[size];
    pivots = new double[size];
    int widest = 0;
    int end = 1;
    long unreported = 0;
    for (int state = 1; state < size; state++) {
      while (end < size && envelope.top[end] <= state) {
        end++;
      }
      // Neighbouring rows share an offset, because only loops with equal indices are vectorized.
      int left = envelope.left[state];
      offsets[state] = left - offsets[state - 1] <= (end - left) / 4 ? offsets[state - 1] : left;
      rows[state] = new double[end - offsets[state]];
      widest = Math.max(widest, rows[state].length);
      unreported += rows[state].length;
      if (unreported > ENTRIES_PER_REPORT) {
        listener.accept(0);
        unreported = 0;
      }
    }
    aligned = new double[widest];
    chain.forEachRate(this::load);
  }

  /** The probabilities, which add up to 1. */
  public static double[] solve(Generator chain) {
    return solve(chain, fractionDone -> {});
  }

  /** The same. The listener gets the fraction done every few milliseconds, and may throw. */
  public static double[] solve(Generator chain, DoubleConsumer listener) {
    Envelope envelope = envelopeThatFits(chain);
    GthElimination elimination = new GthElimination(chain, envelope, 0, listener);
    double[] probabilities = elimination.run(listener);
    if (elimination.hasUnderflowed) {
      // Rates that underflowed matter if they lead to states that are left as rarely. A second
      // solution, with the most that they could be in place of 0, shows whether they do.
      Arrays.fill(elimination.rows, new double[0]);
      double[] other = new GthElimination(chain, envelope, UNDERFLOW, listener).run(listener);
      for (int state = 0; state < other.length; state++) {
        if (Math.abs(other[state] - probabilities[state]) > 1e-14 * probabilities[state] + 1e-280) {
          throw outOfRange();
        }
      }
    }
    return probabilities;
  }

  /** The factors of a chain in which every state can reach state 0. */
  static GthFactors factor(Generator chain, DoubleConsumer listener) {
    GthElimination elimination = new GthElimination(chain, envelopeThatFits(chain), 0, listener);
    elimination.eliminateAll(listener);
    return new GthFactors(elimination.rows, elimination.offsets, elimination.pivots);
  }

  private static Envelope envelopeThatFits(Generator chain) {
    Envelope envelope = new Envelope(chain);
    Memory.require(
        envelope.bytes(),
        "eliminating " + chain.size() + " states",
        AnalysisException.Reason.METHOD_FAILED);
    return envelope;
  }

  private double[] run(DoubleConsumer listener) {
    eliminateAll(listener);
    return substitute();
  }

  private void eliminateAll(DoubleConsumer listener) {
    double done = 0;
    double reported = 0;
    for (int state = size - 1; state > 0; state--) {
      eliminate(state);
      done += (state - envelope.top[state] + 1.0) * (state - envelope.left[state] + 1.0);
      if (done - reported > OPERATIONS_PER_REPORT) {
        listener.accept(done / envelope.operations());
        reported = done;
      }
    }
  }

  private double product(double a, double b) {
    double product = a * b;
    if (product >= UNDERFLOW || a == 0 || b == 0) {
      return product;
    }
    hasUnderflowed = true;
    return underflowSubstitute;
  }

  private void load(int from, int to, double given) {
    double rate = product(given, 1);
    if (from == 0) {
      fromFirst[to] += rate;
    } else if (to == 0) {
      toFirst[from] += rate;
    } else {
      rows[from][to - offsets[from]] += rate;
    }
  }

  /** Reroutes every rate into a state to where the chain goes next among the lower states. */
  private void eliminate(int state) {
    double[] row = rows[state];
    int left = envelope.left[state];
    int from = left - offsets[state];
    int count = state - left;
    double pivot = toFirst[state];
    for (int i = from; i < from + count; i++) {
      pivot += row[i];
    }
    if (!(pivot > MIN_PIVOT * chain.exitRate(state))) {
      throw outOfRange();
    }
    pivots[state] = pivot;
    double leastProbability = 1;
    for (int i = from; i < from + count; i++) {
      row[i] = jumpProbability(row[i], pivot);
      leastProbability = row[i] > 0 && row[i] < leastProbability ? row[i] : leastProbability;
      fromFirst[offsets[state] + i] += product(fromFirst[state], row[i]);
    }
    double probabilityToFirst = jumpProbability(toFirst[state], pivot);
    int alignedAt = -1;
    for (int source = envelope.top[state]; source < state; source++) {
      double rate = rows[source][state - offsets[source]];
      if (rate != 0) {
        int at = left - offsets[source];
        if (at != alignedAt) {
          System.arraycopy(row, from, aligned, at, count);
          alignedAt = at;
        }
        if (rate * leastProbability >= UNDERFLOW) {
          addMultiple(rows[source], rate, aligned, at, at + count);
        } else {
          for (int i = at; i < at + count; i++) {
            rows[source][i] += product(rate, aligned[i]);
          }
        }
        toFirst[source] += product(rate, probabilityToFirst);
      }
    }
  }

  private double jumpProbability(double rate, double pivot) {
    return rate == 0 ? 0 : product(Math.max(rate / pivot, Double.MIN_VALUE), 1);
  }

  private static void addMultiple(double[] row, double factor, double[] other, int from, int to) {
    for (int i = from; i < to; i++) {
      row[i] += factor * other[i];
    }
  }

  /**
   * Back substitution. Each probability has an exponent of its own until the end, since the way
   * between two likely states may lead through some whose probability underflows.
   */
  private double[] substitute() {
    double[] values = new double[size];
    long[] exponents = new long[size];
    values[0] = 1;
    long largest = 0;
    for (int state = 1; state < size; state++) {
      double sum = fromFirst[state];
      long exponent = 0;
      for (int source = envelope.top[state]; source < state; source++) {
        double term = values[source] * rows[source][state - offsets[source]];
        if (term != 0 && (sum == 0 || exponents[source] > exponent)) {
          sum = scale(sum, exponent - exponents[source]);
          exponent = exponents[source];
        }
        sum += scale(term, exponents[source] - exponent);
      }
      double value = sum / pivots[state];
      int shift =
          value != 0 && Math.abs(Math.getExponent(value)) > RESCALE_BEYOND
              ? Math.getExponent(value)
              : 0;
      values[state] = scale(value, -shift);
      exponents[state] = exponent + shift;
      largest = Math.max(largest, exponents[state]);
    }
    double total = 0;
    for (int state = 0; state < size; state++) {
      total += scale(values[state], exponents[state] - largest);
    }
    if (!(total > 0 && Double.isFinite(total))) {
      throw outOfRange();
    }
    for (int state = 0; state < size; state++) {
      values[state] = scale(values[state] / total, exponents[state] - largest);
    }
    return values;
  }

  private static double scale(double value, long exponent) {
    return exponent == 0
        ? value
        : Math.scalb(value, (int) Math.max(-4096, Math.min(4096, exponent)));
  }

  /**
   * The failure of a chain whose parts are joined by flows too small for floating-point numbers.
   */
  public static AnalysisException outOfRange() {
    return new AnalysisException(
        AnalysisException.Reason.METHOD_FAILED,
        "the chain passes between some of its states too rarely for floating-point numbers",
        "study those parts of the model apart; --solver gth has the widest range");
  }
}
