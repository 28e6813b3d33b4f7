package dev.spn.solvers.statespace.generator;

import static dev.spn.solvers.markov.matrix.SparseGenerator.BLOCK_STATES;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.graph.PilotWalk;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.markov.matrix.WideColumns;
import dev.spn.solvers.statespace.explicit.ExploredSpace;
import dev.spn.solvers.statespace.explicit.MemoryEstimate;
import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.marking.MarkingTable;
import dev.spn.solvers.statespace.successor.BatchExpander;
import dev.spn.solvers.statespace.successor.Expander;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Builds the generator of a chain whose edges were too many to log. It stores the blocks of columns
 * that there is room for. Any other column is worked out from the markings whenever it is read.
 */
public final class OnTheFlyGenerator {
  /** Each is tried for every column, so many more would take too long. */
  private static final int MOST_MOVES = 1 << 16;

  private final ExploredSpace space;
  private final Workers workers;
  private final Cancellation cancellation;
  private final double[] exitRates;
  private final AtomicLong entries = new AtomicLong();
  private final DisplacementSet.Move[] moves;

  /** A thread's own variable would keep the markings alive for as long as the thread. */
  private final Map<Thread, PredecessorFinder> byThread = new ConcurrentHashMap<>();

  private int storedBlocks;

  /** Expands every state once more, for the exit rates and the moves. */
  public OnTheFlyGenerator(ExploredSpace space, Workers workers, Cancellation cancellation) {
    this.space = space;
    this.workers = workers;
    this.cancellation = cancellation;
    exitRates = new double[space.size()];
    DisplacementSet[] found = new DisplacementSet[workers.count()];
    AtomicInteger next = new AtomicInteger();
    workers.run(found.length, lane -> found[lane] = survey(next));
    Arrays.stream(found).skip(1).forEach(found[0]::addAll);
    moves = found[0].toArray();
  }

  private DisplacementSet survey(AtomicInteger next) {
    DisplacementSet found = new DisplacementSet(space.packedNet);
    int rows = BatchExpander.MOST_ROWS;
    BatchExpander expander = new BatchExpander(space.packedNet, false, rows, cancellation);
    for (int from = next.getAndAdd(rows); from < space.size(); from = next.getAndAdd(rows)) {
      cancellation.check();
      int to = Math.min(space.size(), from + rows);
      expander.clear();
      for (int state = from; state < to; state++) {
        expander.load(space.table, state);
      }
      expander.sift();
      long count = 0;
      for (int state = from; state < to; state++) {
        expander.successors.count = 0;
        expander.expand(state - from);
        count += survey(state, expander.successors, found);
      }
      entries.addAndGet(count);
      if (found.size() > MOST_MOVES) {
        throw new AnalysisException(
            AnalysisException.Reason.TOO_LARGE,
            "the generator does not fit in the memory, and the firings change the markings in too"
                + " many ways for it to be recomputed",
            MemoryEstimate.advice(MemoryEstimate.toStore(space)));
      }
    }
    return found;
  }

  private int survey(int state, SuccessorList next, DisplacementSet found) {
    MarkingTable table = space.table;
    double exitRate = 0;
    int count = 0;
    for (int i = 0; i < next.count; i++) {
      int at = i * next.words;
      if (table.difference(state, next.markings, at) != 0) {
        found.add(next.transitions[i], table.page(state), table.offset(state), next.markings, at);
        exitRate += next.storedRate(i);
        count++;
      }
    }
    exitRates[state] = GeneratorRows.finite(exitRate);
    return count;
  }

  /** Stores blocks of columns, one for each thread at a time, while there is room for more. */
  public Generator generator(BooleanSupplier hasRoom) {
    Generator.@Nullable Columns[] blocks =
        new Generator.Columns[SparseGenerator.blocks(space.size())];
    while (storedBlocks < blocks.length && hasRoom.getAsBoolean()) {
      cancellation.check();
      int first = storedBlocks;
      storedBlocks = Math.min(blocks.length, first + workers.count());
      workers.run(
          storedBlocks - first,
          task -> {
            int from = (first + task) * BLOCK_STATES;
            int to = Math.min(space.size(), from + BLOCK_STATES);
            blocks[first + task] = columns(from, to).compressed();
          });
    }
    SparseGenerator generator =
        SparseGenerator.inPart(
            blocks, state -> columns(state, state + 1), exitRates, entries.get());
    Optional<PilotWalk> pilot = walk();
    return pilot.isPresent() ? generator.with(pilot.get()) : generator;
  }

  /** The share of the states whose columns are not stored. */
  public double recomputedShare() {
    return Math.max(0, 1 - (double) storedBlocks * BLOCK_STATES / space.size());
  }

  private WideColumns columns(int from, int to) {
    PredecessorFinder mine = byThread.get(Thread.currentThread());
    if (mine == null) {
      mine = new PredecessorFinder(space, moves, cancellation);
      byThread.put(Thread.currentThread(), mine);
    }
    return mine.columns(from, to);
  }

  private Optional<PilotWalk> walk() {
    Expander expander = new Expander(space.packedNet, cancellation);
    SuccessorList next = expander.successors;
    return PilotWalk.on(
        space.size(),
        (state, uniform) -> {
          next.count = 0;
          expander.expand(space.table, state, Expander.Observer.NONE);
          int chosen = -1;
          double left = uniform * exitRates[state];
          for (int i = 0; i < next.count && left >= 0; i++) {
            if (space.table.difference(state, next.markings, i * next.words) != 0) {
              chosen = i;
              left -= next.storedRate(i);
            }
          }
          return chosen < 0
              ? PilotWalk.STUCK
              : space.table.find(next.markings, chosen * next.words);
        });
  }
}
