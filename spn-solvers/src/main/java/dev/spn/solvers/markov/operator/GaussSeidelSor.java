package dev.spn.solvers.markov.operator;

import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.NarrowColumns;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gauss-Seidel sweeps with successive over-relaxation (SOR) over the balance equations of a sparse
 * chain, in the order of its states. Breadth-first order often has long runs of states with no rate
 * between them. Threads share such a run, and get the digits of a single thread.
 *
 * <p>The inner loop is bound by its instructions, with two checked array reads an entry, and not by
 * the memory. These variants do not pay on the kanban, manufacturing and fms nets:
 *
 * <ul>
 *   <li>Columns sorted by length gain nothing. A loop unrolled for each length is a quarter quicker
 *       on one net and a third slower on another.
 *   <li>Tiles of jagged diagonals take 1.3 to 1.7 times as long, and gathers over four columns with
 *       the Vector API 0.94 to 1.13 times.
 *   <li>Two sweeps at once, one trailing the other, gain nothing over a whole solution.
 * </ul>
 */
public final class GaussSeidelSor implements GeneratorOperator.BalanceSweep {
  /** Fewer states than this are not worth handing to another thread. */
  private static final int MIN_STATES_PER_TASK = 1024;

  static final int MIN_SHARED_STATES = 2 * MIN_STATES_PER_TASK;

  /** With several tasks each, a thread that is held up does not hold up the others. */
  private static final int TASKS_PER_THREAD = 4;

  private static final int MIN_PARALLEL_SIZE = 64 * MIN_STATES_PER_TASK;

  /** The JVM optimizes a method that is called often sooner than one long loop. */
  private static final int STATES_PER_CALL = 256;

  private final Generator chain;
  private final Workers workers;

  /**
   * Pairs of the first state and the end of each run that is long enough to share. They are found
   * when a sweep first has several threads.
   */
  private int @Nullable [] runs;

  /** The work on a range of states. */
  @FunctionalInterface
  interface RangeTask {
    void run(int from, int to);
  }

  GaussSeidelSor(Generator chain, Workers workers) {
    this.chain = chain;
    this.workers = workers;
  }

  private int[] runs() {
    long size = chain.size();
    if (runs == null && workers.count() > 1 && size > MIN_PARALLEL_SIZE) {
      int[][] parts = new int[workers.count()][];
      workers.run(
          parts.length,
          part ->
              parts[part] =
                  independentRuns(
                      chain,
                      (int) (size * part / parts.length),
                      (int) (size * (part + 1) / parts.length)));
      runs = Stream.of(parts).flatMapToInt(IntStream::of).toArray();
    }
    return runs == null ? new int[0] : runs;
  }

  /** Finds, in a range, the long runs of consecutive states with no rate between any two. */
  private static int[] independentRuns(Generator chain, int from, int to) {
    IntStream.Builder runs = IntStream.builder();
    int first = from;
    int limit = chain.size();
    for (int state = from; state < to; state++) {
      Generator.Columns columns = chain.columns(state);
      int lastBefore = -1;
      int firstAfter = chain.size();
      for (int entry = columns.begin(state), end = columns.end(state); entry < end; entry++) {
        int source = columns.source(entry);
        lastBefore = source < state ? Math.max(lastBefore, source) : lastBefore;
        firstAfter = source > state ? Math.min(firstAfter, source) : firstAfter;
      }
      if (lastBefore >= first || state == limit) {
        if (state - first >= MIN_SHARED_STATES) {
          runs.add(first).add(state);
        }
        first = state;
        limit = chain.size();
      }
      limit = Math.min(limit, firstAfter);
    }
    if (to - first >= MIN_SHARED_STATES) {
      runs.add(first).add(to);
    }
    return runs.build().toArray();
  }

  @Override
  public void sweep(double[] x, double relaxation) {
    int[] shared = runs();
    int done = 0;
    for (int run = 0; run < shared.length; run += 2) {
      sweep(chain, x, relaxation, done, shared[run]);
      done = shared[run + 1];
      share(shared[run], done, workers, (from, to) -> sweep(chain, x, relaxation, from, to));
    }
    sweep(chain, x, relaxation, done, chain.size());
  }

  /** Splits a range of at least {@link #MIN_SHARED_STATES} among the threads. */
  static void share(int from, int to, Workers workers, RangeTask work) {
    long length = (long) to - from;
    int tasks =
        (int) Math.min((long) TASKS_PER_THREAD * workers.count(), length / MIN_STATES_PER_TASK);
    workers.run(
        tasks,
        task ->
            work.run(
                from + (int) (length * task / tasks), from + (int) (length * (task + 1) / tasks)));
  }

  /** One sweep on the calling thread, which needs no preparation. */
  public static void sweep(Generator chain, double[] x, double relaxation) {
    sweep(chain, x, relaxation, 0, chain.size());
  }

  private static void sweep(Generator chain, double[] x, double relaxation, int from, int to) {
    for (int first = from; first < to; ) {
      Generator.Columns columns = chain.columns(first);

      int end = Math.min(Math.min(to, columns.endState()), first + STATES_PER_CALL);
      if (columns instanceof NarrowColumns narrow) {
        sweepNarrow(chain, narrow, x, relaxation, first, end);
      } else {
        sweepColumns(chain, columns, x, relaxation, first, end);
      }
      first = end;
    }
  }

  private static void sweepColumns(
      Generator chain, Generator.Columns columns, double[] x, double relaxation, int from, int to) {
    int entry = columns.begin(from);
    for (int state = from; state < to; state++) {
      double inflow = 0;
      for (int end = columns.end(state); entry < end; entry++) {
        inflow += x[columns.source(entry)] * columns.rate(entry);
      }
      x[state] = relax(x[state], inflow / chain.exitRate(state), relaxation);
    }
  }

  /**
   * The same loop for the usual kind of columns: the JVM makes slower code for a loop that has seen
   * two kinds.
   */
  private static void sweepNarrow(
      Generator chain, NarrowColumns narrow, double[] x, double relaxation, int from, int to) {
    for (int state = from, entry = narrow.begin(from); state < to; state++) {
      double inflow = 0;
      for (int end = narrow.end(state); entry < end; entry++) {
        inflow += x[narrow.source(entry)] * narrow.rate(entry);
      }
      x[state] = relax(x[state], inflow / chain.exitRate(state), relaxation);
    }
  }

  /**
   * The new probability of a state in a sweep.
   *
   * @param before its probability so far
   * @param balanced its inflow over its exit rate
   * @param relaxation 1 for plain Gauss-Seidel, and more to go past the balanced value
   */
  public static double relax(double before, double balanced, double relaxation) {
    double relaxed = balanced + (relaxation - 1) * (balanced - before);
    // Over-relaxation must not make a probability negative.
    return relaxed > 0.5 * balanced ? relaxed : 0.5 * balanced;
  }
}
