package dev.spn.solvers.statespace.explicit;

import dev.spn.api.service.Cancellation;
import dev.spn.solvers.statespace.firing.PackedNet;
import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.generator.GeneratorRows;
import dev.spn.solvers.statespace.generator.RateDictionary;
import dev.spn.solvers.statespace.marking.MarkingTable;
import dev.spn.solvers.statespace.successor.BatchExpander;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One task's share of the frontier: the edges of some states, looked up but not yet added. */
public final class FrontierChunk {
  /** Stops a chunk early where single states have huge numbers of successors. */
  private static final int MOST_SUCCESSORS = 1 << 16;

  int firstState;
  public int states;
  int edges;
  int deadlocks;

  /** What stopped it, if anything did. */
  @Nullable RuntimeException failure;

  /** For each state, the end of its successors. */
  public final int[] ends = new int[BatchExpander.MOST_ROWS];

  /** For each successor, its number, or the complement of its place among the newcomers. */
  public int[] targets = new int[0];

  /** If they are logged, the successors' rates: as codes, or else in full. */
  public char[] codes = new char[0];

  public double[] rates = new double[0];
  public boolean isCoded;

  public final InsertionBuffer newcomers = new InsertionBuffer();

  /** The vanishing markings on the way, if those are being counted. */
  final InsertionBuffer vanishing = new InsertionBuffer();

  /** Adds the newcomers to the table. */
  void addTo(MarkingTable table, SearchTree lineage) {
    int next = table.size();
    newcomers.addTo(table);
    int row = 0;
    for (int i = 0; i < newcomers.count; i++) {
      if (newcomers.numbers[i] == next) {
        while (ends[row] <= newcomers.firsts[i]) {
          row++;
        }
        lineage.add(firstState + row);
        next++;
      }
    }
  }

  /** What one thread fills chunks with. */
  static final class Filler {
    final BatchExpander expander;
    private final RateDictionary.@Nullable Coder coder;
    private final SuccessorPredictor cursors;
    private int[] cache = new int[0];
    private int[] missed = new int[0];

    Filler(
        PackedNet net,
        @Nullable GeneratorRows log,
        boolean listsVanishing,
        Cancellation cancellation) {
      expander = new BatchExpander(net, listsVanishing, BatchExpander.MOST_ROWS, cancellation);
      coder = log == null ? null : log.newCoder();
      cursors = new SuccessorPredictor(net.mayVanish.length);
    }

    /** Only the first markings of the table are known; another thread may be adding more. */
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
      if (coder != null) {
        code(chunk, coder);
      }
      int count = expander.vanishing.count;
      int[] all = missed(count);
      for (int i = 0; i < count; i++) {
        all[i] = i;
      }
      chunk.vanishing.gather(expander.vanishing, all, count, cache, all);
    }

    private int[] missed(int count) {
      if (missed.length <= count) {
        missed = new int[2 * count + 1];
        cache = InsertionBuffer.newCache(count);
      }
      return missed;
    }

    private void expand(FrontierChunk chunk, MarkingTable table, int from, int to) {
      expander.clear();
      for (int state = from; state < to; state++) {
        expander.load(table, state);
      }
      expander.sift();
      SuccessorList successors = expander.successors;
      int edges = 0;
      int deadlocks = 0;
      int row = 0;
      while (row < to - from && successors.count + expander.vanishing.count < MOST_SUCCESSORS) {
        int enabled = expander.expand(row);
        edges += enabled;
        deadlocks += enabled == 0 ? 1 : 0;
        chunk.ends[row++] = successors.count;
      }
      chunk.states = row;
      chunk.edges = edges;
      chunk.deadlocks = deadlocks;
    }

    private void lookUp(FrontierChunk chunk, MarkingTable table, int known) {
      SuccessorList successors = expander.successors;
      if (chunk.targets.length < successors.count) {
        chunk.targets = new int[2 * successors.count];
      }
      int misses = cursors.guess(successors, table, known, chunk.targets, missed(successors.count));
      chunk.newcomers.gather(successors, missed, misses, cache, chunk.targets);
      // A state has one new successor on average, so of more than a few, most are known.
      if (chunk.newcomers.count > 3 * chunk.states) {
        chunk.newcomers.lookUp(table, known);
      }
    }

    private void code(FrontierChunk chunk, RateDictionary.Coder rateCoder) {
      SuccessorList successors = expander.successors;
      double[] rates = successors.rates;
      for (int i = 0; i < successors.count; i++) {
        rates[i] = successors.storedRate(i);
      }
      if (chunk.codes.length < successors.count) {
        chunk.codes = new char[2 * successors.count];
      }
      chunk.isCoded = rateCoder.encode(rates, successors.count, chunk.codes);
      if (!chunk.isCoded) {
        chunk.rates = Arrays.copyOf(rates, successors.count);
      }
    }
  }
}
