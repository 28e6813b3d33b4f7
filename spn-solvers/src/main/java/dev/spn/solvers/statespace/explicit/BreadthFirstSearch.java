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
 * Breadth-first search in batches. The threads fire transitions and look the successors up among
 * the markings that were known before the batch. Meanwhile one of them adds the new markings of the
 * batch before, in order. So there are no locks, and states get the numbers that a search on one
 * thread would give them.
 */
public final class BreadthFirstSearch {
  private static final int LEAST_CHUNK = 128;
  private static final int CHUNKS_A_THREAD = 4;
  private static final int REPORT_EVERY = 1 << 13;

  private final Workers workers;
  private final Cancellation cancellation;
  private final Progress progress;
  private final ExplorationLimits limits;
  private final SearchTree lineage = new SearchTree();
  private final FrontierChunk.@Nullable Filler[] fillers;
  private @Nullable GeneratorRows log;
  private FrontierChunk[] chunks;

  /** The batch before, of which so many chunks are expanded but not yet merged. */
  private FrontierChunk[] earlier;

  private int unmerged;
  private int mostRows = BatchExpander.MOST_ROWS;
  private PackedNet net;
  private MarkingTable table;
  private @Nullable MarkingTable vanishing;
  private int expanded;
  private long edges;
  private long deadlocks;
  private long nextPumpSearch = 1 << 4;

  /** What a search is for. */
  public enum Purpose {
    MARKINGS,
    /** The vanishing markings too. */
    COUNTS,
    GENERATOR
  }

  public BreadthFirstSearch(CompiledNet compiled, Context context, Purpose purpose) {
    workers = context.service(Workers.class);
    cancellation = context.service(Cancellation.class);
    progress = context.service(Progress.class);
    boolean isToBeSolved = purpose == Purpose.GENERATOR;
    limits =
        new ExplorationLimits(context.options().maxStates().orElse(Long.MAX_VALUE), isToBeSolved);
    log = isToBeSolved ? new GeneratorRows() : null;
    net = new PackedNet(compiled, MarkingLayout.guess(compiled.net()));
    table = new MarkingTable(net.layout);
    vanishing = purpose == Purpose.COUNTS ? new MarkingTable(net.layout) : null;
    fillers = new FrontierChunk.Filler[workers.count()];
    chunks = new FrontierChunk[fillers.length == 1 ? 1 : CHUNKS_A_THREAD * fillers.length];
    earlier = new FrontierChunk[chunks.length];
  }

  public ExploredSpace explore() {
    double[] initial = start();
    long nextReport = 0;
    while (expanded < table.size()) {
      expandBatch();
      if (table.size() - expanded < 2 * LEAST_CHUNK || fillers.length == 1) {
        mergeEarlier();
      }
      if (expanded >= nextReport || table.size() >= nextPumpSearch || limits.isExceededBy(table)) {
        nextReport = (long) expanded + Math.max(1, REPORT_EVERY / net.layout.words);
        checkLimits();
      }
    }
    OptionalLong vanishingCount =
        vanishing == null ? OptionalLong.empty() : OptionalLong.of(vanishing.size());
    return new ExploredSpace(
        net, table, initial, new StateCounts(table.size(), vanishingCount, edges, deadlocks));
  }

  /** The edges, if they were wanted and there was room for them. */
  public Optional<GeneratorRows> log() {
    return Optional.ofNullable(log);
  }

  private double[] start() {
    while (true) {
      BatchExpander expander = filler(0).expander;
      double[] initial;
      try {
        initial = expander.start();
      } catch (MarkingLayout.Overflow overflow) {
        widen(overflow);
        continue;
      }
      for (int i = 0; i < initial.length; i++) {
        table.add(expander.successors.markings, i * net.layout.words);
        lineage.add(MarkingTable.ABSENT);
      }
      for (int i = 0; vanishing != null && i < expander.vanishing.count; i++) {
        vanishing.add(expander.vanishing.markings, i * net.layout.words);
      }
      return initial;
    }
  }

