package dev.spn.solvers.statespace.explicit;

import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.StateCounts;
import dev.spn.solvers.runtime.Memory;
import dev.spn.solvers.statespace.coverability.SelfCoveringSearch;
import dev.spn.solvers.statespace.firing.PackedNet;
import dev.spn.solvers.statespace.generator.GeneratorRows;
import dev.spn.solvers.statespace.marking.MarkingLayout;
import dev.spn.solvers.statespace.marking.MarkingTable;
import dev.spn.solvers.statespace.successor.BatchExpander;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Parallel breadth-first search of the tangible markings, in time linear in the edges. The frontier
 * is expanded in batches of chunks. The threads fire transitions, and look the successors up among
 * the markings that were known before the batch. Meanwhile one of them merges the previous batch:
 * it adds that batch's new markings to the table, in order. So there are no locks, and states get
 * the numbers that a sequential search would give them.
 */
public final class BreadthFirstSearch {
  private static final int MIN_CHUNK = 128;
  private static final int CHUNKS_PER_THREAD = 4;
  private static final int REPORT_EVERY = 1 << 13;

  private final Workers workers;
  private final Cancellation cancellation;
  private final Progress progress;
  private final ExplorationLimits limits;
  private final SearchTree tree = new SearchTree();

  /** For each thread, its expander, once it has needed one. */
  private final @Nullable ChunkExpander[] expanders;

  /** Null if no generator is wanted, or its rows did not fit. */
  private @Nullable GeneratorRows rows;

  private FrontierChunk[] chunks;

  /**
   * The previous batch. Its first {@link #unmerged} chunks are expanded but not yet in the table.
   */
  private FrontierChunk[] previous;

  private int unmerged;
  private int maxChunkSize = BatchExpander.MAX_ROWS;
  private PackedNet net;
  private MarkingTable table;

  /** Null unless the vanishing markings are being counted. */
  private @Nullable MarkingTable vanishing;

  /** The states below this number are expanded; the rest of the table is the frontier. */
  private int expanded;

  private long edges;
  private long deadlocks;
  private long nextCoveringSearch = 1 << 4;

  /** What a search must produce. */
  public enum Purpose {
    /** The tangible markings. */
    MARKINGS,
    /** The number of vanishing markings too. */
    COUNTS,
    /** The tangible markings, and the rows of the generator if they fit. */
    GENERATOR
  }

  /** Prepares a search of a net that does not read the time. */
  public BreadthFirstSearch(CompiledNet compiled, Context context, Purpose purpose) {
    workers = context.service(Workers.class);
    cancellation = context.service(Cancellation.class);
    progress = context.service(Progress.class);
    boolean isToBeSolved = purpose == Purpose.GENERATOR;
    limits =
        new ExplorationLimits(context.options().maxStates().orElse(Long.MAX_VALUE), isToBeSolved);
    rows = isToBeSolved ? new GeneratorRows() : null;
    net = new PackedNet(compiled, MarkingLayout.guess(compiled.net()));
    table = new MarkingTable(net.layout());
    vanishing = purpose == Purpose.COUNTS ? new MarkingTable(net.layout()) : null;
    expanders = new ChunkExpander[workers.count()];
    chunks = new FrontierChunk[expanders.length == 1 ? 1 : CHUNKS_PER_THREAD * expanders.length];
    previous = new FrontierChunk[chunks.length];
  }

  /**
   * Runs the search, which can be done once.
   *
   * @throws dev.spn.api.result.AnalysisException for a timeless trap, an unbounded place, or a
   *     limit
   */
  public ExploredSpace explore() {
    double[] initial = start();
    long nextReport = 0;
    while (expanded < table.size()) {
      expandBatch();
      if (table.size() - expanded < 2 * MIN_CHUNK || expanders.length == 1) {
        mergePrevious();
      }
      if (expanded >= nextReport
          || table.size() >= nextCoveringSearch
          || limits.isExceededBy(table)) {
        nextReport = (long) expanded + Math.max(1, REPORT_EVERY / net.layout().words());
        checkLimits();
      }
    }
    OptionalLong vanishingCount =
        vanishing == null ? OptionalLong.empty() : OptionalLong.of(vanishing.size());
    return new ExploredSpace(
        net, table, initial, new StateCounts(table.size(), vanishingCount, edges, deadlocks));
  }

  /** The generator's rows, if they were wanted and there was room for them. */
  public Optional<GeneratorRows> rows() {
    return Optional.ofNullable(rows);
  }

  /** Adds the initial states, and returns their probabilities. */
  private double[] start() {
    while (true) {
      BatchExpander expander = chunkExpander(0).expander;
      double[] initial;
      try {
        initial = expander.start();
      } catch (MarkingLayout.Overflow overflow) {
        widen(overflow);
        continue;
      }
      for (int i = 0; i < initial.length; i++) {
        table.add(expander.successors().markings(), i * net.layout().words());
        tree.add(MarkingTable.ABSENT);
      }
      for (int i = 0; vanishing != null && i < expander.vanishingMarkings().size(); i++) {
        vanishing.add(expander.vanishingMarkings().markings(), i * net.layout().words());
      }
      return initial;
    }
  }

