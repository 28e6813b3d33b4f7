package dev.spn.solvers.statespace;

import dev.spn.api.net.Place;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.StateCounts;
import dev.spn.solvers.chain.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Breadth-first search in batches. All threads fire transitions and look the successors up in a
 * table that no one writes; then one adds the new ones, in order. Their edges are logged beside the
 * next batch. So there are no locks, and states get the numbers that a search on one thread would
 * give them.
 */
final class Explorer {
  private static final int LEAST_CHUNK = 256;
  private static final int MOST_CHUNK = 512;
  private static final int REPORT_EVERY = 1 << 10;
  private static final int PARENT_PAGE_BITS = 12;

  /** About what a solver needs for each state, besides the generator. */
  private static final double SOLVER_BYTES = 100;

  private final Workers workers;
  private final Cancellation cancellation;
  private final Progress progress;
  private final long maxStates;
  private final @Nullable EdgeLog log;
  private final List<int[]> parents = new ArrayList<>();
  private Chunk[] chunks;

  /** The batch before, of which so many chunks are merged but not yet logged. */
  private Chunk[] earlier;

  private int unlogged;
  private PackedNet net;
  private MarkingTable table;
  private @Nullable MarkingTable vanishing;
  private int expanded;
  private long edges;
  private long deadlocks;
  private long nextPumpSearch = 1 << 4;

  /** With a log, the rates go there. */
  Explorer(CompiledNet compiled, Context context, @Nullable EdgeLog log, boolean countVanishing) {
    this.workers = context.service(Workers.class);
    this.cancellation = context.service(Cancellation.class);
    this.progress = context.service(Progress.class);
    this.maxStates = context.options().maxStates().orElse(Long.MAX_VALUE);
    this.log = log;
    this.net = new PackedNet(compiled, MarkingLayout.guess(compiled.net()));
    this.table = new MarkingTable(net.layout);
    this.vanishing = countVanishing ? new MarkingTable(net.layout) : null;
    this.chunks = new Chunk[workers.count() == 1 ? 1 : 2 * workers.count()];
    this.earlier = new Chunk[chunks.length];
  }

  ExploredSpace explore() {
    double[] initial = start();
    int nextReport = 0;
    while (expanded < table.size()) {
      try {
        expandBatch();
      } catch (MarkingLayout.Overflow overflow) {
        widen(overflow);
      }
      if (expanded >= nextReport || table.size() >= nextPumpSearch || table.size() > maxStates) {
        nextReport = expanded + REPORT_EVERY;
        checkLimits();
      }
    }
    logEarlier();
    OptionalLong vanishingCount =
        vanishing == null ? OptionalLong.empty() : OptionalLong.of(vanishing.size());
    return new ExploredSpace(
        net, table, initial, new StateCounts(table.size(), vanishingCount, edges, deadlocks));
  }

  private double[] start() {
    while (true) {
      Chunk chunk = chunk(0);
      try {
        chunk.expander.start(chunk.observer);
      } catch (MarkingLayout.Overflow overflow) {
        widen(overflow);
        continue;
      }
      Successors successors = chunk.successors;
      for (int i = 0; i < successors.count; i++) {
        add(successors, i, MarkingTable.ABSENT);
      }
      addVanishing(chunk);
      return chunk.expander.initialProbabilities();
    }
  }

  private void expandBatch() {
    int from = expanded;
    int end = table.size();
    int each = Math.max(LEAST_CHUNK, Math.min(MOST_CHUNK, (end - from - 1) / chunks.length + 1));
    int tasks = Math.min(chunks.length, (end - from - 1) / each + 1);
    if (tasks == 1) {
      logEarlier();
      chunk(0).expand(table, from, Math.min(end, from + each));
    } else {
      workers.run(
          tasks + 1,
          task -> {
            if (task == 0) {
              logEarlier();
            } else {
              chunk(task - 1)
                  .expand(table, from + (task - 1) * each, Math.min(end, from + task * each));
            }
          });
    }
    while (unlogged < tasks && chunks[unlogged].firstState == expanded) {
      merge(chunks[unlogged++]);
    }
    Chunk[] free = earlier;
    earlier = chunks;
    chunks = free;
  }

