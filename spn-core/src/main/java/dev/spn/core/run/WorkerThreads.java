package dev.spn.core.run;

import dev.spn.api.service.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Helper threads that spin briefly between batches before they sleep. An iterative solver hands
 * over work every few microseconds, which is less than it takes to wake a thread. The caller works
 * too, and a batch never waits for a helper that has not started on it.
 */
final class WorkerThreads implements Workers {
  private static final long SPIN_NANOS = 200_000;

  /**
   * When the JIT compiler has optimized the first hot loops. Until then it needs {@link
   * #COMPILER_CORES} cores, and threads that share profiled code contend for its counters, so a
   * helper on one of those cores makes a run slower.
   */
  private static final long WARM_NANOS = System.nanoTime() + 400_000_000;

  private static final int COMPILER_CORES = 2;

  private final int count;
  private final @Nullable Executor executor;
  private final List<Helper> helpers = new ArrayList<>();
  private final AtomicInteger sleepers = new AtomicInteger();
  private volatile @Nullable Batch current;
  private volatile @Nullable Thread owner;

  /** With no executor, it starts threads of its own. */
  WorkerThreads(int count, @Nullable Executor executor) {
    this.count = count;
    this.executor = executor;
  }

  /** Lets the calling thread hand out work. Tasks from any other thread run in that thread. */
  void open() {
    owner = Thread.currentThread();
  }

  /** Ends the helpers, and waits for them. */
  void close() {
    owner = null;
    helpers.forEach(Helper::dismiss);
    helpers.forEach(Helper::await);
    helpers.clear();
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
        int spareCores = Runtime.getRuntime().availableProcessors() - 1 - helpers.size();
        Helper helper = new Helper(spareCores <= COMPILER_CORES);
        helpers.add(helper);
        helper.start();
      }
      if (sleepers.get() > 0) {
        helpers.forEach(Helper::wake);
      }
      batch.work();
      batch.await();
    } finally {
      current = null;
    }
  }

  /**
   * One helper thread, from its start to its dismissal. A thread that is borrowed from an executor
   * may start late, or never.
   */
  private final class Helper implements Runnable {
    private final AtomicBoolean claimed = new AtomicBoolean();
    private final Semaphore ended = new Semaphore(0);
    private final boolean yieldsToCompiler;
    private volatile @Nullable Thread thread;

    Helper(boolean yieldsToCompiler) {
      this.yieldsToCompiler = yieldsToCompiler;
    }

    void start() {
      if (executor == null) {
        Thread own = new Thread(this, "spn-worker-" + helpers.size());
        own.setDaemon(true);
        thread = own;
        own.start();
        return;
      }
      try {
        executor.execute(this);
      } catch (RejectedExecutionException e) {
        dismiss();
      }
    }

    @Override
    public void run() {
      // An executor may run a task in the thread that hands it in.
      if (Thread.currentThread() != owner && claimed.compareAndSet(false, true)) {
        try {
          thread = Thread.currentThread();
          if (yieldsToCompiler) {
            awaitWarmUp();
          }
          help();
        } finally {
          ended.release();
        }
      }
    }

    void wake() {
      LockSupport.unpark(thread);
    }

    void dismiss() {
      if (claimed.compareAndSet(false, true)) {
        ended.release();
      }
      wake();
    }

    void await() {
      ended.acquireUninterruptibly();
      Thread own = executor == null ? thread : null;
      while (own != null && own.isAlive()) {
        LockSupport.parkNanos(SPIN_NANOS / 10);
      }
    }
  }

  private void awaitWarmUp() {
    while (isWanted() && System.nanoTime() - WARM_NANOS < 0) {
      LockSupport.parkNanos(this, WARM_NANOS - System.nanoTime());
    }
  }

  private boolean isWanted() {
    return owner != null && !Thread.currentThread().isInterrupted();
  }

  private void help() {
    long idleSince = System.nanoTime();
    while (isWanted()) {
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
