package dev.spn.solvers.statespace.explicit;

import dev.spn.api.service.Cancellation;
import dev.spn.solvers.statespace.firing.PackedNet;
import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.generator.GeneratorRows;
import dev.spn.solvers.statespace.generator.RateDictionary;
import dev.spn.solvers.statespace.marking.MarkingTable;
import dev.spn.solvers.statespace.successor.BatchExpander;
import org.jspecify.annotations.Nullable;

/**
 * Fills a {@link FrontierChunk}: expands its states, and finds the numbers of as many successors as
 * it cheaply can, so that little is left for the one thread that adds to the table. Each thread has
 * its own.
 */
final class ChunkExpander {
  /** Ends a chunk early where single states have huge numbers of successors. */
  private static final int MAX_SUCCESSORS = 1 << 16;

  final BatchExpander expander;
  private final RateDictionary.@Nullable Encoder encoder;
  private final SuccessorPredictor predictor;
  private int[] duplicateCache = new int[0];
  private int[] indices = new int[0];

  ChunkExpander(
      PackedNet net,
      @Nullable GeneratorRows rows,
      boolean listsVanishing,
      Cancellation cancellation) {
    expander = new BatchExpander(net, listsVanishing, BatchExpander.MAX_ROWS, cancellation);
    encoder = rows == null ? null : rows.newEncoder();
    predictor = new SuccessorPredictor(net.transitionCount());
  }

  /**
   * Fills a chunk with the states in a range, or with the first of them. It reads only the first
   * {@code known} markings of the table, since another thread may be adding more.
   */
  void fill(FrontierChunk chunk, MarkingTable table, int known, int from, int to) {
    chunk.firstState = from;
    chunk.failure = null;
    try {
      expand(chunk, table, from, to);
    } catch (RuntimeException e) {
      chunk.failure = e;
      return;
    }
    lookUp(chunk, table, known);
    if (encoder != null) {
      chunk.rates.set(expander.successors(), encoder);
    }
    int count = expander.vanishingMarkings().size();
    ensureCapacity(count);
    for (int i = 0; i < count; i++) {
      indices[i] = i;
    }
    chunk.vanishing.gather(expander.vanishingMarkings(), indices, count, duplicateCache, indices);
  }

  private void ensureCapacity(int count) {
    if (indices.length <= count) {
      indices = new int[2 * count + 1];
      duplicateCache = InsertionBuffer.newCache(count);
    }
  }

  private void expand(FrontierChunk chunk, MarkingTable table, int from, int to) {
    expander.clear();
    for (int state = from; state < to; state++) {
      expander.load(table, state);
    }
    expander.testEnabling();
    SuccessorList successors = expander.successors();
    SuccessorList vanishing = expander.vanishingMarkings();
    int edges = 0;
    int deadlocks = 0;
    int row = 0;
    while (row < to - from && successors.size() + vanishing.size() < MAX_SUCCESSORS) {
      int enabled = expander.expand(row);
      edges += enabled;
      deadlocks += enabled == 0 ? 1 : 0;
      chunk.ends[row++] = successors.size();
    }
    chunk.states = row;
    chunk.edges = edges;
    chunk.deadlocks = deadlocks;
  }

  private void lookUp(FrontierChunk chunk, MarkingTable table, int known) {
    SuccessorList successors = expander.successors();
    if (chunk.targets.length < successors.size()) {
      chunk.targets = new int[2 * successors.size()];
    }
    ensureCapacity(successors.size());
    int misses = predictor.predict(successors, table, known, chunk.targets, indices);
    chunk.candidates.gather(successors, indices, misses, duplicateCache, chunk.targets);
    // A state has one new successor on average. With many more candidates than that, most are in
    // the table already, and it pays to find them here, in parallel.
    if (chunk.candidates.size() > 3 * chunk.states) {
      chunk.candidates.lookUp(table, known);
    }
  }
}
