package dev.spn.sim.estimator;

import dev.spn.api.net.Net;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.Dispatcher;
import dev.spn.api.service.Journal;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.service.Options;
import dev.spn.api.service.Progress;
import dev.spn.api.service.Simulator;
import dev.spn.api.service.Workers;
import dev.spn.api.source.Names;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.firing.TieBreaking;
import dev.spn.sim.hybrid.OdeSystem;
import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.path.SamplePathFactory;
import dev.spn.sim.random.GeneratorKind;
import dev.spn.sim.reachability.BoundedReachability;
import dev.spn.sim.statistics.ConfidenceIntervals;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the campaigns of one experiment share. */
public final class SimulationContext {
  /** The limit where the user sets none. */
  public static final Duration DEFAULT_TIME = Duration.ofSeconds(60);

  /** The name of the solver for rare events. */
  public static final String RARE_EVENT = "rare-event";

  /**
   * A point of a sweep may overrun its share by this, or tiny shares would leave all with nothing.
   */
  private static final Duration TIME_FOR_FIRST_ESTIMATES = Duration.ofSeconds(1);

  private static final int FEWEST_BLOCKS = 64;
  private static final double EVENTS_A_BLOCK = 2e6;

  /** A task takes some seconds, beside which its start costs little. */
  private static final int MOST_BLOCKS_A_TASK = 32;

  /** About four million events. */
  private static final long PULSES_A_BLOCK_OF_A_VARIANT = 500;

  private static final int TASKS_A_SLOT = 4;
  private static final int MOST_TASKS_A_WAVE = 4096;

  public final CompiledNet compiled;
  public final Net net;
  public final Options options;
  public final GeneratorKind algorithm;
  public final ConfidenceIntervals confidence;

  /** The share by which integration may put an observation off. */
  public final double noise;

  private final Context context;
  private final Workers workers;
  private final Dispatcher dispatcher;
  private final Cancellation cancellation;
  private final Thread caller = Thread.currentThread();
  private final long start;
  private final boolean isVariant;
  private final AtomicLong firings = new AtomicLong();
  private final AtomicLong draws = new AtomicLong();
  private volatile boolean outOfTime;
  private volatile boolean hasEstimates;
  private boolean wasAbroad;
  private TieBreaking ties = TieBreaking.ranked();
  private String status = "";
  private @Nullable BoundedReachability outlook;

  /** Plays some replications on a path, and gives what they showed. */
  @FunctionalInterface
  public interface Block<T> {
    /** Those from {@code from}, up to but not including {@code to}. */
    T play(SamplePath path, long from, long to);
  }

  /**
   * A campaign's way to play blocks.
   *
   * @param problems what the engine watches
   * @param engine makes the paths here
   * @param block plays them here
   * @param recipe makes the same block on another machine; null if what it gives cannot travel
   * @param <T> what a block gives
   */
  public record Stage<T extends Serializable>(
      List<? extends EstimationProblem> problems,
      SamplePathFactory engine,
      Block<T> block,
      @Nullable RemoteJobFactory<T> recipe) {}

  /** Ends a block that is no longer wanted. */
  private static final class Abandoned extends RuntimeException {
    Abandoned() {
      super(null, null, false, false);
    }
  }

  /** Starts the clock. */
  public SimulationContext(Net net, Context context) {
    this(net, context, context.options(), System.nanoTime(), false);
  }

  private SimulationContext(
      Net net, Context context, Options options, long start, boolean isVariant) {
    this.options = options;
    this.start = start;
    this.isVariant = isVariant;
    this.net = net;
    this.context = context;
    compiled = context.service(NetCompiler.class).compile(net);
    algorithm = GeneratorKind.of(options);
    noise =
        net.variables().stream().anyMatch(variable -> variable.equation().isPresent())
            ? 100 * OdeSystem.DEFAULT_TOLERANCE
            : 0;
    confidence = new ConfidenceIntervals(options.confidence(), noise);
    workers = context.service(Workers.class);
    dispatcher = context.service(Dispatcher.class);
    cancellation = context.service(Cancellation.class);
  }

