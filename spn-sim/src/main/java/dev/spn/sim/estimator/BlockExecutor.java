package dev.spn.sim.estimator;

import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.service.Context;
import dev.spn.api.service.Dispatcher;
import dev.spn.api.service.Progress;
import dev.spn.api.service.Simulator;
import dev.spn.api.service.Workers;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.path.SamplePathFactory;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs replications in blocks, on the threads of this machine or on a cluster. The blocks' bounds
 * follow from counts alone, and their results are merged in order, so that neither a digit nor an
 * error depends on the number of threads or machines.
 */
public final class BlockExecutor {
  private static final int MIN_BLOCKS = 64;
  private static final double EVENTS_PER_BLOCK = 2e6;

  /** A remote task then takes some seconds, beside which its start costs little. */
  private static final int MAX_BLOCKS_PER_TASK = 32;

  private static final int TASKS_PER_SLOT = 4;
  private static final int MAX_TASKS_PER_DISPATCH = 4096;

  /** A path makes so many cancellation checks in about four million events. */
  private static final long MAX_CHECKS_PER_BLOCK_OF_A_VARIANT = 500;

  private final Net net;
  private final Context services;
  private final TimeLimit timeLimit;
  private final boolean isVariant;
  private final Workers workers;
  private final Dispatcher dispatcher;
  private final Thread caller = Thread.currentThread();
  private final AtomicLong firings = new AtomicLong();
  private final AtomicLong draws = new AtomicLong();
  private boolean usedCluster;
  private String status = "";
  private volatile @Nullable String suspectedLoop;

  /**
   * Simulates a range of replications on one path.
   *
   * @param <T> the statistics of a block
   */
  @FunctionalInterface
  public interface Block<T> {
    /** Returns the statistics of the replications from {@code from} to {@code to - 1}. */
    T simulate(SamplePath path, long from, long to);
  }

  /**
   * Blocks that may run on another machine.
   *
   * @param queries what is estimated
   * @param paths makes the paths on this machine
   * @param block simulates them on this machine
   * @param remote makes the same job on another machine; null if the job must run here
   * @param <T> the statistics of a block
   */
  public record Job<T extends Serializable>(
      List<Query> queries,
      SamplePathFactory paths,
      Block<T> block,
      @Nullable RemoteJobFactory<T> remote) {}

  /** The statistics of a block, and the firings and random numbers that it took. */
  record Outcome<T>(T statistics, long firings, long draws) implements Serializable {}

  /** Unwinds a block whose result is no longer wanted. */
  private static final class BlockAbandoned extends RuntimeException {
    BlockAbandoned() {
      super(null, null, false, false);
    }
  }

  BlockExecutor(Net net, Context services, TimeLimit timeLimit, boolean isVariant) {
    this.net = net;
    this.services = services;
    this.timeLimit = timeLimit;
    this.isVariant = isVariant;
    workers = services.service(Workers.class);
    dispatcher = services.service(Dispatcher.class);
  }

  /**
   * Runs {@code count} replications from number {@code first} on this machine's threads, and passes
   * each block's statistics to {@code results}, in order. At the time limit it returns, having
   * passed those before the first unfinished block. A block that throws ends all later ones.
   *
   * @param eventsEach the expected events of one replication; infinity puts each in its own block
   */
  public <T> void run(
      SamplePathFactory paths,
      long first,
      long count,
      double eventsEach,
      Block<T> block,
      Consumer<T> results) {
    runUntil(() -> false, paths, first, count, eventsEach, block, results);
  }

  /** The same, on the run's cluster if it has one and the work is worth sending. */
  public <T extends Serializable> void run(
      Job<T> job, long first, long count, double eventsEach, Consumer<T> results) {
    RemoteJobFactory<T> remote = job.remote();
    if (remote == null
        || isVariant
        || (double) count * eventsEach < EVENTS_PER_BLOCK
        || dispatcher.slots() == 0) {
      run(job.paths(), first, count, eventsEach, job.block(), results);
      return;
    }
    usedCluster = true;
    long size = blockSize(count, eventsEach);
    long evenShare = count / size / ((long) TASKS_PER_SLOT * dispatcher.slots());
    long perTask = size * Math.max(1, Math.min(MAX_BLOCKS_PER_TASK, evenShare));
    long end = first + count;
    List<String> queries = job.queries().stream().map(Query::toString).toList();
    Deque<RemoteTask<T>> pending = new ArrayDeque<>();
    try {
      for (long from = first; from < end; from += perTask) {
        pending.add(new RemoteTask<>(remote, queries, from, Math.min(end, from + perTask), size));
        if (pending.size() == MAX_TASKS_PER_DISPATCH || from + perTask >= end) {
          dispatcher.send(
              Simulator.SOLVER,
              net,
              pending.stream().map(RemoteTask::toBytes).toList(),
              reply -> receive(job, pending.remove(), reply, results),
              () -> checkCancellation(false));
        }
      }
    } catch (BlockAbandoned e) {
      timeLimit.expire();
    }
  }

