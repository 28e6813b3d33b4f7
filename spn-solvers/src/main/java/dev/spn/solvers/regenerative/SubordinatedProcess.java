package dev.spn.solvers.regenerative;

import dev.spn.api.service.Context;
import dev.spn.solvers.markov.matrix.ClockedGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The {@link SubordinatedCtmc} of each clock of a graph. */
final class SubordinatedProcess {
  /** A shorter time in a state may have lost its digits to underflow, and gives no rate. */
  static final double MIN_TIME = 1e-280;

  private final List<SubordinatedCtmc> chains = new ArrayList<>();
  private final double[] initialRates;

  SubordinatedProcess(ClockedGraph graph, GeneralDelays delays, Context context) {
    Map<Integer, IntStream.Builder> byClock = new TreeMap<>();
    for (int state = 0; state < graph.size(); state++) {
      if (graph.clock(state) != ClockedGraph.NONE) {
        byClock.computeIfAbsent(graph.clock(state), clock -> IntStream.builder()).add(state);
      }
    }
    int[] numbers = new int[graph.size()];
    initialRates = new double[graph.size()];
    for (IntStream.Builder states : byClock.values()) {
      int[] members = states.build().toArray();
      for (int i = 0; i < members.length; i++) {
        numbers[members[i]] = i;
      }
      SubordinatedCtmc chain = new SubordinatedCtmc(graph, members, numbers, delays, context);
      chain.guessRates(initialRates);
      chains.add(chain);
    }
  }

  /** A new array with, for each state, 1 over the mean of its clock. */
  double[] initialRates() {
    return initialRates.clone();
  }

  /** That rate for one state. */
  double initialRate(int state) {
    return initialRates[state];
  }

  /** The least rate that a state's clock is given. */
  double leastRate(int state, AccuracyLevel level) {
    return level.leastRate * initialRates[state];
  }

  /** The most jumps within a delay that is outlasted with this chance. */
  double jumps(double chance) {
    return chains.stream().mapToDouble(chain -> chain.jumps(chance)).max().orElse(0);
  }

  /** About the operations of {@link #run}. */
  double cost() {
    return chains.stream().mapToDouble(SubordinatedCtmc::cost).sum();
  }

  /**
   * From the rates at which clocks start in each state, writes the time spent in each and the rate
   * at which a clock ends there. Both are 0 in a state without a clock.
   *
   * @param truncation the share of a state's time or endings that may be left out
   */
  void run(
      double[] starts, AccuracyLevel level, double truncation, double[] times, double[] endings) {
    Arrays.fill(times, 0);
    Arrays.fill(endings, 0);
    chains.forEach(chain -> chain.run(starts, level, truncation, times, endings));
  }
}
