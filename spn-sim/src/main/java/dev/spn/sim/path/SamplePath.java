package dev.spn.sim.path;

import dev.spn.api.net.Query;
import dev.spn.api.net.Variable;
import dev.spn.sim.bytecode.CompiledTasks;
import dev.spn.sim.bytecode.GillespieKernel;
import dev.spn.sim.bytecode.KernelState;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.time.DoubleDoubleTime;
import dev.spn.sim.time.EventQueue;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One sample path of a net: a discrete-event simulation for one thread. It advances the time to the
 * next event and fires it. Exponential transitions race by Gillespie's direct method, and the other
 * timed ones have deadlines in an event queue. Long runs of small exponential nets are handed to
 * the {@link GillespieKernel}. In other long runs, {@link CompiledTasks} do the work after each
 * firing.
 */
public final class SamplePath {
  /** A result of {@link #next}: the horizon is reached, and all that is due there has fired. */
  public static final int HORIZON = -1;

  /** A result of {@link #next}: the horizon is infinite, and nothing will ever happen again. */
  public static final int DEAD = -2;

  /** A result of {@link #next}: every condition has failed, and no query looks past that. */
  public static final int FAILED = -3;

  /** A result of {@link #next}: no transition is to fire yet, so call it again. */
  public static final int IDLE = -4;

  private static final int EVENTS_PER_CHECK = 1 << 13;

  /** Telling the factory of interpreted events takes a lock, so fewer than these are held back. */
  private static final int MIN_EVENTS_REPORTED = 512;

  /**
   * Entering and leaving the kernel makes the whole net stale, so it pays only on a path that has
   * gone this many events without reaching the horizon.
   */
  private static final int EVENTS_BEFORE_KERNEL = 12;

  private final SamplePathFactory factory;
  private final FiringTables tables;
  private final Runnable cancellationCheck;
  private final PathState state;
  private final DoubleDoubleTime now;
  private final PathStreams streams;
  private final EnabledTransitions enabled;
  private final ClockScheduler clocks;
  private final ExponentialRace race;
  private final RewardAccumulator rewards;
  private final ZeroTimeLoopDetector loopDetector;
  private final KernelState kernelState;
  private final @Nullable ContinuousDynamics dynamics;
  private final long[] counts;

  /**
   * Whether {@link #fireOrdinaryEvents} applies: the net has no kernel, is discrete, and reads no
   * time.
   */
  private final boolean hasOrdinaryEvents;

  private @Nullable GillespieKernel kernel;
  private @Nullable IntConsumer observer;
  private long firings;
  private long events;
  private long nextCheck;

  /** The events that the factory has been told of, or that took no interpreting. */
  private long eventsAccountedFor;

  private long earlierDraws;

  SamplePath(SamplePathFactory factory, Runnable cancellationCheck) {
    this.factory = factory;
    this.cancellationCheck = cancellationCheck;
    tables = factory.tables();
    counts = new long[tables.rules.length];
    state = new PathState(tables);
    now = state.now;
    streams = new PathStreams(tables.net(), factory.generator);
    rewards = new RewardAccumulator(state);
    enabled = new EnabledTransitions(factory, state, streams, rewards, counts);
    clocks = enabled.clocks;
    dynamics = enabled.dynamics;
    hasOrdinaryEvents =
        !factory.hasKernel
            && dynamics == null
            && !state.readsTime
            && tables.graph.computed().allMatch(tables.graph::isOperation);
    race =
        new ExponentialRace(
            enabled.race, tables.racers, streams.shared, !factory.hasKernel && dynamics == null);
    loopDetector =
        new ZeroTimeLoopDetector(
            state, counts, dynamics == null ? List::of : dynamics.thresholds::atTheirLevels);
    kernelState =
        new KernelState(
            state.marking,
            counts,
            rewards.values,
            rewards.integrals,
            rewards.failures,
            streams.shared);
  }

  /**
   * Goes to the initial marking at time 0, with the random streams of a replication. The counts of
   * firings are not cleared.
   */
  public void restart(long seed, long replication) {
    enabled.restart();
    state.restart();
    earlierDraws += streams.draws();
    streams.restart(seed, replication);
    rewards.restart();
    if (dynamics != null) {
      dynamics.restart();
    }
    loopDetector.timePassed();
    race.restart();
    events += 2 + counts.length / 2;
  }

  /** Biases the general delays that are drawn from now until the next restart. */
  public void biasDelays(DelayBias bias) {
    streams.setBias(bias);
  }

  /**
   * Has {@link #advance} call this with each transition that is about to fire; null for nothing.
   *
   * @return the observer so far
   */
  public @Nullable IntConsumer observe(@Nullable IntConsumer beforeFiring) {
    IntConsumer before = observer;
    observer = beforeFiring;
    return before;
  }

