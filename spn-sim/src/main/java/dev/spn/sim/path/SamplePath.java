package dev.spn.sim.path;

import dev.spn.api.net.Query;
import dev.spn.api.net.Variable;
import dev.spn.sim.bytecode.GillespieKernel;
import dev.spn.sim.bytecode.KernelState;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.firing.PackedRuleTable;
import dev.spn.sim.firing.TransitionRule;
import dev.spn.sim.random.SumTree;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Plays a net. At each instant, crossings of the time come first, then immediate transitions, and
 * then the timed ones that are due.
 */
public final class SamplePath {
  /** From {@link #next}: the horizon is reached, and all that is due there has fired. */
  public static final int HORIZON = -1;

  /** There is no horizon, and nothing will ever happen again. */
  public static final int DEAD = -2;

  /** Every condition has failed, and the blueprint ends there. */
  public static final int FAILED = -3;

  /** Time has passed; ask again. */
  public static final int IDLE = -4;

  private static final double UNDRAWN = -1;
  private static final int EVENTS_A_PULSE = 1 << 13;

  /**
   * A burst is worth its start only where so many events have passed without reaching the horizon.
   */
  private static final int EVENTS_BEFORE_A_BURST = 12;

  private final SamplePathFactory engine;
  private final FiringTables blueprint;
  private final Runnable pulse;
  private final PackedRuleTable table;
  private final PathState state;
  private final DoubleDoubleTime now;
  private final PathStreams streams;
  private final ConflictSet immediates;
  private final ClockScheduler timers;
  private final SumTree race;
  private final RewardAccumulator meters;
  private final ZeroTimeLoopDetector loops;
  private final KernelState burst;
  private final @Nullable ContinuousDynamics continuum;
  private final long[] counts;
  private final boolean[] wasEnabled;

  /** The timed transitions that were first enabled at this instant. */
  private final BitSet newlyEnabled = new BitSet();

  private @Nullable GillespieKernel kernel;
  private @Nullable Runnable observer;
  private long firings;
  private long events;
  private long nextPulse;
  private long earlierDraws;

  /** What is left of an exponential draw of mean 1, which the race uses up at its total rate. */
  private double work;

  SamplePath(SamplePathFactory engine, Runnable pulse) {
    this.engine = engine;
    this.pulse = pulse;
    blueprint = engine.blueprint();
    TransitionRule[] rules = blueprint.rules;
    table = blueprint.table;
    counts = new long[rules.length];
    wasEnabled = new boolean[rules.length];
    state = new PathState(blueprint);
    now = state.now;
    streams = new PathStreams(blueprint.net(), engine.algorithm);
    immediates = new ConflictSet(blueprint, TransitionRule.Kind.IMMEDIATE, streams, wasEnabled);
    timers = new ClockScheduler(state, streams, wasEnabled);
    race = new SumTree(rules.length);
    meters = new RewardAccumulator(state);
    continuum =
        engine.equations == null
            ? null
            : new ContinuousDynamics(engine.equations, engine.tolerance, state, timers, meters);
    loops =
        new ZeroTimeLoopDetector(
            state, counts, continuum == null ? List::of : continuum.thresholds::atTheirLevels);
    burst =
        new KernelState(
            state.marking, counts, meters.values, meters.areas, meters.falls, streams.shared);
  }

  /** Goes to the initial marking at time 0, with the streams of a replication. Counts carry on. */
  public void restart(long seed, long replication) {
    timers.restart();
    newlyEnabled.clear();
    race.clear();
    state.restart();
    earlierDraws += streams.draws();
    streams.restart(seed, replication);
    meters.restart();
    if (continuum != null) {
      continuum.restart();
    }
    loops.timePassed();
    work = UNDRAWN;
    events += 2 + counts.length / 2;
  }

  /** Biases the general delays that are drawn from now until the next restart. */
  public void biasDelays(DelayBias bias) {
    streams.bias = bias;
  }

  /** Has {@link #advance} call this just before each firing. */
  public void observe(@Nullable Runnable beforeFiring) {
    observer = beforeFiring;
  }

  /** Runs to a horizon, or for so many events, in which case it gives {@link #IDLE}. */
  public int advance(DoubleDoubleTime horizon, long mostEvents) {
    long end = events + Math.min(mostEvents, Long.MAX_VALUE / 2);
    long nextBurst =
        engine.hasKernel && observer == null ? events + EVENTS_BEFORE_A_BURST : Long.MAX_VALUE;
    while (events < end) {
      if (events >= nextBurst) {
        runBurst(horizon, end - events);
        nextBurst = events + EVENTS_BEFORE_A_BURST;
      }
      int next = next(horizon);
      if (next >= 0) {
        if (observer != null) {
          observer.run();
        }
        fire(next);
      } else if (next != IDLE) {
        return next;
      }
    }
    return IDLE;
  }

