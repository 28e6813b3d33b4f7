package dev.spn.solvers.statespace;

import dev.spn.api.service.Cancellation;
import org.jspecify.annotations.Nullable;

/** One task's share of the frontier: the successors of some states, looked up but not yet added. */
final class Chunk {
  /** Stops a chunk early where single states have huge numbers of successors. */
  private static final int MOST_SUCCESSORS = 1 << 16;

  final Expander expander;
  final Successors successors;

  /** The vanishing markings that it met and that were not known, if those are being counted. */
  final Successors vanishing;

  final Expander.Observer observer;

  /** For each state, the end of its successors. */
  final int[] ends;

  /** For each successor, its number or {@link MarkingTable#ABSENT}. */
  int[] numbers = new int[0];

  /** The successors that were not found, and their hashes. */
  int[] absent = new int[0];

  long[] absentHashes = new long[0];
  int absentCount;

  int firstState;
  int states;
  int edges;
  int deadlocks;

  Chunk(
      PackedNet net,
      int mostStates,
      @Nullable MarkingTable knownVanishing,
      Cancellation cancellation) {
    expander = new Expander(net, cancellation);
    successors = expander.successors;
    vanishing = new Successors(net.layout.words);
    ends = new int[mostStates];
    observer =
        knownVanishing == null
            ? Expander.Observer.NONE
            : (graph, rate) -> collect(graph, knownVanishing);
  }

  void expand(MarkingTable table, int from, int to) {
    successors.count = 0;
    vanishing.count = 0;
    int edgeCount = 0;
    int deadlockCount = 0;
    int state = from;
    for (; state < to && successors.count + vanishing.count < MOST_SUCCESSORS; state++) {
      int enabled = expander.expand(table, state, observer);
      edgeCount += enabled;
      deadlockCount += enabled == 0 ? 1 : 0;
      ends[state - from] = successors.count;
    }
    firstState = from;
    states = state - from;
    edges = edgeCount;
    deadlocks = deadlockCount;
    lookUp(table);
  }

  private void lookUp(MarkingTable table) {
    int count = successors.count;
    if (numbers.length < count) {
      numbers = new int[2 * count];
      absent = new int[2 * count];
      absentHashes = new long[2 * count];
    }
    long[] hashes = absentHashes;
    for (int i = 0; i < count; i++) {
      hashes[i] = table.hash(successors.markings, i * successors.words);
    }
    table.findAll(successors.markings, hashes, count, numbers);
    int missing = 0;
    for (int i = 0; i < count; i++) {
      absent[missing] = i;
      hashes[missing] = hashes[i];
      missing += numbers[i] == MarkingTable.ABSENT ? 1 : 0;
    }
    absentCount = missing;
  }

  private void collect(VanishingGraph graph, MarkingTable known) {
    for (int node = 0; node < graph.nodes.size(); node++) {
      long[] page = graph.nodes.page(node);
      int offset = graph.nodes.offset(node);
      if (graph.isVanishing(node) && known.find(page, offset) == MarkingTable.ABSENT) {
        int at = vanishing.add(0, 0, 0);
        System.arraycopy(page, offset, vanishing.markings, at, vanishing.words);
      }
    }
  }
}