  /**
   * A laboratory under the same time limit that settles ties otherwise. It works on this machine,
   * and its time is also up once a block is very long, since its paths may never end.
   */
  public SimulationContext variant(TieBreaking order) {
    Options.Builder fewer = options.toBuilder();
    options.replications().ifPresent(all -> fewer.replications(Math.min(all, 256 + all / 8)));
    SimulationContext variant = new SimulationContext(net, context, fewer.build(), start, true);
    variant.ties = order;
    variant.hasEstimates = hasEstimates;
    variant.outlook = outlook();
    return variant;
  }

  /** Whether it is a {@link #variant}, whose results only serve a comparison. */
  public boolean isVariant() {
    return isVariant;
  }

  /** Sets the ties of the engines that are made from here on. */
  public void settleTies(TieBreaking how) {
    ties = how;
  }

  /** An engine whose paths keep track of these queries. */
  public SamplePathFactory engine(List<? extends EstimationProblem> problems) {
    return new SamplePathFactory(FiringTables.of(compiled, List.copyOf(problems), ties), algorithm);
  }

  /**
   * Plays replications on all threads, and hands over each block's result in order. When the time
   * is up, it returns with those that were finished without a gap.
   *
   * @param eventsEach a guess at the cost of one, or infinity
   */
  public <T> void play(
      SamplePathFactory engine,
      long first,
      long count,
      double eventsEach,
      Block<T> block,
      Consumer<T> results) {
    long size = blockSize(count, eventsEach);
    Merger<T> merger = new Merger<>(results);
    AtomicInteger last = new AtomicInteger(Integer.MAX_VALUE);
    workers.run(
        (int) ((count + size - 1) / size),
        index -> {
          if (index > last.get()) {
            return;
          }
          try {
            long to = first + Math.min(count, (index + 1) * size);
            merger.accept(
                index, playHere(engine, block, first + index * size, to, () -> index > last.get()));
          } catch (RuntimeException e) {
            last.accumulateAndGet(index, Math::min);
            if (!(e instanceof Abandoned)) {
              throw e;
            }
          }
        });
  }

  /** The same, on the run's cluster if it has one and the work is worth sending. */
  public <T extends Serializable> void play(
      Stage<T> stage, long first, long count, double eventsEach, Consumer<T> results) {
    RemoteJobFactory<T> recipe = stage.recipe();
    if (recipe == null
        || isVariant
        || (double) count * eventsEach < EVENTS_A_BLOCK
        || dispatcher.slots() == 0) {
      play(stage.engine(), first, count, eventsEach, stage.block(), results);
      return;
    }
    wasAbroad = true;
    long size = blockSize(count, eventsEach);
    long even = count / size / ((long) TASKS_A_SLOT * dispatcher.slots());
    long span = size * Math.max(1, Math.min(MOST_BLOCKS_A_TASK, even));
    List<String> queries =
        stage.problems().stream().map(problem -> problem.query().toString()).toList();
    Deque<RemoteTask<T>> wave = new ArrayDeque<>();
    try {
      for (long from = first; from < first + count; from += span) {
        wave.add(
            new RemoteTask<>(recipe, queries, from, Math.min(first + count, from + span), size));
        if (wave.size() == MOST_TASKS_A_WAVE || from + span >= first + count) {
          dispatcher.send(
              Simulator.SOLVER,
              net,
              wave.stream().map(RemoteTask::toBytes).toList(),
              reply -> receive(stage, wave.remove(), reply, results),
              () -> pulse(false));
        }
      }
    } catch (Abandoned e) {
      outOfTime = true;
    }
  }