  /** Goes on to the next event. If that is a transition, the caller must {@link #fire} it. */
  public int next(DoubleDoubleTime horizon) {
    if (++events >= nextPulse) {
      nextPulse = events + EVENTS_A_PULSE;
      pulse.run();
    }
    int instant = atThisInstant();
    if (instant != IDLE) {
      return instant;
    }
    double total = race.total();
    double left = now.until(horizon);
    if (left <= 0) {
      return HORIZON;
    }
    double wait = total > 0 ? work() / total : Double.POSITIVE_INFINITY;
    double due = state.queue.untilFirst(now);
    double first = due <= left ? due : left;
    if (continuum != null && wait > 0) {
      return flow(continuum, horizon, wait);
    }
    if (wait < first) {
      meters.flow(wait);
      now.add(wait, 0);
      timePassed();
      work = UNDRAWN;
      return race.pick(streams.shared.nextDouble());
    }
    if (first == Double.POSITIVE_INFINITY) {
      return DEAD;
    }
    meters.flow(first);
    if (due <= left) {
      state.queue.jumpToFirst(now);
    } else {
      now.set(horizon);
    }
    timePassed();
    work = total > 0 ? Math.max(0, work - total * first) : work;
    return due <= left ? expire() : IDLE;
  }

  /** Integrates towards the next event. The race's winner is picked only once all is up to date. */
  private int flow(ContinuousDynamics flowing, DoubleDoubleTime horizon, double wait) {
    double due = state.queue.untilFirst(now);
    double left = now.until(horizon);
    double passed = flowing.integrate(Math.min(wait, Math.min(due, left)));
    if (passed == Double.POSITIVE_INFINITY) {
      return DEAD;
    }
    meters.flow(passed);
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
    work = passed == wait ? 0 : race.total() > 0 ? Math.max(0, work - race.total() * passed) : work;
    events += flowing.arrive();
    return IDLE;
  }

  /**
   * Takes the first deadline. Most are alone at their instant, and then there is nothing to choose.
   */
  private int expire() {
    int transition = poll();
    return transition >= 0
            && !state.readsClock
            && !state.queue.isDue(now)
            && timers.isUnopposed(transition)
        ? transition
        : IDLE;
  }

  /** The transition whose delay is over, or {@link #IDLE} for a crossing. */
  private int poll() {
    int slot = state.queue.first();
    int transition = IDLE;
    if (slot >= blueprint.anyMarking) {
      transition = timers.finish(slot);
    } else {
      state.pending.add(slot);
    }
    state.queue.remove(slot);
    return transition;
  }

  /** Fires what {@link #next} gave. */
  public void fire(int transition) {
    state.apply(transition);
    timers.fired(transition);
    if (continuum != null) {
      continuum.fired(transition);
    }
    counts[transition]++;
    firings++;
    loops.fired();
  }

  /** Does the work that is pending, and says whether the marking is tangible. */
  public boolean examine() {
    do {
      examineBelow(blueprint.tangible);
      if (!immediates.isEmpty()) {
        return false;
      }
    } while (continuum != null && continuum.orient());
    examineBelow(Integer.MAX_VALUE);
    if (!(race.total() < Double.POSITIVE_INFINITY)) {
      throw PathErrors.fault(state);
    }
    return true;
  }

  private int atThisInstant() {
    while (true) {
      while (state.queue.isDue(now)) {
        poll();
      }
      if (!examine()) {
        return choose(immediates);
      }
      if (meters.haveEnded()) {
        newlyEnabled.stream().forEach(t -> wasEnabled[t] = counts[t] > 0);
        return FAILED;
      }
      if (!state.queue.isDue(now)) {
        if (!timers.due.isEmpty()) {
          return choose(timers.due);
        }
        if (!(continuum != null && continuum.thresholds.close()) && !state.signals.isClosing()) {
          return IDLE;
        }
        state.signals.close(state.pending::add);
      }
    }
  }

  private void examineBelow(int limit) {
    Worklist pending = state.pending;
    for (int task = pending.poll(limit); task != Worklist.EMPTY; task = pending.poll(limit)) {
      if (task < blueprint.anyMarking) {
        state.refresh(task);
      } else if (task < blueprint.tangible) {
        examineInAnyMarking(task - blueprint.anyMarking);
      } else if (task < blueprint.readings) {
        examineInTangibleMarking(task - blueprint.tangible);
      } else {
        meters.read(task - blueprint.readings);
      }
    }
  }

  private void examineInAnyMarking(int transition) {
    if (table.is(transition, TransitionRule.Kind.IMMEDIATE)) {
      immediates.set(transition, table.intensity(transition, state.marking, state.values));
    } else {
      timers.shrink(transition);
    }
  }

