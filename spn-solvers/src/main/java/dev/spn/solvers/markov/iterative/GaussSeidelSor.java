package dev.spn.solvers.markov.iterative;

import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.NarrowColumns;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Relaxed Gauss-Seidel sweeps over the balance equations. Breadth-first order often has long runs
 * of states with no rate between them; threads share such a run, and get the digits of a single
 * thread.
 */
public final class GaussSeidelSor {
  /** Fewer states than this are not worth handing to another thread. */
  private static final int LEAST_TASK = 1024;

  /** With several each, a thread that is held up does not hold up the others. */
  private static final int TASKS_A_THREAD = 4;

  private static final int LEAST_SHARED = 64 * LEAST_TASK;

  private final Generator chain;
  final Workers workers;

  /** Pairs of the first state and the end of each run that is long enough to share. */
  private final int[] runs;

  GaussSeidelSor(Generator chain, Workers workers) {
    this.chain = chain;
    this.workers = workers;
    long size = chain.size();
    int[][] parts = new int[workers.count() > 1 && size > LEAST_SHARED ? workers.count() : 0][];
    workers.run(
        parts.length,
        part ->
            parts[part] =
                independentRuns(
                    chain,
                    (int) (size * part / parts.length),
                    (int) (size * (part + 1) / parts.length)));
    this.runs = Stream.of(parts).flatMapToInt(IntStream::of).toArray();
  }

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
        if (state - first >= 2 * LEAST_TASK) {
          runs.add(first).add(state);
        }
        first = state;
        limit = chain.size();
      }
      limit = Math.min(limit, firstAfter);
    }
    if (to - first >= 2 * LEAST_TASK) {
      runs.add(first).add(to);
    }
    return runs.build().toArray();
  }

  public void sweep(double[] x, double relaxation) {
    int done = 0;
    for (int run = 0; run < runs.length; run += 2) {
      int first = runs[run];
      long length = (long) runs[run + 1] - first;
      int tasks = (int) Math.min((long) TASKS_A_THREAD * workers.count(), length / LEAST_TASK);
      sweep(chain, x, relaxation, done, first);
      workers.run(
          tasks,
          task ->
              sweep(
                  chain,
                  x,
                  relaxation,
                  first + (int) (length * task / tasks),
                  first + (int) (length * (task + 1) / tasks)));
      done = runs[run + 1];
    }
    sweep(chain, x, relaxation, done, chain.size());
  }

  /** Sweeps a range of states on this thread. */
  public static void sweep(Generator chain, double[] x, double relaxation, int from, int to) {
    for (int first = from; first < to; ) {
      Generator.Columns columns = chain.columns(first);
      // Short calls let the optimizing compiler replace this code early in a run.
      int end = Math.min(Math.min(to, columns.endState()), first + 256);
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

  /** The usual kind of columns has its own loop: one that has met two kinds is slower. */
  private static void sweepNarrow(
      Generator chain, NarrowColumns narrow, double[] x, double relaxation, int from, int to) {
    for (int state = from, entry = narrow.begin(from); state < to; state++) {
      double flow = 0;
      for (int end = narrow.end(state); entry < end; entry++) {
        flow += x[narrow.source(entry)] * narrow.rate(entry);
      }
      x[state] = relax(x[state], flow / chain.exitRate(state), relaxation);
    }
  }

  private static double relax(double before, double balanced, double relaxation) {
    double relaxed = balanced + (relaxation - 1) * (balanced - before);
    // Over-relaxation must not make a probability negative.
    return relaxed > 0.5 * balanced ? relaxed : 0.5 * balanced;
  }
}
