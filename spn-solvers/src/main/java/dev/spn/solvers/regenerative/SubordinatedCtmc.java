package dev.spn.solvers.regenerative;

import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.ClockedGraph;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.runtime.PeriodicCheck;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The Markov chain of what happens while one transition's clock runs. From the rates at which the
 * clock starts in each state, it finds by uniformization the time spent in each, and the rate at
 * which the clock ends there. It takes O(laws × jumps × edges) time, and stores only vectors.
 */
final class SubordinatedCtmc {
  private static final int FIRST_LENGTH = 64;

  private final ClockedGraph graph;
  private final GeneralDelays delays;
  private final PeriodicCheck check;
  private final int[] members;
  private final int[] laws;
  private final double rate;
  private final SubordinatedMatrix matrix;

  /** Made for the first run, and kept for the others. */
  private @Nullable Series series;

  /**
   * The chain over these states, which all have the clock; {@code numbers} has each one's place.
   */
  SubordinatedCtmc(
      ClockedGraph graph, int[] members, int[] numbers, GeneralDelays delays, Context context) {
    this.graph = graph;
    this.members = members;
    this.delays = delays;
    check = new PeriodicCheck(context.service(Cancellation.class));
    BitSet starting = new BitSet();
    double[] exitRates = new double[members.length];
    for (int i = 0; i < members.length; i++) {
      exitRates[i] = exponentialRate(members[i]);
      if (graph.law(members[i]) != ClockedGraph.NONE) {
        starting.set(graph.law(members[i]));
      }
    }
    laws = starting.stream().toArray();
    matrix =
        new SubordinatedMatrix(
            visitor -> forEachKept(numbers, visitor),
            exitRates,
            longestMean(),
            context.service(Workers.class));
    rate = matrix.rate();
  }

  private double exponentialRate(int state) {
    double sum = 0;
    for (int edge = graph.begin(state); edge < graph.begin(state + 1); edge++) {
      sum += graph.kind(edge) == ClockedGraph.Kind.EXPIRES ? 0 : graph.value(edge);
    }
    return sum;
  }

  private void forEachKept(int[] numbers, Generator.RateVisitor visitor) {
    for (int i = 0; i < members.length; i++) {
      for (int edge = graph.begin(members[i]); edge < graph.begin(members[i] + 1); edge++) {
        if (graph.kind(edge) == ClockedGraph.Kind.KEEPS) {
          visitor.visit(i, numbers[graph.target(edge)], graph.value(edge));
        }
      }
    }
  }

  private double longestMean() {
    return Arrays.stream(laws).mapToDouble(delays::mean).max().orElse(1);
  }

  /** Writes, for each of its states, 1 over the mean of a delay that runs there. */
  void guessRates(double[] clockRates) {
    double longest = longestMean();
    for (int state : members) {
      clockRates[state] =
          1 / (graph.law(state) == ClockedGraph.NONE ? longest : delays.mean(graph.law(state)));
    }
  }

  /** The most jumps within a delay that is outlasted with this chance. */
  double jumps(double chance) {
    return Arrays.stream(laws)
        .mapToDouble(law -> rate * delays.law(law).upperQuantile(chance))
        .max()
        .orElse(0);
  }

  /** About the operations of {@link #run}. */
  double cost() {
    return laws.length
        * (Math.min(AccuracyLevel.FINE.mostJumps, jumps(1e-13)) + 40)
        * matrix.cost();
  }

  /** Adds to the times and the endings. All three vectors are over the whole graph. */
  void run(
      double[] starts, AccuracyLevel level, double truncation, double[] times, double[] endings) {
    series = series == null ? new Series() : series;
    for (int law : laws) {
      series.start(law, starts);
      series.run(law, level, truncation);
      series.addTo(times, endings);
    }
  }

  /** The vectors of the series for the clocks of one law. */
  private final class Series {
    final double[] visits = new double[members.length];
    final double[] ended = new double[members.length];

    /** The vector at the last test of whether it has settled. */
    final double[] before = new double[members.length];

    double[] x = new double[members.length];
    double[] next = new double[members.length];

    void start(int law, double[] starts) {
      Arrays.fill(visits, 0);
      Arrays.fill(ended, 0);
      for (int i = 0; i < members.length; i++) {
        x[i] = graph.law(members[i]) == law ? starts[members[i]] : 0;
      }
    }

    void addTo(double[] times, double[] endings) {
      for (int i = 0; i < members.length; i++) {
        times[members[i]] += visits[i] / rate;
        endings[members[i]] += ended[i];
      }
    }

    void run(int law, AccuracyLevel level, double truncation) {
      int length = FIRST_LENGTH;
      AlphaFactors alpha = delays.alphaFactors(law, rate, length, level);
      for (int k = 0, span = 6; ; span = 2 * Math.max(3, Math.min(k / 16, 1 << 10))) {
        if (k + span >= length) {
          length *= 2;
          alpha = delays.alphaFactors(law, rate, length, level);
        }
        System.arraycopy(x, 0, before, 0, x.length);
        for (int end = k + span; k < end; k++) {
          matrix.jump(x, next, alpha.more(k), visits, alpha.exactly(k), ended);
          check.after(matrix.cost());
          double[] free = x;
          x = next;
          next = free;
        }
        if (k >= level.mostJumps - (1 << 12)
            || hasSettled(truncation, span, alpha.more(k - 1), alpha.left(k))) {
          Vectors.addMultiple(visits, alpha.left(k), x);
          Vectors.addMultiple(ended, alpha.more(k - 1), x);
          return;
        }
      }
    }

    /**
     * Whether the rest of the series may be taken as if the vector stood still: in every state,
     * what it would change by if it went on at its pace is a negligible share.
     */
    private boolean hasSettled(double truncation, int span, double running, double left) {
      double ahead = running > 0 ? Math.max(1, left / running / span) : 1;
      for (int i = 0; i < x.length; i++) {
        double change = Math.abs(x[i] - before[i]) * ahead;
        if (change * left > truncation * (visits[i] + left * x[i]) + Double.MIN_NORMAL
            || change * running > truncation * (ended[i] + running * x[i]) + Double.MIN_NORMAL) {
          return false;
        }
      }
      return true;
    }
  }
}
