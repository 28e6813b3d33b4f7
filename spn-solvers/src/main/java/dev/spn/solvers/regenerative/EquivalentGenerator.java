package dev.spn.solvers.regenerative;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.ClockedGraph;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;

/**
 * The Markov chain in which each state's clock ends at a given rate. Those rates are changed in
 * place, in O(states + edges that start a clock anew).
 */
final class EquivalentGenerator {
  /** As an entry: the edge leads back to its state, so the generator leaves it out. */
  private static final int SELF_LOOP = -1;

  private final ClockedGraph graph;
  private final int[] columnStarts;
  private final int[] sources;
  private final double[] rates;
  private final double[] exitRates;

  /** Each state's rate of the firings that leave its clock running. */
  private final double[] keepingRates;

  /** For each of the other edges, its state, its number in the graph and its entry in the rates. */
  private final int[] regenerations;

  /** The rates are 0 until they are {@linkplain #setClockRates set}. */
  EquivalentGenerator(ClockedGraph graph) {
    this.graph = graph;
    int size = graph.size();
    columnStarts = new int[size + 1];
    long count = 0;
    for (int state = 0; state < size; state++) {
      count += countEdges(state);
    }
    for (int state = 0; state < size; state++) {
      columnStarts[state + 1] += columnStarts[state];
    }
    Memory.require(
        3 * count < Integer.MAX_VALUE
            ? 12.0 * (columnStarts[size] + count)
            : Double.POSITIVE_INFINITY,
        "a copy of the generator",
        AnalysisException.Reason.TOO_LARGE);
    sources = new int[columnStarts[size]];
    rates = new double[sources.length];
    exitRates = new double[size];
    keepingRates = new double[size];
    regenerations = new int[(int) (3 * count)];
    int[] nextEntries = Arrays.copyOf(columnStarts, size);
    for (int state = 0, listed = 0; state < size; state++) {
      listed = addEdges(state, nextEntries, listed);
    }
  }

  /** Counts a state's edges into their columns, and returns how many are regenerations. */
  private int countEdges(int state) {
    int count = 0;
    for (int edge = graph.begin(state); edge < graph.begin(state + 1); edge++) {
      columnStarts[graph.target(edge) + 1] += graph.target(edge) == state ? 0 : 1;
      count += graph.kind(edge) == ClockedGraph.Kind.KEEPS ? 0 : 1;
    }
    return count;
  }

  /** Adds a state's edges, and returns the new end of the list of regenerations. */
  private int addEdges(int state, int[] nextEntries, int listed) {
    int end = listed;
    for (int edge = graph.begin(state); edge < graph.begin(state + 1); edge++) {
      int entry = graph.target(edge) == state ? SELF_LOOP : nextEntries[graph.target(edge)]++;
      if (entry != SELF_LOOP) {
        sources[entry] = state;
      }
      if (graph.kind(edge) != ClockedGraph.Kind.KEEPS) {
        regenerations[end++] = state;
        regenerations[end++] = edge;
        regenerations[end++] = entry;
      } else if (entry != SELF_LOOP) {
        rates[entry] = graph.value(edge);
        keepingRates[state] += rates[entry];
      }
    }
    return end;
  }

  /**
   * A view of the chain, which follows later changes of the rates. Each call gives a new one, since
   * what solvers work out about a chain is cached by the object.
   */
  Generator view() {
    return SparseGenerator.ofColumns(columnStarts, sources, rates, exitRates);
  }

  void setClockRates(double[] clockRates) {
    System.arraycopy(keepingRates, 0, exitRates, 0, exitRates.length);
    for (int i = 0; i < regenerations.length; i += 3) {
      int state = regenerations[i];
      int entry = regenerations[i + 2];
      if (entry != SELF_LOOP) {
        rates[entry] = graph.rate(regenerations[i + 1], clockRates[state]);
        exitRates[state] += rates[entry];
      }
    }
  }

  /**
   * Adds, for each state, the rate of the regenerations that lead to it under a distribution. If
   * the state has a clock, that is how often the clock starts there.
   */
  void addStarts(double[] distribution, double[] clockRates, double[] starts) {
    for (int i = 0; i < regenerations.length; i += 3) {
      int state = regenerations[i];
      int edge = regenerations[i + 1];
      starts[graph.target(edge)] += distribution[state] * graph.rate(edge, clockRates[state]);
    }
  }
}