  private <T extends Serializable> void receive(
      Stage<T> stage, RemoteTask<T> sent, byte[] reply, Consumer<T> results) {
    Iterator<RemoteTask.Played<T>> played = sent.open(reply).iterator();
    for (long from = sent.from(); from < sent.to(); from += sent.size()) {
      long to = Math.min(sent.to(), from + sent.size());
      book(
          played.hasNext()
              ? played.next()
              : playHere(stage.engine(), stage.block(), from, to, () -> false),
          results);
    }
  }

  private static long blockSize(long count, double eventsEach) {
    return Math.max(
        1 + count / Integer.MAX_VALUE,
        (long) Math.min((double) count / FEWEST_BLOCKS, EVENTS_A_BLOCK / eventsEach));
  }

  <T> RemoteTask.Played<T> playHere(
      SamplePathFactory engine, Block<T> block, long from, long to, BooleanSupplier unwanted) {
    AtomicLong pulses = new AtomicLong();
    SamplePath path =
        engine.newPath(
            () -> {
              if (isVariant && pulses.incrementAndGet() > PULSES_A_BLOCK_OF_A_VARIANT) {
                outOfTime = true;
              }
              pulse(unwanted.getAsBoolean());
            });
    T result = block.play(path, from, to);
    return new RemoteTask.Played<>(result, path.firings(), path.totalDraws());
  }

  private <T> void book(RemoteTask.Played<T> played, Consumer<T> results) {
    firings.addAndGet(played.firings());
    draws.addAndGet(played.draws());
    results.accept(played.result());
  }

  private final class Merger<T> {
    private final Consumer<T> results;
    private final Map<Integer, RemoteTask.Played<T>> waiting = new HashMap<>();
    private int next;

    Merger(Consumer<T> results) {
      this.results = results;
    }

    synchronized void accept(int index, RemoteTask.Played<T> played) {
      waiting.put(index, played);
      while (waiting.containsKey(next)) {
        book(Objects.requireNonNull(waiting.remove(next++)), results);
      }
    }
  }

  /** Looks at the clock, and says whether the time limit has come. */
  public boolean checkTime() {
    try {
      cancellation.check();
      if (cancellation.shouldConclude()
          && (hasEstimates || System.nanoTime() - start > TIME_FOR_FIRST_ESTIMATES.toNanos())) {
        outOfTime = true;
      }
    } catch (AnalysisException e) {
      outOfTime = true;
    }
    if (options.maxTime().isEmpty() && System.nanoTime() - start > DEFAULT_TIME.toNanos()) {
      outOfTime = true;
    }
    return outOfTime;
  }

  private void pulse(boolean unwanted) {
    if (checkTime() || unwanted) {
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
  public BoundedReachability outlook() {
    if (outlook == null) {
      outlook = new BoundedReachability(compiled, net.initialMarking());
    }
    return outlook;
  }

  /** Notes that each campaign has done its first round. */
  public void noteFirstEstimates() {
    hasEstimates = true;
  }

  /** Adds to the line of progress. */
  public void setStatus(String text) {
    status = text;
  }

  /** Adds a warning to the results. */
  public void warn(String warning) {
    context.warn(warning);
  }

  /** The end of a message about too few events. */
  public String adviceOnRarity() {
    return options.solver().equals(Optional.of(RARE_EVENT))
        ? ""
        : "; for a rare event, try `solve --solver " + RARE_EVENT + "`";
  }

  /** Whether the time limit had come at the last look. */
  public boolean isOutOfTime() {
    return outOfTime;
  }

  /** Whether any block was sent to another machine. */
  public boolean wasAbroad() {
    return wasAbroad;
  }

  /** The time limit, in seconds. */
  public double seconds() {
    return options.maxTime().orElse(DEFAULT_TIME).toMillis() / 1e3;
  }

  /** Tells the run of a marking that the net has in the long run. */
  public void reportRecurrent(int[] marking) {
    context.service(Journal.class).recurrent(marking);
  }

  /** The time limit, in words. */
  public String limit() {
    return (outOfTime && cancellation.shouldConclude() ? "the point's share of " : "")
        + "the limit of "
        + Names.number(seconds())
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