  private void expandBatch() {
    int from = expanded;
    int known = table.size();
    int each = Math.min(mostRows, Math.max(LEAST_CHUNK, (known - from - 1) / chunks.length + 1));
    int count = Math.min(chunks.length, (known - from - 1) / each + 1);
    for (int i = 0; i < count; i++) {
      chunks[i] = chunks[i] == null ? new FrontierChunk() : chunks[i];
    }
    reserve();
    AtomicInteger next = new AtomicInteger(-2);
    workers.run(
        Math.min(fillers.length, count + Math.min(1, unmerged)),
        lane -> {
          for (int job = next.getAndIncrement(); job < count; job = next.getAndIncrement()) {
            if (job >= 0) {
              int first = from + job * each;
              filler(lane).fill(chunks[job], table, known, first, Math.min(known, first + each));
            } else if (job == -1) {
              mergeVanishing();
            } else {
              mergeTangible();
            }
          }
        });
    FrontierChunk[] free = earlier;
    earlier = chunks;
    chunks = free;
    accept(count, each);
  }

  /** Takes the chunks up to the first that failed or stopped early. The rest is done again. */
  private void accept(int count, int each) {
    unmerged = 0;
    while (unmerged < count && earlier[unmerged].firstState == expanded) {
      RuntimeException failure = earlier[unmerged].failure;
      if (failure != null) {
        mergeEarlier();
        if (!(failure instanceof MarkingLayout.Overflow overflow)) {
          throw failure;
        }
        widen(overflow);
        return;
      }
      expanded += earlier[unmerged++].states;
    }
    mostRows =
        unmerged < count
            ? earlier[unmerged - 1].states
            : Math.min(BatchExpander.MOST_ROWS, Math.max(mostRows, each + each / 8 + 1));
  }

  private FrontierChunk.Filler filler(int lane) {
    FrontierChunk.Filler filler = fillers[lane];
    if (filler == null) {
      filler = new FrontierChunk.Filler(net, log, vanishing != null, cancellation);
      fillers[lane] = filler;
    }
    return filler;
  }

  private void reserve() {
    int tangible = 0;
    int others = 0;
    for (int i = 0; i < unmerged; i++) {
      tangible += earlier[i].newcomers.count;
      others += earlier[i].vanishing.count;
    }
    table.reserve(tangible, workers);
    if (vanishing != null) {
      vanishing.reserve(others, workers);
    }
  }

  private void mergeEarlier() {
    reserve();
    mergeTangible();
    mergeVanishing();
    unmerged = 0;
  }

  private void mergeTangible() {
    for (int i = 0; i < unmerged; i++) {
      FrontierChunk chunk = earlier[i];
      chunk.addTo(table, lineage);
      if (log != null) {
        log.add(chunk);
      }
      edges += chunk.edges;
      deadlocks += chunk.deadlocks;
    }
  }

  private void mergeVanishing() {
    for (int i = 0; vanishing != null && i < unmerged; i++) {
      earlier[i].vanishing.addTo(vanishing);
    }
  }

  private void widen(MarkingLayout.Overflow overflow) {
    long[] used = new long[net.layout.words];
    table.markUsedBits(used);
    if (vanishing != null) {
      vanishing.markUsedBits(used);
    }
    int[] held = new int[net.layout.places()];
    net.layout.unpack(used, 0, held);
    net = net.widen(overflow, held);
    table = table.repack(net.layout);
    vanishing = vanishing == null ? null : vanishing.repack(net.layout);
    Arrays.fill(fillers, null);
    Arrays.fill(chunks, null);
    Arrays.fill(earlier, null);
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
    for (; nextPumpSearch <= table.size(); nextPumpSearch *= 4) {
      new SelfCoveringSearch(net.compiled, table, lineage::parent)
          .refuseIfUnbounded((int) nextPumpSearch);
    }
    int markings = Math.max(table.size(), vanishing == null ? 0 : vanishing.size());
    limits.checkCount(net, table, markings);
    if (markings > 1024) {
      limits.forecast(net, table.size());
      checkMemory(markings);
    }
  }

  /** The log is the first to go: without it, the generator can still be recomputed. */
  private void checkMemory(int markings) {
    double growth =
        table.growthBytes() + (vanishing == null ? 0.0 : (double) vanishing.growthBytes());
    if (log != null
        && !Memory.hasRoomFor(
            Math.max(log.generatorBytes(), MemoryEstimate.AMPLE_VECTORS * markings))) {
      log = null;
      Arrays.fill(fillers, null);
    }
    if (log == null) {
      limits.checkMemory(net, table, markings, growth);
    }
  }
}