  private void expandBatch() {
    int from = expanded;
    int known = table.size();
    int chunkSize =
        Math.min(maxChunkSize, Math.max(MIN_CHUNK, (known - from - 1) / chunks.length + 1));
    int count = Math.min(chunks.length, (known - from - 1) / chunkSize + 1);
    for (int i = 0; i < count; i++) {
      chunks[i] = chunks[i] == null ? new FrontierChunk() : chunks[i];
    }
    reserve();
    // Jobs -2 and -1 merge the previous batch, and the others each fill a chunk.
    AtomicInteger next = new AtomicInteger(-2);
    workers.run(
        Math.min(expanders.length, count + Math.min(1, unmerged)),
        thread -> {
          for (int job = next.getAndIncrement(); job < count; job = next.getAndIncrement()) {
            if (job >= 0) {
              int first = from + job * chunkSize;
              chunkExpander(thread)
                  .fill(chunks[job], table, known, first, Math.min(known, first + chunkSize));
            } else if (job == -1) {
              mergeVanishing();
            } else {
              mergeTangible();
            }
          }
        });
    FrontierChunk[] free = previous;
    previous = chunks;
    chunks = free;
    accept(count, chunkSize);
  }

  /**
   * Accepts the chunks just filled, as far as they follow on without a gap or a failure. The rest
   * are expanded again, so that neither numbers nor errors depend on the threads.
   */
  private void accept(int count, int chunkSize) {
    unmerged = 0;
    while (unmerged < count && previous[unmerged].firstState == expanded) {
      RuntimeException failure = previous[unmerged].failure;
      if (failure != null) {
        mergePrevious();
        if (!(failure instanceof MarkingLayout.Overflow overflow)) {
          throw failure;
        }
        widen(overflow);
        return;
      }
      expanded += previous[unmerged++].states;
    }
    maxChunkSize =
        unmerged < count
            ? previous[unmerged - 1].states
            : Math.min(
                BatchExpander.MAX_ROWS, Math.max(maxChunkSize, chunkSize + chunkSize / 8 + 1));
  }

  private ChunkExpander chunkExpander(int thread) {
    ChunkExpander chunkExpander = expanders[thread];
    if (chunkExpander == null) {
      chunkExpander = new ChunkExpander(net, rows, vanishing != null, cancellation);
      expanders[thread] = chunkExpander;
    }
    return chunkExpander;
  }

  /** Makes room for the unmerged markings, so that merging moves nothing under the readers. */
  private void reserve() {
    int tangible = 0;
    int others = 0;
    for (int i = 0; i < unmerged; i++) {
      tangible += previous[i].candidates.size();
      others += previous[i].vanishing.size();
    }
    table.reserve(tangible, workers);
    if (vanishing != null) {
      vanishing.reserve(others, workers);
    }
  }

  private void mergePrevious() {
    reserve();
    mergeTangible();
    mergeVanishing();
    unmerged = 0;
  }

  private void mergeTangible() {
    for (int i = 0; i < unmerged; i++) {
      FrontierChunk chunk = previous[i];
      chunk.addTo(table, tree);
      if (rows != null) {
        rows.add(chunk);
      }
      edges += chunk.edges;
      deadlocks += chunk.deadlocks;
    }
  }

  private void mergeVanishing() {
    for (int i = 0; vanishing != null && i < unmerged; i++) {
      previous[i].vanishing.addTo(vanishing);
    }
  }

  /** Repacks the tables in a layout with room for the marking that overflowed. */
  private void widen(MarkingLayout.Overflow overflow) {
    long[] used = new long[net.layout().words()];
    table.markUsedBits(used);
    if (vanishing != null) {
      vanishing.markUsedBits(used);
    }
    int[] peakTokens = new int[net.layout().places()];
    net.layout().unpack(used, 0, peakTokens);
    net = net.widen(overflow, peakTokens);
    table = table.repack(net.layout());
    vanishing = vanishing == null ? null : vanishing.repack(net.layout());
    Arrays.fill(expanders, null);
    Arrays.fill(chunks, null);
    Arrays.fill(previous, null);
  }

  private void checkLimits() {
    cancellation.check();
    progress.report(
        () ->
            String.format(
                Locale.ROOT,
                "exploring: %,d states, %,d still to expand",
                table.size(),
                table.size() - expanded));
    for (; nextCoveringSearch <= table.size(); nextCoveringSearch *= 4) {
      new SelfCoveringSearch(net.compiled(), table, tree::parent)
          .refuseIfUnbounded((int) nextCoveringSearch);
    }
    int markings = Math.max(table.size(), vanishing == null ? 0 : vanishing.size());
    limits.checkCount(net, table, markings);
    if (markings > 1024) {
      limits.checkSymbolicCount(net, table.size());
      checkMemory(markings);
    }
  }

  /** Drops the generator's rows before it gives up, since the columns can be recomputed. */
  private void checkMemory(int markings) {
    double growth =
        table.growthBytes() + (vanishing == null ? 0.0 : (double) vanishing.growthBytes());
    if (rows != null
        && !Memory.hasRoomFor(
            Math.max(rows.generatorBytes(), MemoryEstimate.AMPLE_VECTOR_BYTES * markings))) {
      rows = null;
      Arrays.fill(expanders, null);
    }
    if (rows == null) {
      limits.checkMemory(net, table, markings, growth);
    }
  }
}