  /**
   * Fires transitions until the path ends, and returns {@link #HORIZON}, {@link #DEAD} or {@link
   * #FAILED}; or returns {@link #IDLE} after {@code maxEvents} {@linkplain #events events}.
   */
  public int advance(DoubleDoubleTime horizon, long maxEvents) {
    // A path may be too short to reach its second check, and yet be one of very many.
    if (events - eventsAccountedFor >= MIN_EVENTS_REPORTED) {
      compileIfItPays();
    }
    long end = events + Math.min(maxEvents, Long.MAX_VALUE / 2);
    long nextKernelRun =
        factory.hasKernel && observer == null ? events + EVENTS_BEFORE_KERNEL : Long.MAX_VALUE;
    while (events < end) {
      if (events >= nextKernelRun) {
        runKernel(horizon, end - events);
        nextKernelRun = events + EVENTS_BEFORE_KERNEL;
      }
      if (hasOrdinaryEvents && observer == null) {
        fireOrdinaryEvents(horizon, Math.min(end, nextCheck) - 1);
      }
      int next = next(horizon);
      if (next >= 0) {
        if (observer != null) {
          observer.accept(next);
        }
        fire(next);
      } else if (next != IDLE) {
        return next;
      }
    }
    return IDLE;
  }

  /**
   * Does what {@link #next} and {@link #fire} would, with fewer tests, until the count of events is
   * {@code end}. It stops before all that is rare: a tie of deadlines, a failure, or the horizon.
   */
  private void fireOrdinaryEvents(DoubleDoubleTime horizon, long end) {
    EventQueue queue = state.queue;
    while (events < end && !queue.isDue(now)) {
      int next;
      if (enabled.update()) {
        double due = queue.untilFirst(now);
        double left = now.until(horizon);
        if (due <= 0 || left <= 0 || !clocks.due.isEmpty() || enabled.hasFailed()) {
          return;
        }
        double wait = race.timeLeft();
        if (wait >= left && due >= left) {
          return;
        }
        next = wait < due ? finishRace(wait) : reachDeadline(due);
      } else {
        next = enabled.chooseImmediate();
      }
      events++;
      if (next >= 0) {
        fire(next);
      }
    }
  }

  /**
   * Advances the time to the next event, but not past the horizon. Returns the index of a
   * transition, which the caller must {@link #fire}, or one of the negative constants.
   */
  public int next(DoubleDoubleTime horizon) {
    if (++events >= nextCheck) {
      check();
    }
    int instant = enabled.nextAtThisInstant();
    if (instant != IDLE) {
      return instant;
    }
    double left = now.until(horizon);
    if (left <= 0) {
      return HORIZON;
    }
    double wait = race.timeLeft();
    double due = state.queue.untilFirst(now);
    double first = due <= left ? due : left;
    if (dynamics != null && wait > 0) {
      return integrateToNextEvent(dynamics, horizon, wait);
    }
    if (wait < first) {
      rewards.integrateTimeVarying(wait);
      return finishRace(wait);
    }
    if (first == Double.POSITIVE_INFINITY) {
      return DEAD;
    }
    rewards.integrateTimeVarying(first);
    if (due <= left) {
      return reachDeadline(due);
    }
    now.set(horizon);
    timePassed();
    race.elapse(left);
    return IDLE;
  }

  private int finishRace(double wait) {
    int winner = race.finish();
    now.add(wait, 0);
    timePassed();
    return winner;
  }

  private int reachDeadline(double due) {
    state.queue.jumpToFirst(now);
    timePassed();
    race.elapse(due);
    return enabled.nextAtDeadline();
  }

  private void check() {
    nextCheck = events + EVENTS_PER_CHECK;
    cancellationCheck.run();
    compileIfItPays();
  }

  private void compileIfItPays() {
    if (!isCompiled()) {
      factory.compiledAfter(events - eventsAccountedFor).ifPresent(this::use);
      eventsAccountedFor = events;
    }
  }

  /** Changes over to the compiled tasks of its net. That leaves the path as it would have been. */
  void use(CompiledTasks.Template template) {
    enabled.use(template);
  }

  boolean isCompiled() {
    return enabled.isCompiled();
  }

  /**
   * Integrates a hybrid net towards the next event. If that is the end of the race, the next call
   * picks the winner, once the rates are up to date.
   */
  private int integrateToNextEvent(
      ContinuousDynamics continuous, DoubleDoubleTime horizon, double wait) {
    double due = state.queue.untilFirst(now);
    double left = now.until(horizon);
    double passed = continuous.integrate(Math.min(wait, Math.min(due, left)));
    if (passed == Double.POSITIVE_INFINITY) {
      return DEAD;
    }
    rewards.integrateTimeVarying(passed);
    if (passed == due) {
      state.queue.jumpToFirst(now);
    } else if (passed == left) {
      now.set(horizon);
    } else {
      now.add(passed, 0);
    }
    if (passed > 0) {
      timePassed();
    }
    if (passed == wait) {
      race.setUnitDelay(0);
    } else {
      race.elapse(passed);
    }
    events += continuous.storeResults();
    return IDLE;
  }

  /** Fires the transition that {@link #next} returned. */
  public void fire(int transition) {
    enabled.moveTokens(transition);
    clocks.fired(transition);
    if (dynamics != null) {
      dynamics.fired(transition);
    }
    counts[transition]++;
    firings++;
    loopDetector.fired();
  }

