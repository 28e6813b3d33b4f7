package dev.spn.solvers.statespace.explicit;

import dev.spn.solvers.statespace.generator.EncodedRates;
import dev.spn.solvers.statespace.generator.GeneratorRows;
import dev.spn.solvers.statespace.marking.MarkingTable;
import dev.spn.solvers.statespace.successor.BatchExpander;
import org.jspecify.annotations.Nullable;

/**
 * One task's share of the frontier: consecutive states and their edges. A {@link ChunkExpander}
 * fills it on any thread, and then one thread adds its new markings to the table.
 */
final class FrontierChunk implements GeneratorRows.Batch {
  int firstState;
  int states;

  /** The pairs of a state and a timed transition that it enables. */
  int edges;

  int deadlocks;

  /** The exception that stopped the expansion, if any. The rest of the chunk is then invalid. */
  @Nullable RuntimeException failure;

  /** For each state, one past its last successor. */
  final int[] ends = new int[BatchExpander.MAX_ROWS];

  /**
   * For each successor, its state, or the bitwise complement of its index in {@link #candidates}.
   */
  int[] targets = new int[0];

  /** The successors' rates, if the generator's rows are being recorded. */
  final EncodedRates rates = new EncodedRates();

  /** The successors that may be new. */
  final InsertionBuffer candidates = new InsertionBuffer();

  /** The vanishing markings on the way, if those are being counted. */
  final InsertionBuffer vanishing = new InsertionBuffer();

  /** Adds the candidates to the table, and gives each that is new its parent in the search tree. */
  void addTo(MarkingTable table, SearchTree tree) {
    int next = table.size();
    candidates.addTo(table);
    int row = 0;
    for (int i = 0; i < candidates.size(); i++) {
      if (candidates.numbers[i] == next) {
        while (ends[row] <= candidates.firstOccurrences[i]) {
          row++;
        }
        tree.add(firstState + row);
        next++;
      }
    }
  }

  @Override
  public int states() {
    return states;
  }

  @Override
  public int end(int row) {
    return ends[row];
  }

  /** The candidates have their numbers after {@link #addTo}. */
  @Override
  public void copyTargets(int[] into, int start) {
    int[] from = targets;
    int[] numbers = candidates.numbers;
    for (int i = 0, count = ends[states - 1]; i < count; i++) {
      // A mask selects between the two cases, since a branch would often be mispredicted.
      int isCandidate = from[i] >> 31;
      into[start + i] = (numbers[~from[i] & isCandidate] & isCandidate) | (from[i] & ~isCandidate);
    }
  }

  @Override
  public EncodedRates rates() {
    return rates;
  }
}
