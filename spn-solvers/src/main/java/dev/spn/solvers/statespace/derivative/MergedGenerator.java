package dev.spn.solvers.statespace.derivative;

import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.statespace.firing.RateRange;
import dev.spn.solvers.statespace.parametric.EdgeTable;
import java.util.Arrays;

/**
 * A generator with one entry for each pair of states, however many transitions join them. The
 * perturbed chains, which are solved for each parameter, are then no larger than they need to be.
 */
final class MergedGenerator {
  /** For each entry, the two states and the sum of the rates between them. */
  final int[] sources;

  final int[] targets;
  final double[] rates;

  private final EdgeTable edges;
  private final int[] columnStarts;

  /**
   * For each entry of the edge table, its entry here. Those that merge are neighbours in a column.
   */
  private final int[] merged;

  /** Work space, which is 0 between uses. */
  private final double[] sums;

  MergedGenerator(EdgeTable edges, FiringIndex firings) {
    this.edges = edges;
    columnStarts = new int[edges.space().size() + 1];
    merged = new int[edges.entryCount()];
    int count = 0;
    for (int state = 0; state < edges.space().size(); state++) {
      int first = edges.columnStart(state);
      for (int entry = first; entry < edges.columnStart(state + 1); entry++) {
        count += entry == first || edges.source(entry) != edges.source(entry - 1) ? 1 : 0;
        merged[entry] = count - 1;
      }
      columnStarts[state + 1] = count;
    }
    sources = new int[count];
    targets = new int[count];
    rates = new double[count];
    sums = new double[count];
    for (int edge = 0; edge < edges.size(); edge++) {
      int entry = entryOf(edge);
      if (entry != EdgeTable.SELF_LOOP) {
        sources[entry] = edges.source(edges.entry(edge));
        targets[entry] = edges.target(edge);
        rates[entry] += RateRange.positive(firings.rates[edge] * edges.probability(edge));
      }
    }
  }

  /** The entry of an edge, or {@link EdgeTable#SELF_LOOP}. */
  int entryOf(int edge) {
    return edges.entry(edge) == EdgeTable.SELF_LOOP
        ? EdgeTable.SELF_LOOP
        : merged[edges.entry(edge)];
  }

  /**
   * Sums the magnitudes of the first {@code count} amounts by entry, and returns the largest ratio
   * of such a sum to the entry's rate. Rates that have underflowed are left out.
   */
  double largestRatio(int[] entries, double[] amounts, int count) {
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

  /** The generator with a change added to the rate of each entry. */
  Generator generator(double[] changes) {
    double[] changed = new double[rates.length];
    double[] exitRates = new double[edges.space().size()];
    for (int entry = 0; entry < rates.length; entry++) {
      changed[entry] = RateRange.positive(rates[entry] + changes[entry]);
      exitRates[sources[entry]] += changed[entry];
    }
    Arrays.setAll(exitRates, state -> RateRange.requireFinite(exitRates[state]));
    return SparseGenerator.ofColumns(columnStarts, sources, changed, exitRates);
  }
}
