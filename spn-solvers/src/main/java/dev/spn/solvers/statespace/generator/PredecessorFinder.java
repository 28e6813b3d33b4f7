package dev.spn.solvers.statespace.generator;

import dev.spn.api.service.Cancellation;
import dev.spn.solvers.markov.matrix.WideColumns;
import dev.spn.solvers.statespace.explicit.ExploredSpace;
import dev.spn.solvers.statespace.explicit.SuccessorPredictor;
import dev.spn.solvers.statespace.firing.PackedNet;
import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.marking.MarkingTable;
import dev.spn.solvers.statespace.successor.BatchExpander;
import java.util.Arrays;

/**
 * Works columns of the generator out from the markings. It takes each move back, looks the result
 * up, and fires the transition there again for its rate. Each thread needs its own.
 */
final class PredecessorFinder {
  private final PackedNet net;
  private final MarkingTable table;
  private final DisplacementSet.Move[] moves;
  private final int words;
  private final BatchExpander expander;

  /**
   * For each move, the state after its last source. That is often its next; see {@link
   * SuccessorPredictor}.
   */
  private final int[] guesses;

  /** For each move, its source in the column at hand, or {@link MarkingTable#ABSENT}. */
  private final int[] found;

  private final int[] unknownMoves;
  private final long[] unknownMarkings;
  private final long[] hashes;
  private final int[] numbers;
  private int[] sources = new int[16];
  private double[] rates = new double[16];
  private int count;

  PredecessorFinder(ExploredSpace space, DisplacementSet.Move[] moves, Cancellation cancellation) {
    this.net = space.packedNet;
    this.table = space.table;
    this.moves = moves;
    words = net.layout.words;
    expander = new BatchExpander(net, false, 1, cancellation);
    guesses = new int[moves.length];
    found = new int[moves.length];
    unknownMoves = new int[moves.length];
    unknownMarkings = new long[moves.length * words];
    hashes = new long[moves.length];
    numbers = new int[moves.length];
  }

  /** The columns of a range of states, with their entries in the order of a stored generator. */
  WideColumns columns(int from, int to) {
    int[] starts = new int[to - from + 1];
    count = 0;
    for (int state = from; state < to; state++) {
      findSources(state);
      for (int move = 0; move < moves.length; move++) {
        if (found[move] != MarkingTable.ABSENT) {
          guesses[move] = Math.min(found[move] + 1, table.size() - 1);
          fire(moves[move].transition, found[move], state, starts[state - from]);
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
    for (int move = 0; move < moves.length; move++) {
      int at = unknown * words;
      found[move] = MarkingTable.ABSENT;
      if (!moves[move].undo(net.layout, page, offset, unknownMarkings, at)) {
        continue;
      }
      if (table.difference(guesses[move], unknownMarkings, at) == 0) {
        found[move] = guesses[move];
      } else {
        hashes[unknown] = MarkingTable.hash(unknownMarkings, at, words);
        unknownMoves[unknown++] = move;
      }
    }
    table.findAll(unknownMarkings, hashes, unknown, table.size(), numbers);
    for (int i = 0; i < unknown; i++) {
      found[unknownMoves[i]] = numbers[i];
    }
  }

  private void fire(int transition, int source, int target, int firstOfColumn) {
    if (net.fixedRates.has(transition) && !net.mayVanish[transition]) {
      if (net.sieve.passes(transition, table.page(source), table.offset(source))) {
        double rate = net.fixedRates.rate(transition, table.page(source), table.offset(source));
        insert(source, rate, firstOfColumn);
      }
      return;
    }
    expander.clear();
    expander.load(table, source);
    expander.expandOnly(transition);
    SuccessorList next = expander.successors;
    for (int i = 0; i < next.count; i++) {
      if (next.transitions[i] == transition
          && table.difference(target, next.markings, i * words) == 0) {
        insert(source, next.storedRate(i), firstOfColumn);
      }
    }
  }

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
