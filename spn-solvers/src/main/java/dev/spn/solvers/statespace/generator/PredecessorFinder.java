package dev.spn.solvers.statespace.generator;

import dev.spn.api.service.Cancellation;
import dev.spn.solvers.markov.matrix.WideColumns;
import dev.spn.solvers.statespace.firing.PackedNet;
import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.marking.MarkingTable;
import dev.spn.solvers.statespace.successor.BatchExpander;
import java.util.Arrays;

/**
 * Computes columns of the generator from the markings alone. For each displacement, it subtracts
 * that from the state's marking, looks the result up, and fires the transition there to confirm the
 * edge and get its rate. Each thread needs its own.
 */
final class PredecessorFinder {
  private final PackedNet net;
  private final MarkingTable table;
  private final DisplacementSet.Displacement[] displacements;
  private final int words;
  private final BatchExpander expander;

  /**
   * For each displacement, the state after its last source. In breadth-first order that is often
   * its next source, which saves a look-up.
   */
  private final int[] guesses;

  /**
   * For each displacement, its candidate source in the current column, or {@link
   * MarkingTable#ABSENT}.
   */
  private final int[] found;

  /** The candidates that were not guessed, which are looked up together. */
  private final int[] unknownDisplacements;

  private final long[] unknownMarkings;
  private final long[] hashes;
  private final int[] numbers;
  private int[] sources = new int[16];
  private double[] rates = new double[16];
  private int count;

  PredecessorFinder(
      PackedNet net,
      MarkingTable table,
      DisplacementSet.Displacement[] displacements,
      Cancellation cancellation) {
    this.net = net;
    this.table = table;
    this.displacements = displacements;
    words = net.layout().words();
    expander = new BatchExpander(net, false, 1, cancellation);
    guesses = new int[displacements.length];
    found = new int[displacements.length];
    unknownDisplacements = new int[displacements.length];
    unknownMarkings = new long[displacements.length * words];
    hashes = new long[displacements.length];
    numbers = new int[displacements.length];
  }

  /** The columns of a range of states, with their entries in the order of a stored generator. */
  WideColumns columns(int from, int to) {
    int[] starts = new int[to - from + 1];
    count = 0;
    for (int state = from; state < to; state++) {
      findSources(state);
      for (int d = 0; d < displacements.length; d++) {
        if (found[d] != MarkingTable.ABSENT) {
          guesses[d] = Math.min(found[d] + 1, table.size() - 1);
          addEdges(displacements[d].transition, found[d], state, starts[state - from]);
        }
      }
      starts[state - from + 1] = count;
    }
    return new WideColumns(
        from, starts, Arrays.copyOf(sources, count), Arrays.copyOf(rates, count));
  }

  private void findSources(int state) {
    long[] page = table.page(state);
    int offset = table.offset(state);
    int unknown = 0;
    for (int d = 0; d < displacements.length; d++) {
      int at = unknown * words;
      found[d] = MarkingTable.ABSENT;
      if (!displacements[d].undo(net.layout(), page, offset, unknownMarkings, at)) {
        continue;
      }
      if (table.difference(guesses[d], unknownMarkings, at) == 0) {
        found[d] = guesses[d];
      } else {
        hashes[unknown] = MarkingTable.hash(unknownMarkings, at, words);
        unknownDisplacements[unknown++] = d;
      }
    }
    table.findAll(unknownMarkings, hashes, unknown, table.size(), numbers);
    for (int i = 0; i < unknown; i++) {
      found[unknownDisplacements[i]] = numbers[i];
    }
  }

  /**
   * Adds the entry for a candidate source, if the transition does lead from there to the target.
   */
  private void addEdges(int transition, int source, int target, int firstOfColumn) {
    // With a reset arc, the transition may make another of its displacements in this source.
    if (net.isDirect(transition) && !net.firing().resets(transition)) {
      if (net.enabling().passes(transition, table.page(source), table.offset(source))) {
        double rate = net.fixedRates().rate(transition, table.page(source), table.offset(source));
        insert(source, rate, firstOfColumn);
      }
      return;
    }
    expander.clear();
    expander.load(table, source);
    expander.expandOnly(transition);
    SuccessorList next = expander.successors();
    for (int i = 0; i < next.size(); i++) {
      if (next.transition(i) == transition
          && table.difference(target, next.markings(), i * words) == 0) {
        insert(source, next.edgeRate(i), firstOfColumn);
      }
    }
  }

  /** Inserts an entry into the current column, which is kept sorted by source. */
  private void insert(int source, double rate, int firstOfColumn) {
    if (count == sources.length) {
      sources = Arrays.copyOf(sources, 2 * count);
      rates = Arrays.copyOf(rates, 2 * count);
    }
    int at = count++;
    for (; at != firstOfColumn && sources[at - 1] > source; at--) {
      sources[at] = sources[at - 1];
      rates[at] = rates[at - 1];
    }
    sources[at] = source;
    rates[at] = rate;
  }
}