  /** Brings the clocks and rewards up to date, and returns whether the marking is tangible. */
  public boolean examine() {
    return enabled.update();
  }

  /** Ends the path now, so that what was only just enabled does not count as having been. */
  public void end() {
    enabled.end();
  }

  private void timePassed() {
    enabled.timePassed();
    state.timePassed();
    loopDetector.timePassed();
  }

  private void runKernel(DoubleDoubleTime horizon, long maxEvents) {
    if (!GillespieKernel.cannotOverflow(state.marking)) {
      return;
    }
    if (kernel == null) {
      kernel = factory.kernel();
    }
    int steps = (int) Math.min(GillespieKernel.MAX_FIRINGS, maxEvents - 1);
    rewards.updateAll();
    kernelState.firingsLeft = steps;
    kernelState.time = now.until(horizon);
    kernelState.unitDelay = race.unitDelay();
    kernel.run(kernelState);
    race.setUnitDelay(kernelState.unitDelay);
    now.add(kernelState.time, 0);
    if (kernelState.time > 0) {
      enabled.timePassed();
    }
    firings += steps - kernelState.firingsLeft;
    events += steps - kernelState.firingsLeft;
    eventsAccountedFor += steps - kernelState.firingsLeft;
    rewards.skipToNow();
    state.markingReplaced();
  }

  /** Sets the register of a place, a continuous variable or a parameter, from outside the net. */
  public void set(int register, double value) {
    if (register < state.marking.length) {
      state.marking[register] = (int) value;
    }
    state.set(register, value);
    loopDetector.timePassed();
  }

  /** The path's state. Its marking must be tangible, and {@linkplain #examine examined}. */
  public Checkpoint save() {
    return clocks.save();
  }

  /** Takes up a state that any path of the same tables has saved. Its own random streams go on. */
  public void restore(Checkpoint checkpoint) {
    clocks.restore(checkpoint);
    loopDetector.timePassed();
    race.restart();
    events += 2 + counts.length / 8;
  }

  /** Whether the future depends on the marking alone, as if every clock had just started. */
  public boolean isRegenerationPoint() {
    return clocks.areFresh();
  }

  /** Adds firings that were simulated elsewhere to its totals, and checks for cancellation. */
  public void addExternalFirings(int count) {
    firings += count;
    events += count;
    eventsAccountedFor += count;
    cancellationCheck.run();
  }

  /** Forgets which transitions have fired, and which were enabled before now. */
  public void clearCounts() {
    Arrays.fill(counts, 0);
    Arrays.fill(kernelState.rateSums, 0);
    enabled.clearHistory();
  }

  /** The current time. The caller must not change it. */
  public DoubleDoubleTime now() {
    return now;
  }

  /** The current marking. The caller must not change it. */
  public int[] marking() {
    return state.marking;
  }

  /** The value of a continuous variable. */
  public double value(Variable variable) {
    return state.values[tables.graph.register(variable)];
  }

  /** Which server is about to fire, counted from the first to start; negative if any may. */
  public int firingServer(int transition) {
    return clocks.firingServer(transition);
  }

  /** The values, integrals and failures of its reward variables. */
  public RewardAccumulator rewards() {
    return rewards;
  }

  /** How often a transition has fired since the counts were cleared. */
  public long count(int transition) {
    return counts[transition];
  }

  /** The firings of a query's transitions since the counts were cleared. */
  public long count(Query query) {
    long count = 0;
    for (int i = 0; i < query.transitions().size(); i++) {
      count += counts[query.transitions().get(i).index()];
    }
    return count;
  }

  /** Whether a transition has had a chance to fire since the counts were cleared. */
  public boolean wasEnabled(int transition) {
    return enabled.wasEnabled(transition) || kernelState.rateSums[transition] > 0;
  }

  /** The firings in all its replications. */
  public long firings() {
    return firings;
  }

  /** A measure of the work in all its replications, in units of about one firing. */
  public long events() {
    return events;
  }

  /** The random numbers that all its replications have drawn. */
  public long totalDraws() {
    return earlierDraws + streams.draws();
  }

  /** Names the transitions that have fired so often at this instant that they may loop. */
  public Optional<String> suspectedZeroTimeLoop() {
    return loopDetector.suspicion();
  }

  /** Whether chance has had no effect so far, so that every replication is the same up to now. */
  public boolean isDeterministic() {
    return now.value() == 0 ? !streams.madeDiscreteChoice : streams.draws() == 0;
  }

  /** Whether nothing will ever happen again. Valid only after {@link #HORIZON}. */
  public boolean isDead() {
    return race.isEmpty() && state.queue.isEmpty() && (dynamics == null || dynamics.isAtRest());
  }

  /** Whether {@link #DEAD} was inferred from continuous variables that seem at rest, not proved. */
  public boolean isPresumedDead() {
    return dynamics != null && dynamics.integrator.isPresumed();
  }

  /** The time until the last scheduled change of a condition on the time; 0 if there is none. */
  public double untilLastCrossing() {
    return tables
        .graph
        .computed()
        .filter(state.queue::contains)
        .mapToDouble(register -> state.queue.until(register, now))
        .max()
        .orElse(0);
  }
}
