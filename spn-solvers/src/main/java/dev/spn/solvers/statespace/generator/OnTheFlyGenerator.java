package dev.spn.solvers.statespace.generator;

import static dev.spn.solvers.markov.matrix.SparseGenerator.BLOCK_STATES;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.graph.PilotWalk;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.markov.matrix.WideColumns;
import dev.spn.solvers.statespace.firing.PackedNet;
import dev.spn.solvers.statespace.firing.RateRange;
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
 * Builds a generator that is partly or wholly matrix-free, for a chain whose rows do not fit in the
 * memory. It stores as many blocks of columns as there is room for. Any other column is recomputed
 * from the markings whenever it is read, with the same digits as if it were stored.
 */
public final class OnTheFlyGenerator {

  /** Every displacement is tried for every column, so more than this would take too long. */
  private static final int MAX_DISPLACEMENTS = 1 << 16;

  private final PackedNet net;
  private final MarkingTable table;
  private final String memoryAdvice;
  private final Workers workers;
  private final Cancellation cancellation;
  private final double[] exitRates;
  private final AtomicLong entries = new AtomicLong();
  private final DisplacementSet.Displacement[] displacements;

  /** Not a {@code ThreadLocal}, which would keep the markings alive for as long as the thread. */
  private final Map<Thread, PredecessorFinder> byThread = new ConcurrentHashMap<>();

  private int storedBlocks;

  /**
   * Expands every state once more, for the exit rates and the displacements.
   *
   * @param memoryAdvice what the user should do if the columns cannot be recomputed either
   */
  public OnTheFlyGenerator(
      PackedNet net,
      MarkingTable table,
      String memoryAdvice,
      Workers workers,
      Cancellation cancellation) {
    this.net = net;
    this.table = table;
    this.memoryAdvice = memoryAdvice;
    this.workers = workers;
    this.cancellation = cancellation;
    exitRates = new double[table.size()];
    DisplacementSet[] found = new DisplacementSet[workers.count()];
    AtomicInteger next = new AtomicInteger();
    workers.run(found.length, lane -> found[lane] = scanStates(next));
    Arrays.stream(found).skip(1).forEach(found[0]::addAll);
    displacements = found[0].toArray();
  }

  /** One thread's share of the expansion: it takes batches of states from a shared counter. */
  private DisplacementSet scanStates(AtomicInteger next) {
    DisplacementSet found = new DisplacementSet(net);
    int rows = BatchExpander.MAX_ROWS;
    BatchExpander expander = new BatchExpander(net, false, rows, cancellation);
    for (int from = next.getAndAdd(rows); from < table.size(); from = next.getAndAdd(rows)) {
      cancellation.check();
      int to = Math.min(table.size(), from + rows);
      expander.clear();
      for (int state = from; state < to; state++) {
        expander.load(table, state);
      }
      expander.testEnabling();
      long count = 0;
      for (int state = from; state < to; state++) {
        expander.successors().clear();
        expander.expand(state - from);
        count += recordState(state, expander.successors(), found);
      }
      entries.addAndGet(count);
      if (found.size() > MAX_DISPLACEMENTS) {
        throw new AnalysisException(
            AnalysisException.Reason.TOO_LARGE,
            "the generator does not fit in the memory, and the firings change the markings in too"
                + " many ways for it to be recomputed",
            memoryAdvice);
      }
    }
    return found;
  }

  /** Records a state's exit rate and displacements, and returns its edges other than self-loops. */
  private int recordState(int state, SuccessorList next, DisplacementSet found) {

    double exitRate = 0;
    int count = 0;
    for (int i = 0; i < next.size(); i++) {
      int at = next.offset(i);
      if (table.difference(state, next.markings(), at) != 0) {
        found.add(next.transition(i), table.page(state), table.offset(state), next.markings(), at);
        exitRate += next.edgeRate(i);
        count++;
      }
    }
    exitRates[state] = RateRange.requireFinite(exitRate);
    return count;
  }

  /**
   * The generator. It stores blocks of columns, one for each thread at a time, while there is room.
   */
  public Generator generator(BooleanSupplier hasRoom) {
    Generator.@Nullable Columns[] blocks =
        new Generator.Columns[SparseGenerator.blocks(table.size())];
    while (storedBlocks < blocks.length && hasRoom.getAsBoolean()) {
      cancellation.check();
      int first = storedBlocks;
      storedBlocks = Math.min(blocks.length, first + workers.count());
      workers.run(
          storedBlocks - first,
          task -> {
            int from = (first + task) * BLOCK_STATES;
            int to = Math.min(table.size(), from + BLOCK_STATES);
            blocks[first + task] = columns(from, to).compressed();
          });
    }
    SparseGenerator generator =
        SparseGenerator.inPart(
            blocks, state -> columns(state, state + 1), exitRates, entries.get());
    Optional<PilotWalk> pilot = pilotWalk();
    return pilot.isPresent() ? generator.with(pilot.get()) : generator;
  }

  /** The share of the states whose columns are not stored. */
  public double recomputedShare() {
    return Math.max(0, 1 - (double) storedBlocks * BLOCK_STATES / table.size());
  }

  private WideColumns columns(int from, int to) {
    PredecessorFinder finder = byThread.get(Thread.currentThread());
    if (finder == null) {
      finder = new PredecessorFinder(net, table, displacements, cancellation);
      byThread.put(Thread.currentThread(), finder);
    }
    return finder.columns(from, to);
  }

  private Optional<PilotWalk> pilotWalk() {
    Expander expander = new Expander(net, cancellation);
    SuccessorList next = expander.successors();
    return PilotWalk.on(
        table.size(),
        (state, uniform) -> {
          next.clear();
          expander.expand(table, state, Expander.Observer.NONE);
          int chosen = -1;
          double left = uniform * exitRates[state];
          for (int i = 0; i < next.size() && left >= 0; i++) {
            if (table.difference(state, next.markings(), next.offset(i)) != 0) {
              chosen = i;
              left -= next.edgeRate(i);
            }
          }
          return chosen < 0 ? PilotWalk.STUCK : table.find(next.markings(), next.offset(chosen));
        });
  }
}