  private void examineInTangibleMarking(int transition) {
    boolean before = wasEnabled[transition];
    if (table.is(transition, TransitionRule.Kind.RACED)) {
      double rate = table.intensity(transition, state.marking, state.values);
      if (rate != race.get(transition)) {
        race.set(transition, rate);
        wasEnabled[transition] = true;
      }
    } else {
      wasEnabled[transition] |= timers.settle(transition);
    }
    if (!before && wasEnabled[transition]) {
      newlyEnabled.set(transition);
    }
  }

  private int choose(ConflictSet choices) {
    int transition = choices.choose();
    if (transition == TransitionRule.FAULT) {
      throw PathErrors.fault(state);
    }
    return transition;
  }

  private double work() {
    if (work == UNDRAWN) {
      work = streams.shared.nextExponential();
    }
    return work;
  }

  private void timePassed() {
    newlyEnabled.clear();
    state.timePassed();
    loops.timePassed();
  }

  private void runBurst(DoubleDoubleTime horizon, long mostEvents) {
    if (!GillespieKernel.isSafe(state.marking)) {
      return;
    }
    if (kernel == null) {
      kernel = engine.kernel();
    }
    int steps = (int) Math.min(GillespieKernel.MOST_STEPS, mostEvents - 1);
    meters.updateAll();
    burst.steps = steps;
    burst.time = now.until(horizon);
    burst.work = work();
    kernel.run(burst);
    work = burst.work;
    now.add(burst.time, 0);
    if (burst.time > 0) {
      newlyEnabled.clear();
    }
    firings += steps - burst.steps;
    events += steps - burst.steps;
    meters.skipToNow();
    state.markingReplaced();
  }

  /** Sets the tokens of a place, a variable, or a parameter that is an input, from outside. */
  public void set(int register, double value) {
    if (register < state.marking.length) {
      state.marking[register] = (int) value;
    }
    state.set(register, value);
    loops.timePassed();
  }

  /** Its state in a tangible marking that has been examined. */
  public Checkpoint save() {
    return timers.save();
  }

  /** Goes back to a state of any path of this blueprint, with the random numbers that come next. */
  public void restore(Checkpoint checkpoint) {
    timers.restore(checkpoint);
    loops.timePassed();
    work = UNDRAWN;
    events += 2 + counts.length / 8;
  }

  /** Whether the future depends on the marking alone, as if every clock started now. */
  public boolean isFresh() {
    return timers.areFresh();
  }

  /** Counts firings that were played without it, and gives a pulse. */
  public void book(int played) {
    firings += played;
    events += played;
    pulse.run();
  }

  /** Forgets which transitions have fired, and which were enabled before now. */
  public void clearCounts() {
    Arrays.fill(counts, 0);
    for (int t = 0; t < wasEnabled.length; t++) {
      wasEnabled[t] = race.get(t) > 0;
    }
    Arrays.fill(burst.exposures, 0);
    state.pending.fill();
  }

  /** The clock, which must not be changed. */
  public DoubleDoubleTime now() {
    return now;
  }

  /** The marking, which must not be changed. */
  public int[] marking() {
    return state.marking;
  }

  /** The value of a continuous variable. */
  public double value(Variable variable) {
    return state.values[blueprint.circuit.register(variable)];
  }

  /** The gauges' readings. */
  public RewardAccumulator meters() {
    return meters;
  }

  /** How often a transition has fired since the counts were cleared. */
  public long count(int transition) {
    return counts[transition];
  }

  /** The firings that a query counts, likewise. */
  public long count(Query query) {
    long count = 0;
    for (int i = 0; i < query.transitions().size(); i++) {
      count += counts[query.transitions().get(i).index()];
    }
    return count;
  }

  /** Whether a transition had a chance to fire, likewise. */
  public boolean wasEnabled(int transition) {
    return wasEnabled[transition] || burst.exposures[transition] > 0;
  }

  /** All the firings of all its replications. */
  public long firings() {
    return firings;
  }

  /** A count of all its work, in which a firing is about 1. */
  public long events() {
    return events;
  }

  /** The random numbers that all its replications have drawn. */
  public long allDraws() {
    return earlierDraws + streams.draws();
  }

  /** Whether every replication is the same as this one, up to now. */
  public boolean isCertain() {
    return now.value() == 0 ? !streams.tossed : streams.draws() == 0;
  }

  /** Whether nothing will ever happen again. Only at a horizon. */
  public boolean isDead() {
    return race.total() == 0 && state.queue.isEmpty() && (continuum == null || continuum.isQuiet());
  }

  /** Whether {@link #DEAD} came from watching the continuous variables, and not from a proof. */
  public boolean isPresumedDead() {
    return continuum != null && continuum.trajectory.isPresumed();
  }

  /** The time to the farthest crossing that is scheduled; 0 if there is none. */
  public double untilLastCrossing() {
    return blueprint
        .circuit
        .computed()
        .filter(state.queue::contains)
        .mapToDouble(register -> state.queue.until(register, now))
        .max()
        .orElse(0);
  }
}