  private void logEarlier() {
    for (int task = 0; log != null && task < unlogged; task++) {
      Chunk chunk = earlier[task];
      for (int row = 0; row < chunk.states; row++) {
        log.addState(
            chunk.numbers, chunk.successors, row == 0 ? 0 : chunk.ends[row - 1], chunk.ends[row]);
      }
    }
    unlogged = 0;
  }

  private Chunk chunk(int task) {
    if (chunks[task] == null) {
      chunks[task] = new Chunk(net, MOST_CHUNK, vanishing, cancellation);
    }
    return chunks[task];
  }

  private void merge(Chunk chunk) {
    table.prefetch(chunk.absentHashes, chunk.absentCount);
    int row = 0;
    for (int i = 0; i < chunk.absentCount; i++) {
      int index = chunk.absent[i];
      while (chunk.ends[row] <= index) {
        row++;
      }
      chunk.numbers[index] = add(chunk.successors, index, expanded + row);
    }
    addVanishing(chunk);
    expanded += chunk.states;
    edges += chunk.edges;
    deadlocks += chunk.deadlocks;
  }

  private int add(Successors successors, int index, int parent) {
    int next = table.size();
    int number = table.add(successors.markings, index * successors.words);
    if (number == next) {
      if (number >>> PARENT_PAGE_BITS == parents.size()) {
        parents.add(new int[1 << PARENT_PAGE_BITS]);
      }
      parents.get(number >>> PARENT_PAGE_BITS)[number & ((1 << PARENT_PAGE_BITS) - 1)] = parent;
    }
    return number;
  }

  private int parent(int state) {
    return parents.get(state >>> PARENT_PAGE_BITS)[state & ((1 << PARENT_PAGE_BITS) - 1)];
  }

  private void addVanishing(Chunk chunk) {
    for (int i = 0; vanishing != null && i < chunk.vanishing.count; i++) {
      vanishing.add(chunk.vanishing.markings, i * chunk.vanishing.words);
    }
  }

  /** The batch that overflowed has changed nothing, and is done again. */
  private void widen(MarkingLayout.Overflow overflow) {
    net = new PackedNet(net.compiled, net.layout.widen(overflow));
    table = table.repack(net.layout);
    vanishing = vanishing == null ? null : vanishing.repack(net.layout);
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
      new PumpSearch(net.compiled, table, this::parent).refuseIfUnbounded((int) nextPumpSearch);
    }
    if (table.size() > maxStates) {
      throw tooLarge(
          String.format(
              Locale.ROOT,
              "there are more than %,d states, the limit that --max-states sets",
              maxStates),
          "raise --max-states");
    }
    int markings = Math.max(table.size(), vanishing == null ? 0 : vanishing.size());
    if (markings > MarkingTable.MOST_MARKINGS) {
      throw tooLarge(
          "there are more than 805 million markings, which is the most that can be numbered",
          "solve parts of the net apart");
    }
    double growth =
        table.growthBytes() + (vanishing == null ? 0.0 : (double) vanishing.growthBytes());
    double later = log == null ? 0 : Math.max(log.generatorBytes(), SOLVER_BYTES * table.size());
    if (markings > REPORT_EVERY && !Memory.hasRoomFor(Math.max(growth, later))) {
      throw tooLarge(
          String.format(
              Locale.ROOT,
              "there are too many states for the memory: more than %,d, and Java may use %s",
              markings,
              Memory.limit()),
          "allow more memory, as in SPN_JAVA_OPTS=-Xmx32g");
    }
  }

  /**
   * Names the place that has gained the most, in case it is unbounded in a way that was not proved.
   */
  private AnalysisException tooLarge(String problem, String advice) {
    int[] initial = net.net.initialMarking();
    long total = Arrays.stream(initial).asLongStream().sum();
    String suspect = "";
    long most = total + 8;
    for (int i = 0; i < 64; i++) {
      int[] marking = table.marking(table.size() - 1 - i * (table.size() / 256));
      for (Place place : net.net.places()) {
        if (marking[place.index()] > most && place.capacity().isEmpty()) {
          most = marking[place.index()];
          suspect =
              "; the place " + place + " has reached " + most + " tokens and may be unbounded";
        }
      }
    }
    return new AnalysisException(
        AnalysisException.Reason.TOO_LARGE,
        problem + suspect,
        (suspect.isEmpty() ? "use fewer tokens" : "give that place a capacity") + ", or " + advice);
  }
}
