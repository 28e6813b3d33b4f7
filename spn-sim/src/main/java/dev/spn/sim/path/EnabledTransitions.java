package dev.spn.sim.path;

import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.firing.PackedRuleTable;
import dev.spn.sim.firing.TransitionRule;
import dev.spn.sim.random.SumTree;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Keeps track of what is enabled on a path, by working off the tasks that each change leaves in the
 * worklist. It settles what happens while the time stands still: first the crossings of guards on
 * the time, then immediate transitions, and then the timed ones whose delays are over.
 */
final class EnabledTransitions {
  /** The total rate of each racing transition. */
  final SumTree race;

  final ClockScheduler clocks;

  /** Present if the net is hybrid. */
  final @Nullable ContinuousDynamics dynamics;

  private final FiringTables tables;
  private final PackedRuleTable packedRules;
  private final PathState state;
  private final ConflictSet immediates;
  private final RewardAccumulator rewards;
  private final long[] counts;
  private final boolean[] wasEnabled;

  /** The timed transitions that were enabled for the first time at this instant. */
  private final BitSet newlyEnabled = new BitSet();

  EnabledTransitions(
      SamplePathFactory factory,
      PathState state,
      PathStreams streams,
      RewardAccumulator rewards,
      long[] counts) {
    this.state = state;
    this.rewards = rewards;
    this.counts = counts;
    tables = state.tables;
    packedRules = tables.packedRules;
    wasEnabled = new boolean[counts.length];
    immediates = new ConflictSet(tables, TransitionRule.Kind.IMMEDIATE, streams, wasEnabled);
    clocks = new ClockScheduler(state, streams, wasEnabled);
    race = new SumTree(counts.length);
    dynamics =
        factory.odeSystem == null
            ? null
            : new ContinuousDynamics(factory.odeSystem, factory.tolerance, state, clocks, rewards);
  }

  void restart() {
    clocks.restart();
    newlyEnabled.clear();
    race.clear();
  }

  void timePassed() {
    newlyEnabled.clear();
  }

  /**
   * The transition that fires next at this instant; {@link SamplePath#IDLE} if time has to pass
   * first; or {@link SamplePath#FAILED}.
   */
  int nextAtThisInstant() {
    while (true) {
      while (state.queue.isDue(state.now)) {
        takeFirstDeadline();
      }
      if (!update()) {
        return choose(immediates);
      }
      if (rewards.allHaveFailed()) {
        // What the last firing enabled has had no time to fire in.
        newlyEnabled.stream().forEach(t -> wasEnabled[t] = counts[t] > 0);
        return SamplePath.FAILED;
      }
      if (!state.queue.isDue(state.now)) {
        if (!clocks.due.isEmpty()) {
          return choose(clocks.due);
        }
        if (!(dynamics != null && dynamics.thresholds.endInstant())
            && !state.evaluator.hasInstantaneousValues()) {
          return SamplePath.IDLE;
        }
        state.evaluator.endInstant(state.worklist::add);
      }
    }
  }

  /**
   * Takes the deadline that the time has just reached. Most are alone at their instant, and then
   * their transition is returned with no choice to make; otherwise {@link SamplePath#IDLE}.
   */
  int nextAtDeadline() {
    int transition = takeFirstDeadline();
    return transition >= 0
            && !state.readsTime
            && !state.queue.isDue(state.now)
            && clocks.isUnopposed(transition)
        ? transition
        : SamplePath.IDLE;
  }

  /** Returns the transition whose delay is over, or {@link SamplePath#IDLE} for a crossing. */
  private int takeFirstDeadline() {
    int slot = state.queue.first();
    int transition = SamplePath.IDLE;
    if (slot >= tables.firstAnyMarkingTask) {
      transition = clocks.finish(slot);
    } else {
      state.worklist.add(slot);
    }
    state.queue.remove(slot);
    return transition;
  }

  /**
   * Works off the worklist, and returns whether the marking is tangible. In a vanishing marking,
   * the tasks for timed transitions and rewards are left waiting.
   */
  boolean update() {
    do {
      runTasksBelow(tables.firstTangibleTask);
      if (!immediates.isEmpty()) {
        return false;
      }
    } while (dynamics != null && dynamics.updateDirections());
    runTasksBelow(Integer.MAX_VALUE);
    if (!(race.total() < Double.POSITIVE_INFINITY)) {
      throw PathErrors.invalidFormula(state);
    }
    return true;
  }

  private void runTasksBelow(int limit) {
    Worklist worklist = state.worklist;
    for (int task = worklist.poll(limit); task != Worklist.EMPTY; task = worklist.poll(limit)) {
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
      int lacking = packedRules.lackingInput(transition, state.marking);
      boolean lacks = lacking != TransitionRule.NONE;
      state.worklist.await(tables.firstAnyMarkingTask + transition, lacks ? lacking : Worklist.ANY);
      immediates.set(
          transition, lacks ? 0 : packedRules.intensity(transition, state.marking, state.values));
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

  private int choose(ConflictSet candidates) {
    int transition = candidates.choose();
    if (transition == TransitionRule.INVALID) {
      throw PathErrors.invalidFormula(state);
    }
    return transition;
  }

  /** Whether a transition has had a chance to fire since the history was cleared. */
  boolean wasEnabled(int transition) {
    return wasEnabled[transition];
  }

  /** Forgets what was enabled before now. */
  void clearHistory() {
    for (int t = 0; t < wasEnabled.length; t++) {
      wasEnabled[t] = race.get(t) > 0;
    }
    state.worklist.fill();
  }
}
