package dev.spn.solvers.regenerative;

import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.ClockedGraph;
import dev.spn.solvers.markov.matrix.GeneratorBuilder;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import dev.spn.solvers.markov.uniformization.UniformizedMatrix;
import dev.spn.solvers.runtime.PeriodicCheck;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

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
  private final double stepCost;
  private final UniformizedMatrix jumps;

  /**
   * The chain over these states, which all have the clock; {@code numbers} has each one's place.
   */
  SubordinatedCtmc(
      ClockedGraph graph, int[] members, int[] numbers, GeneralDelays delays, Context context) {
    this.graph = graph;
    this.members = members;
    this.delays = delays;
    check = new PeriodicCheck(context.service(Cancellation.class));
    laws =
        Arrays.stream(members)
            .map(graph::law)
            .filter(law -> law != ClockedGraph.NONE)
            .distinct()
            .toArray();
    GeneratorBuilder builder = new GeneratorBuilder(members.length);
    forEachKept(numbers, (from, to, value) -> builder.count(to));
    builder.openAll();
    forEachKept(numbers, builder::add);
    double[] exitRates = new double[members.length];
    for (int i = 0; i < members.length; i++) {
      for (int edge = graph.begin(members[i]); edge < graph.begin(members[i] + 1); edge++) {
        exitRates[i] += graph.kind(edge) == ClockedGraph.Kind.EXPIRES ? 0 : graph.value(edge);
      }
    }
    GeneratorOperator chain = GeneratorOperator.of(builder.build(exitRates));
    // Among few distinct rates, many small chains share their weights.
    double least = UniformizedMatrix.rate(chain, longestMean());
    double unit = Math.scalb(1.0, Math.getExponent(least) - 4);
    rate = Math.ceil(least / unit) * unit;
    stepCost = UniformizedMatrix.cost(chain);
    jumps = UniformizedMatrix.forward(chain, rate, List.of(), context.service(Workers.class));
  }

  /** One chain for each clock of a graph. */
  static List<SubordinatedCtmc> all(ClockedGraph graph, GeneralDelays delays, Context context) {
    Map<Integer, IntStream.Builder> byClock = new TreeMap<>();
    for (int state = 0; state < graph.size(); state++) {
      if (graph.clock(state) != ClockedGraph.NONE) {
        byClock.computeIfAbsent(graph.clock(state), clock -> IntStream.builder()).add(state);
      }
    }
    int[] numbers = new int[graph.size()];
    List<SubordinatedCtmc> chains = new ArrayList<>();
    for (IntStream.Builder states : byClock.values()) {
      int[] members = states.build().toArray();
      for (int i = 0; i < members.length; i++) {
        numbers[members[i]] = i;
      }
      chains.add(new SubordinatedCtmc(graph, members, numbers, delays, context));
    }
    return chains;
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
    return laws.length * (Math.min(AccuracyLevel.FINE.mostJumps, jumps(1e-13)) + 40) * stepCost;
  }

  /** Adds to the times and the endings. All three vectors are over the whole graph. */
  void run(double[] starts, AccuracyLevel level, double[] times, double[] endings) {
    for (int law : laws) {
      Series pass = new Series(law, level);
      Arrays.setAll(pass.x, i -> graph.law(members[i]) == law ? starts[members[i]] : 0);
      pass.run();
      for (int i = 0; i < members.length; i++) {
        times[members[i]] += pass.visits[i] / rate;
        endings[members[i]] += pass.ended[i];
      }
    }
  }

  /** The series for the clocks of one law. */
  private final class Series {
    final int law;
    final AccuracyLevel level;
    final double[] visits = new double[members.length];
    final double[] ended = new double[members.length];
    double[] x = new double[members.length];
    double[] next = new double[members.length];

    Series(int law, AccuracyLevel level) {
      this.law = law;
      this.level = level;
    }

    void run() {
      int length = FIRST_LENGTH;
      AlphaFactors alpha = delays.alphaFactors(law, rate, length, level);
      double[] before = x.clone();
      for (int k = 0, span = 6; ; span = 2 * Math.max(3, Math.min(k / 16, 1 << 10))) {

        if (k + span >= length) {
          length *= 2;
          alpha = delays.alphaFactors(law, rate, length, level);
        }
        for (int end = k + span; k < end; k++) {
          Vectors.addMultiple(visits, alpha.more(k), x);
          Vectors.addMultiple(ended, alpha.exactly(k), x);
          jumps.step(x, next);
          check.after(stepCost);
          double[] free = x;
          x = next;
          next = free;
        }
        if (k >= level.mostJumps - (1 << 12)
            || hasSettled(before, span, alpha.more(k - 1), alpha.left(k))) {
          Vectors.addMultiple(visits, alpha.left(k), x);
          Vectors.addMultiple(ended, alpha.more(k - 1), x);
          return;
        }
        System.arraycopy(x, 0, before, 0, x.length);
      }
    }

    /**
     * Whether the rest of the series may be taken as if the vector stood still: in every state,
     * what it would change by if it went on at its pace is a negligible share.
     */
    private boolean hasSettled(double[] before, int span, double running, double left) {
      double ahead = running > 0 ? Math.max(1, left / running / span) : 1;
      for (int i = 0; i < x.length; i++) {
        double change = Math.abs(x[i] - before[i]) * ahead;
        if (change * left > level.truncation * (visits[i] + left * x[i]) + Double.MIN_NORMAL
            || change * running
                > level.truncation * (ended[i] + running * x[i]) + Double.MIN_NORMAL) {
          return false;
        }
      }
      return true;
    }
  }
}
