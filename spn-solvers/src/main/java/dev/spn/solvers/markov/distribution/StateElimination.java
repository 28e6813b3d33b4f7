package dev.spn.solvers.markov.distribution;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.markov.matrix.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * A graph of states, from which those that take no time are eliminated: each jump into one goes on
 * to its successors. Like GTH elimination it never subtracts, so small rates keep their digits.
 */
public final class StateElimination {
  /** Some seconds of work, and about a gigabyte at worst. */
  private static final long MAX_UPDATES = 20_000_000;

  private final List<Map<Integer, Double>> jumps = new ArrayList<>();
  private final List<Set<Integer>> predecessors = new ArrayList<>();
  private final BitSet instantaneous = new BitSet();
  private long updates;

  /**
   * Adds a state, and returns its number. Its jumps have weights if it takes no time, else rates.
   */
  public int addState(boolean takesTime) {
    instantaneous.set(jumps.size(), !takesTime);
    jumps.add(new TreeMap<>());
    predecessors.add(takesTime ? Set.of() : new TreeSet<>());
    return jumps.size() - 1;
  }

  /** Adds a jump between two states that are there. A jump from a state to itself is ignored. */
  public void addJump(int from, int to, double rate) {
    if (from != to && rate > 0) {
      jumps.get(from).merge(to, rate, Double::sum);
      if (instantaneous.get(to)) {
        predecessors.get(to).add(from);
      }
    }
  }

  /**
   * Eliminates the states that take no time.
   *
   * @param sink the state that takes the place of a set of them which is never left
   * @throws AnalysisException if too many jumps arise
   */
  public void eliminate(int sink, Cancellation cancellation) {
    // Taking the state with the fewest new jumps first, as Markowitz's rule does, keeps them few.
    PriorityQueue<long[]> queue = new PriorityQueue<>(Arrays::compare);
    instantaneous.stream().forEach(state -> queue.add(new long[] {cost(state), state}));
    for (long[] next = queue.poll(); next != null; next = queue.poll()) {
      cancellation.check();
      int state = (int) next[1];
      if (cost(state) > next[0]) {
        queue.add(new long[] {cost(state), state});
      } else {
        eliminate(state, sink);
      }
    }
  }

  private long cost(int state) {
    return (long) jumps.get(state).size() * predecessors.get(state).size();
  }

  private void eliminate(int state, int sink) {
    updates += cost(state);
    if (updates > MAX_UPDATES) {
      throw new AnalysisException(
          AnalysisException.Reason.TOO_LARGE,
          "too many states take no time, or earn no reward, for an exact distribution",
          "simulate it");
    }
    Map<Integer, Double> onward = jumps.get(state).isEmpty() ? Map.of(sink, 1.0) : jumps.get(state);
    double total = onward.values().stream().mapToDouble(Double::doubleValue).sum();
    for (int from : predecessors.get(state)) {
      double rate = Objects.requireNonNull(jumps.get(from).remove(state));
      onward.forEach((to, weight) -> addJump(from, to, rate * (weight / total)));
    }
    onward.keySet().stream()
        .filter(instantaneous::get)
        .forEach(to -> predecessors.get(to).remove(state));
    jumps.set(state, Map.of());
    predecessors.set(state, Set.of());
  }

  /** The rate from a state to each of its successors. */
  public Map<Integer, Double> jumps(int state) {
    return Collections.unmodifiableMap(jumps.get(state));
  }

  /** The chain on all the states. Those that are eliminated have no jumps. */
  public Generator chain() {
    return SparseGenerator.of(
        jumps.size(),
        rates -> {
          for (int from = 0; from < jumps.size(); from++) {
            for (Map.Entry<Integer, Double> jump : jumps.get(from).entrySet()) {
              rates.visit(from, jump.getKey(), jump.getValue());
            }
          }
        });
  }

  /**
   * The rates out of a state, as a vector. With a state that nothing enters, whose rates are the
   * initial probabilities, this gives the initial distribution after the elimination.
   *
   * @param start that distribution before, whose error the vector takes over
   */
  public StateVector entry(int source, StateVector start) {
    double[] values = new double[jumps.size()];
    jumps.get(source).forEach((to, probability) -> values[to] = probability);
    double relative = start.relativeError() + (updates == 0 ? 0 : 64 * Vectors.ROUNDING);
    return new StateVector(
        values, Arrays.stream(values).map(value -> relative * value).toArray(), start.accuracy());
  }
}
