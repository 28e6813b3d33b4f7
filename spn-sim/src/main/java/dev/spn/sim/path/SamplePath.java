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
  private static final int EVENTS_PER_CHECK = 1 << 13;

  /**
   * A burst is worth its start only where so many events have passed without reaching the horizon.
   */
  private static final int EVENTS_BEFORE_KERNEL = 12;

  private final SamplePathFactory factory;
  private final FiringTables tables;
  private final Runnable cancellationCheck;
  private final PackedRuleTable packedRules;
  private final PathState state;
  private final DoubleDoubleTime now;
  private final PathStreams streams;
  private final ConflictSet immediates;
  private final ClockScheduler clocks;
  private final SumTree race;
  private final RewardAccumulator rewards;
  private final ZeroTimeLoopDetector loopDetector;
  private final KernelState kernelState;
  private final @Nullable ContinuousDynamics dynamics;
  private final long[] counts;
  private final boolean[] wasEnabled;

  /** The timed transitions that were first enabled at this instant. */
  private final BitSet newlyEnabled = new BitSet();

  private @Nullable GillespieKernel kernel;
  private @Nullable Runnable observer;
  private long firings;
  private long events;
  private long nextCheck;
  private long earlierDraws;

  /** What is left of an exponential draw of mean 1, which the race uses up at its total rate. */
  private double unitDelay;

  SamplePath(SamplePathFactory factory, Runnable cancellationCheck) {
    this.factory = factory;
    this.cancellationCheck = cancellationCheck;
    tables = factory.tables();
    TransitionRule[] rules = tables.rules;
    packedRules = tables.packedRules;
    counts = new long[rules.length];
    wasEnabled = new boolean[rules.length];
    state = new PathState(tables);
    now = state.now;
    streams = new PathStreams(tables.net(), factory.generator);
    immediates = new ConflictSet(tables, TransitionRule.Kind.IMMEDIATE, streams, wasEnabled);
    clocks = new ClockScheduler(state, streams, wasEnabled);
    race = new SumTree(rules.length);
    rewards = new RewardAccumulator(state);
    dynamics =
        factory.odeSystem == null
            ? null
            : new ContinuousDynamics(factory.odeSystem, factory.tolerance, state, clocks, rewards);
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

  /** Goes to the initial marking at time 0, with the streams of a replication. Counts carry on. */
  public void restart(long seed, long replication) {
    clocks.restart();
    newlyEnabled.clear();
    race.clear();
    state.restart();
    earlierDraws += streams.draws();
    streams.restart(seed, replication);
    rewards.restart();
    if (dynamics != null) {
      dynamics.restart();
    }
    loopDetector.timePassed();
    unitDelay = UNDRAWN;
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
  public int advance(DoubleDoubleTime horizon, long maxEvents) {
    long end = events + Math.min(maxEvents, Long.MAX_VALUE / 2);
    long nextKernelRun =
        factory.hasKernel && observer == null ? events + EVENTS_BEFORE_KERNEL : Long.MAX_VALUE;
    while (events < end) {
      if (events >= nextKernelRun) {
        runKernel(horizon, end - events);
        nextKernelRun = events + EVENTS_BEFORE_KERNEL;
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
    if (++events >= nextCheck) {
      nextCheck = events + EVENTS_PER_CHECK;
      cancellationCheck.run();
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
    double wait = total > 0 ? unitDelay() / total : Double.POSITIVE_INFINITY;
    double due = state.queue.untilFirst(now);
    double first = due <= left ? due : left;
    if (dynamics != null && wait > 0) {
      return integrateToNextEvent(dynamics, horizon, wait);
    }
    if (wait < first) {
      rewards.integrateTimeVarying(wait);
      now.add(wait, 0);
      timePassed();
      unitDelay = UNDRAWN;
      return race.pick(streams.shared.nextDouble());
    }
    if (first == Double.POSITIVE_INFINITY) {
      return DEAD;
    }
    rewards.integrateTimeVarying(first);
    if (due <= left) {
      state.queue.jumpToFirst(now);
    } else {
      now.set(horizon);
    }
    timePassed();
    unitDelay = total > 0 ? Math.max(0, unitDelay - total * first) : unitDelay;
    return due <= left ? takeFirstDeadline() : IDLE;
  }

  /** Integrates towards the next event. The race's winner is picked only once all is up to date. */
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
    unitDelay =
        passed == wait
            ? 0
            : race.total() > 0 ? Math.max(0, unitDelay - race.total() * passed) : unitDelay;
    events += continuous.storeResults();
    return IDLE;
  }

  /**
   * Takes the first deadline. Most are alone at their instant, and then there is nothing to choose.
   */
  private int takeFirstDeadline() {
    int transition = poll();
    return transition >= 0
            && !state.readsTime
            && !state.queue.isDue(now)
            && clocks.isUnopposed(transition)
        ? transition
        : IDLE;
  }

  /** The transition whose delay is over, or {@link #IDLE} for a crossing. */
  private int poll() {
    int slot = state.queue.first();
    int transition = IDLE;
    if (slot >= tables.firstAnyMarkingTask) {
      transition = clocks.finish(slot);
    } else {
      state.worklist.add(slot);
    }
    state.queue.remove(slot);
    return transition;
  }

  /** Fires what {@link #next} gave. */
  public void fire(int transition) {
    state.apply(transition);
    clocks.fired(transition);
    if (dynamics != null) {
      dynamics.fired(transition);
    }
    counts[transition]++;
    firings++;
    loopDetector.fired();
  }

  /** Does the work that is pending, and says whether the marking is tangible. */
  public boolean examine() {
    do {
      examineBelow(tables.firstTangibleTask);
      if (!immediates.isEmpty()) {
        return false;
      }
    } while (dynamics != null && dynamics.updateDirections());
    examineBelow(Integer.MAX_VALUE);
    if (!(race.total() < Double.POSITIVE_INFINITY)) {
      throw PathErrors.invalidFormula(state);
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
      if (rewards.allHaveFailed()) {
        newlyEnabled.stream().forEach(t -> wasEnabled[t] = counts[t] > 0);
        return FAILED;
      }
      if (!state.queue.isDue(now)) {
        if (!clocks.due.isEmpty()) {
          return choose(clocks.due);
        }
        if (!(dynamics != null && dynamics.thresholds.endInstant())
            && !state.evaluator.hasInstantaneousValues()) {
          return IDLE;
        }
        state.evaluator.endInstant(state.worklist::add);
      }
    }
  }

  private void examineBelow(int limit) {
    Worklist pending = state.worklist;
    for (int task = pending.poll(limit); task != Worklist.EMPTY; task = pending.poll(limit)) {
      if (task < tables.firstAnyMarkingTask) {
        state.recompute(task);
      } else if (task < tables.firstTangibleTask) {
        examineInAnyMarking(task - tables.firstAnyMarkingTask);
      } else if (task < tables.firstRewardTask) {
        examineInTangibleMarking(task - tables.firstTangibleTask);
      } else {
        rewards.read(task - tables.firstRewardTask);
      }
    }
  }

  private void examineInAnyMarking(int transition) {
    if (packedRules.is(transition, TransitionRule.Kind.IMMEDIATE)) {
      immediates.set(transition, packedRules.intensity(transition, state.marking, state.values));
    } else {
      clocks.shrink(transition);
    }
  }

  private void examineInTangibleMarking(int transition) {
    boolean before = wasEnabled[transition];
    if (packedRules.is(transition, TransitionRule.Kind.RACING)) {
      double rate = packedRules.intensity(transition, state.marking, state.values);
      if (rate != race.get(transition)) {
        race.set(transition, rate);
        wasEnabled[transition] = true;
      }
    } else {
      wasEnabled[transition] |= clocks.synchronize(transition);
    }
    if (!before && wasEnabled[transition]) {
      newlyEnabled.set(transition);
    }
  }

  private int choose(ConflictSet choices) {
    int transition = choices.choose();
    if (transition == TransitionRule.INVALID) {
      throw PathErrors.invalidFormula(state);
    }
    return transition;
  }

  private double unitDelay() {
    if (unitDelay == UNDRAWN) {
      unitDelay = streams.shared.nextExponential();
    }
    return unitDelay;
  }

  private void timePassed() {
    newlyEnabled.clear();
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
    kernelState.unitDelay = unitDelay();
    kernel.run(kernelState);
    unitDelay = kernelState.unitDelay;
    now.add(kernelState.time, 0);
    if (kernelState.time > 0) {
      newlyEnabled.clear();
    }
    firings += steps - kernelState.firingsLeft;
    events += steps - kernelState.firingsLeft;
    rewards.skipToNow();
    state.markingReplaced();
  }

  /** Sets the tokens of a place, a variable, or a parameter that is an input, from outside. */
  public void set(int register, double value) {
    if (register < state.marking.length) {
      state.marking[register] = (int) value;
    }
    state.set(register, value);
    loopDetector.timePassed();
  }

  /** Its state in a tangible marking that has been examined. */
  public Checkpoint save() {
    return clocks.save();
  }

  /** Goes back to a state of any path of this blueprint, with the random numbers that come next. */
  public void restore(Checkpoint checkpoint) {
    clocks.restore(checkpoint);
    loopDetector.timePassed();
    unitDelay = UNDRAWN;
    events += 2 + counts.length / 8;
  }

  /** Whether the future depends on the marking alone, as if every clock started now. */
  public boolean isRegenerationPoint() {
    return clocks.areFresh();
  }

  /** Counts firings that were played without it, and gives a pulse. */
  public void addExternalFirings(int count) {
    firings += count;
    events += count;
    cancellationCheck.run();
  }

  /** Forgets which transitions have fired, and which were enabled before now. */
  public void clearCounts() {
    Arrays.fill(counts, 0);
    for (int t = 0; t < wasEnabled.length; t++) {
      wasEnabled[t] = race.get(t) > 0;
    }
    Arrays.fill(kernelState.rateSums, 0);
    state.worklist.fill();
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
    return state.values[tables.graph.register(variable)];
  }

  /** The gauges' readings. */
  public RewardAccumulator rewards() {
    return rewards;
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
    return wasEnabled[transition] || kernelState.rateSums[transition] > 0;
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
  public long totalDraws() {
    return earlierDraws + streams.draws();
  }

  /** Whether every replication is the same as this one, up to now. */
  public boolean isDeterministic() {
    return now.value() == 0 ? !streams.madeDiscreteChoice : streams.draws() == 0;
  }

  /** Whether nothing will ever happen again. Only at a horizon. */
  public boolean isDead() {
    return race.total() == 0 && state.queue.isEmpty() && (dynamics == null || dynamics.isAtRest());
  }

  /** Whether {@link #DEAD} came from watching the continuous variables, and not from a proof. */
  public boolean isPresumedDead() {
    return dynamics != null && dynamics.integrator.isPresumed();
  }

  /** The time to the farthest crossing that is scheduled; 0 if there is none. */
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