  /**
   * Like the local {@code run}, but drops the remaining blocks as soon as {@code isEnough} holds
   * after a block's statistics were passed on. It must hold only where those blocks would not
   * throw, since whether they have begun depends on the threads.
   */
  public <T> void runUntil(
      BooleanSupplier isEnough,
      SamplePathFactory paths,
      long first,
      long count,
      double eventsEach,
      Block<T> block,
      Consumer<T> results) {
    long size = blockSize(count, eventsEach);
    OrderedMerger<T> merger = new OrderedMerger<>(results, isEnough);
    workers.run(
        (int) ((count + size - 1) / size),
        index -> {
          if (merger.isDropped(index)) {
            return;
          }
          long from = first + index * size;
          long to = Math.min(first + count, from + size);
          try {
            merger.accept(index, runHere(paths, block, from, to, () -> merger.isDropped(index)));
          } catch (RuntimeException e) {
            merger.dropAfter(index);
            if (!(e instanceof BlockAbandoned)) {
              throw e;
            }
          }
        });
  }

  /** Merges a remote task's blocks. One that failed there is run again here, for its error. */
  private <T extends Serializable> void receive(
      Job<T> job, RemoteTask<T> task, byte[] reply, Consumer<T> results) {
    Iterator<Outcome<T>> outcomes = task.readReply(reply).iterator();
    for (long from = task.from(); from < task.to(); from += task.blockSize()) {
      long to = Math.min(task.to(), from + task.blockSize());
      merge(
          outcomes.hasNext()
              ? outcomes.next()
              : runHere(job.paths(), job.block(), from, to, () -> false),
          results);
    }
  }

  private static long blockSize(long count, double eventsEach) {
    return Math.max(
        1 + count / Integer.MAX_VALUE,
        (long) Math.min((double) count / MIN_BLOCKS, EVENTS_PER_BLOCK / eventsEach));
  }

  /** Runs one block in the calling thread. */
  <T> Outcome<T> runHere(
      SamplePathFactory paths, Block<T> block, long from, long to, BooleanSupplier isDropped) {
    AtomicLong checks = new AtomicLong();
    SamplePath path =
        paths.newPath(
            () -> {
              if (isVariant && checks.incrementAndGet() > MAX_CHECKS_PER_BLOCK_OF_A_VARIANT) {
                timeLimit.expire();
              }
              checkCancellation(isDropped.getAsBoolean());
            });
    try {
      T statistics = block.simulate(path, from, to);
      return new Outcome<>(statistics, path.firings(), path.totalDraws());
    } catch (BlockAbandoned e) {
      path.suspectedZeroTimeLoop().ifPresent(loop -> suspectedLoop = loop);
      throw e;
    }
  }

  private <T> void merge(Outcome<T> outcome, Consumer<T> results) {
    firings.addAndGet(outcome.firings());
    draws.addAndGet(outcome.draws());
    results.accept(outcome.statistics());
  }

  /** Holds each finished block back until all earlier ones have been merged. */
  private final class OrderedMerger<T> {
    private final Consumer<T> results;
    private final BooleanSupplier isEnough;
    private final Map<Integer, Outcome<T>> waiting = new HashMap<>();
    private final AtomicInteger lastWanted = new AtomicInteger(Integer.MAX_VALUE);
    private int next;

    OrderedMerger(Consumer<T> results, BooleanSupplier isEnough) {
      this.results = results;
      this.isEnough = isEnough;
    }

    synchronized void accept(int index, Outcome<T> outcome) {
      waiting.put(index, outcome);
      for (; waiting.containsKey(next) && !isDropped(next); next++) {
        merge(Objects.requireNonNull(waiting.remove(next)), results);
        if (isEnough.getAsBoolean()) {
          dropAfter(next);
        }
      }
    }

    void dropAfter(int index) {
      lastWanted.accumulateAndGet(index, Math::min);
    }

    boolean isDropped(int index) {
      return index > lastWanted.get();
    }
  }

  /** Ends the current block if it is dropped or the time is up, and otherwise reports progress. */
  private void checkCancellation(boolean isDropped) {
    if (timeLimit.check() || isDropped) {
      throw new BlockAbandoned();
    }
    if (Thread.currentThread().equals(caller)) {
      services
          .service(Progress.class)
          .report(
              () -> String.format(Locale.ROOT, "simulating: %,d firings%s", firings.get(), status));
    }
  }

  /**
   * The advice for a run whose time was up too soon. It is the usual one, unless the limit came in
   * the middle of what looks like a zero-time loop, before that was certain.
   */
  public String adviceOnTimeLimit(String usual) {
    return suspectedLoop == null
        ? usual
        : suspectedLoop
            + "; if that is a zero-time loop, give one of them a delay above 0, and else "
            + usual;
  }

  /** Sets the text that follows the count of firings in the line of progress. */
  public void setStatus(String text) {
    status = text;
  }

  /** Whether any block was sent to another machine. */
  public boolean usedCluster() {
    return usedCluster;
  }

  /** The firings of all merged blocks. */
  public long firings() {
    return firings.get();
  }

  /** The random numbers that all merged blocks drew. */
  public long draws() {
    return draws.get();
  }
}
