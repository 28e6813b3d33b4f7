package dev.spn.sim.campaign;

import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.service.Options;
import dev.spn.api.service.Progress;
import dev.spn.api.service.Workers;
import dev.spn.api.source.Names;
import dev.spn.sim.blueprint.Blueprint;
import dev.spn.sim.engine.Engine;
import dev.spn.sim.engine.SamplePath;
import dev.spn.sim.outlook.Outlook;
import dev.spn.sim.random.Algorithm;
import dev.spn.sim.statistics.Confidence;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the campaigns of one experiment share. */
public final class Laboratory {
  /** The limit where the user sets none. */
  public static final Duration DEFAULT_TIME = Duration.ofSeconds(60);

  private static final int FEWEST_BLOCKS = 64;
  private static final double EVENTS_A_BLOCK = 2e6;

  public final CompiledNet compiled;
  public final Net net;
  public final Options options;
  public final Algorithm algorithm;
  public final Confidence confidence;

  private final Context context;
  private final Workers workers;
  private final Cancellation cancellation;
  private final Thread caller = Thread.currentThread();
  private final long start = System.nanoTime();
  private final AtomicLong firings = new AtomicLong();
  private final AtomicLong draws = new AtomicLong();
  private volatile boolean outOfTime;
  private String status = "";
  private @Nullable Outlook outlook;

  /** Plays some replications on a path, and gives what they showed. */
  @FunctionalInterface
  public interface Block<T> {
    /** Those from {@code from}, up to but not including {@code to}. */
    T play(SamplePath path, long from, long to);
  }

  /** Ends a block that is no longer wanted. */
  private static final class Abandoned extends RuntimeException {
    Abandoned() {
      super(null, null, false, false);
    }
  }

  /** Starts the clock. */
  public Laboratory(Net net, Context context) {
    this.net = net;
    this.context = context;
    compiled = context.service(NetCompiler.class).compile(net);
    options = context.options();
    algorithm = Algorithm.of(options);
    confidence = new Confidence(options.confidence());
    workers = context.service(Workers.class);
    cancellation = context.service(Cancellation.class);
  }

  /** An engine whose paths keep track of these queries. */
  public Engine engine(List<Query> queries) {
    return new Engine(Blueprint.of(compiled, queries), algorithm);
  }

  /**
   * Plays replications on all threads, and hands over each block's result in order. When the time
   * is up, it returns with those that were finished without a gap.
   *
   * @param eventsEach a guess at the cost of one, or infinity
   */
  public <T> void play(
      Engine engine,
      long first,
      long count,
      double eventsEach,
      Block<T> block,
      Consumer<T> results) {
    long size =
        Math.max(
            1 + count / Integer.MAX_VALUE,
            (long) Math.min((double) count / FEWEST_BLOCKS, EVENTS_A_BLOCK / eventsEach));
    Merger<T> merger = new Merger<>(results);
    AtomicInteger last = new AtomicInteger(Integer.MAX_VALUE);
    workers.run(
        (int) ((count + size - 1) / size),
        index -> {
          if (index > last.get()) {
            return;
          }
          try {
            SamplePath path = engine.newPath(() -> pulse(index > last.get()));
            T result =
                block.play(path, first + index * size, first + Math.min(count, (index + 1) * size));
            merger.accept(index, result, path);
          } catch (RuntimeException e) {
            last.accumulateAndGet(index, Math::min);
            if (!(e instanceof Abandoned)) {
              throw e;
            }
          }
        });
  }

  private final class Merger<T> {
    private final Consumer<T> results;
    private final Map<Integer, Runnable> waiting = new HashMap<>();
    private int next;

    Merger(Consumer<T> results) {
      this.results = results;
    }

    synchronized void accept(int index, T result, SamplePath path) {
      long fired = path.firings();
      long drawn = path.allDraws();
      waiting.put(
          index,
          () -> {
            firings.addAndGet(fired);
            draws.addAndGet(drawn);
            results.accept(result);
          });
      for (Runnable ready = waiting.remove(next); ready != null; ready = waiting.remove(++next)) {
        ready.run();
      }
    }
  }

  private void pulse(boolean unwanted) {
    try {
      cancellation.check();
    } catch (AnalysisException e) {
      outOfTime = true;
    }
    if (options.maxTime().isEmpty() && System.nanoTime() - start > DEFAULT_TIME.toNanos()) {
      outOfTime = true;
    }
    if (outOfTime || unwanted) {
      throw new Abandoned();
    }
    if (Thread.currentThread().equals(caller)) {
      context
          .service(Progress.class)
          .report(
              () -> String.format(Locale.ROOT, "simulating: %,d firings%s", firings.get(), status));
    }
  }

  /** What is ahead of the initial marking. */
  public Outlook outlook() {
    if (outlook == null) {
      outlook = new Outlook(compiled, net.initialMarking());
    }
    return outlook;
  }

  /** Adds to the line of progress. */
  public void setStatus(String text) {
    status = text;
  }

  /** Adds a warning to the results. */
  public void warn(String warning) {
    context.warn(warning);
  }

  /** Whether the time limit has come. */
  public boolean isOutOfTime() {
    return outOfTime;
  }

  /** The time limit, in words. */
  public String limit() {
    return "the limit of "
        + Names.number(options.maxTime().orElse(DEFAULT_TIME).toMillis() / 1e3)
        + " s";
  }

  /** The firings of all finished blocks. */
  public long firings() {
    return firings.get();
  }

  /** Their random numbers. */
  public long draws() {
    return draws.get();
  }
}
