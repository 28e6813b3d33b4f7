package dev.spn.solvers.statespace.derivative;

import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.statespace.generator.GeneratorRows;
import dev.spn.solvers.statespace.parametric.EdgeTable;
import java.util.Arrays;

/**
 * The rates of a chain with one entry for each pair of states, however many transitions join them.
 * A chain that is solved again for each parameter is then no larger than its states need.
 */
final class MergedGenerator {
  /** For each entry, the two states and the sum of the rates between them. */
  final int[] sources;

  final int[] targets;
  final double[] rates;

  private final EdgeTable edges;
  private final int[] columnStarts;

  /** For each entry of the table, the one here. Those that merge are neighbours in a column. */
  private final int[] merged;

  /** Work space, which is 0 between the uses. */
  private final double[] sums;

  MergedGenerator(EdgeTable edges, FiringIndex firings) {
    this.edges = edges;
    columnStarts = new int[edges.columnStarts.length];
    merged = new int[edges.sources.length];
    int count = 0;
    for (int state = 0; state < edges.ends.length; state++) {
      int first = edges.columnStarts[state];
      for (int entry = first; entry < edges.columnStarts[state + 1]; entry++) {
        count += entry == first || edges.sources[entry] != edges.sources[entry - 1] ? 1 : 0;
        merged[entry] = count - 1;
      }
      columnStarts[state + 1] = count;
    }
    sources = new int[count];
    targets = new int[count];
    rates = new double[count];
    sums = new double[count];
    for (int edge = 0; edge < edges.targets.length; edge++) {
      int entry = entryOf(edge);
      if (entry != EdgeTable.LOOP) {
        sources[entry] = edges.sources[edges.entries[edge]];
        targets[entry] = edges.targets[edge];
        rates[entry] += GeneratorRows.stored(firings.rates[edge] * edges.probabilities[edge]);
      }
    }
  }

  /** The entry of an edge, or {@link EdgeTable#LOOP} if that stays in its state. */
  int entryOf(int edge) {
    return edges.entries[edge] == EdgeTable.LOOP ? EdgeTable.LOOP : merged[edges.entries[edge]];
  }

  /**
   * The most that the first so many amounts, of either sign, add up to in an entry, over its rate.
   */
  double largestShare(int[] entries, double[] amounts, int count) {
    for (int i = 0; i < count; i++) {
      sums[entries[i]] += Math.abs(amounts[i]);
    }
    double largest = 0;
    for (int i = 0; i < count; i++) {
      double rate = rates[entries[i]];
      largest = rate > Double.MIN_VALUE ? Math.max(largest, sums[entries[i]] / rate) : largest;
      sums[entries[i]] = 0;
    }
    return largest;
  }

  /** The generator with the rate of each entry changed by so much. */
  Generator generator(double[] changes) {
    double[] changed = new double[rates.length];
    double[] exitRates = new double[edges.ends.length];
    for (int entry = 0; entry < rates.length; entry++) {
      changed[entry] = GeneratorRows.stored(rates[entry] + changes[entry]);
      exitRates[sources[entry]] += changed[entry];
    }
    Arrays.setAll(exitRates, state -> GeneratorRows.finite(exitRates[state]));
    return SparseGenerator.ofColumns(columnStarts, sources, changed, exitRates);
  }
}
