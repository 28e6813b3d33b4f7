package dev.spn.solvers.markov.iterative;

import dev.spn.api.service.Workers;
import java.util.function.IntConsumer;

/**
 * Keeps a short iteration on the calling thread. Until the JVM has optimized a loop, the loop
 * counts its own steps in memory that all threads share, and two threads take longer than one.
 */
final class DeferredWorkers implements Workers {
  /** The threads join once the sweeps are to read this many rates: some 0.1 s of work. */
  private static final double MIN_SHARED_WORK = 6e7;

  /** Hardly any iteration takes fewer sweeps. */
  private static final int LEAST_SWEEPS = 20;

  private final Workers workers;
  private final long entries;
  private long sweeps = LEAST_SWEEPS;

  /** For a chain with so many rates. */
  DeferredWorkers(Workers workers, long entries) {
    this.workers = workers;
    this.entries = entries;
  }

  /** Counts work of about so many sweeps. */
  void addSweeps(long count) {
    sweeps += count;
  }

  /** Counts the work of an earlier iteration, which ran the same code. */
  void continueFrom(DeferredWorkers earlier) {
    sweeps = Math.max(sweeps, earlier.sweeps);
  }

  private boolean isShared() {
    return (double) sweeps * entries >= MIN_SHARED_WORK;
  }

  @Override
  public int count() {
    return isShared() ? workers.count() : 1;
  }

  @Override
  public void run(int tasks, IntConsumer task) {
    if (isShared()) {
      workers.run(tasks, task);
      return;
    }
    for (int i = 0; i < tasks; i++) {
      task.accept(i);
    }
  }
}
