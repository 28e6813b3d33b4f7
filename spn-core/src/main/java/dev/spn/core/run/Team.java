package dev.spn.core.run;

import dev.spn.api.service.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Helper threads that spin briefly between batches before they sleep. A sweep hands over work every
 * few microseconds, which is less than it takes to wake a thread. The caller works too, and a batch
 * never waits for a helper that has not started on it.
 */
final class Team implements Workers {
  private static final long SPIN_NANOS = 200_000;

  private final int count;
  private final List<Thread> helpers = new ArrayList<>();
  private final AtomicInteger sleepers = new AtomicInteger();
  private volatile @Nullable Batch current;
  private volatile @Nullable Thread owner;

  Team(int count) {
    this.count = count;
  }

  /** Lets the calling thread hand out work. Tasks from any other thread run in that thread. */
  void open() {
    owner = Thread.currentThread();
  }

  /** Ends the helpers, and waits for them. */
  void close() {
    owner = null;
    boolean interrupted = Thread.interrupted();
    helpers.forEach(LockSupport::unpark);
    while (!helpers.isEmpty()) {
      try {
        helpers.get(helpers.size() - 1).join();
        helpers.remove(helpers.size() - 1);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public void run(int tasks, IntConsumer task) {
    if (tasks <= 1 || count == 1 || current != null || Thread.currentThread() != owner) {
      for (int i = 0; i < tasks; i++) {
        task.accept(i);
      }
      return;
    }
    Batch batch = new Batch(tasks, task);
    current = batch;
    try {
      while (helpers.size() < Math.min(count, tasks) - 1) {
        Thread helper = new Thread(this::help, "spn-worker-" + (helpers.size() + 1));
        helper.setDaemon(true);
        helpers.add(helper);
        helper.start();
      }
      if (sleepers.get() > 0) {
        helpers.forEach(LockSupport::unpark);
      }
      batch.work();
      batch.await();
    } finally {
      current = null;
    }
  }

  private void help() {
    long idleSince = System.nanoTime();
    while (owner != null) {
      Batch batch = current;
      if (batch != null && batch.hasWork()) {
        batch.work();
        idleSince = System.nanoTime();
      } else if (System.nanoTime() - idleSince < SPIN_NANOS) {
        Thread.onSpinWait();
      } else {
        sleepers.incrementAndGet();
        batch = current;
        if (batch == null || !batch.hasWork()) {
          LockSupport.park(this);
        }
        sleepers.decrementAndGet();
        idleSince = System.nanoTime();
      }
    }
  }

  private static final class Batch {
    private final int tasks;
    private final IntConsumer task;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicInteger finished = new AtomicInteger();
    private int firstFailed = Integer.MAX_VALUE;
    private volatile @Nullable Throwable failure;

    Batch(int tasks, IntConsumer task) {
      this.tasks = tasks;
      this.task = task;
    }

    boolean hasWork() {
      return next.get() < tasks;
    }

    void work() {
      for (int i = next.getAndIncrement(); i < tasks; i = next.getAndIncrement()) {
        try {
          task.accept(i);
        } catch (RuntimeException | Error e) {
          fail(i, e);
        } finally {
          finished.incrementAndGet();
        }
      }
    }

    private synchronized void fail(int index, Throwable cause) {
      if (index < firstFailed) {
        firstFailed = index;
        failure = cause;
      }
    }

    void await() {
      long start = System.nanoTime();
      while (finished.get() < tasks) {
        if (System.nanoTime() - start < SPIN_NANOS) {
          Thread.onSpinWait();
        } else {
          LockSupport.parkNanos(SPIN_NANOS / 10);
        }
      }
      Throwable cause = failure;
      if (cause instanceof Error error) {
        throw error;
      }
      if (cause != null) {
        throw (RuntimeException) cause;
      }
    }
  }
}
