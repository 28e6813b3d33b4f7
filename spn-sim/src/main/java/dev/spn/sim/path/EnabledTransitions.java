package dev.spn.sim.path;

import dev.spn.sim.bytecode.CompiledTasks;
import dev.spn.sim.bytecode.PathArrays;
import dev.spn.sim.bytecode.TaskActions;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.firing.PackedRuleTable;
import dev.spn.sim.firing.TransitionRule;
import dev.spn.sim.random.SumTree;
import dev.spn.sim.time.DoubleDoubleTime;
import dev.spn.sim.time.EventQueue;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Keeps track of what is enabled on a path, by working off the tasks that each change leaves in the
 * worklist. It settles what happens while the time stands still: first the crossings of guards on
 * the time, then immediate transitions, and then the timed ones whose delays are over.
 *
 * <p>It interprets the tasks from the firing tables, until it is given {@link CompiledTasks}.
 */
final class EnabledTransitions implements TaskActions {
  /** The total rate of each of the {@linkplain FiringTables#racers racing transitions}. */
  final SumTree race;

  final ClockScheduler clocks;

  /** Present if the net is hybrid. */
  final @Nullable ContinuousDynamics dynamics;

  private final FiringTables tables;
  private final PackedRuleTable packedRules;
  private final PathState state;
  private final DoubleDoubleTime now;
  private final EventQueue queue;
  private final ConflictSet immediates;
  private final RewardAccumulator rewards;
  private final long[] counts;
  private final boolean[] wasEnabled;

  /** The timed transitions that were enabled for the first time at this instant. */
  private final BitSet newlyEnabled = new BitSet();

  private @Nullable CompiledTasks compiled;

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
    now = state.now;
    queue = state.queue;
    packedRules = tables.packedRules;
    wasEnabled = new boolean[counts.length];
    immediates = ConflictSet.of(tables, TransitionRule.Kind.IMMEDIATE, streams, wasEnabled);
    clocks = new ClockScheduler(state, streams, wasEnabled);
    race = new SumTree(tables.racers.length);
    dynamics =
        factory.odeSystem == null
            ? null
            : new ContinuousDynamics(factory.odeSystem, factory.tolerance, state, clocks, rewards);
  }

  boolean isCompiled() {
    return compiled != null;
  }

  /** Runs compiled code from now on. */
  void use(CompiledTasks.Template template) {
    state.worklist.awaitAny();
    compiled =
        template.bind(
            new PathArrays(
                state.marking, state.values, race.sums, wasEnabled, state.worklist.words),
            this);
  }

  /** Moves the tokens of a firing, and puts the tasks that read them in the worklist. */
  void moveTokens(int transition) {
    if (compiled == null || !compiled.moveTokens(transition)) {
      state.apply(transition);
    }
  }

  void restart() {
    clocks.restart();
    newlyEnabled.clear();
    race.clear();
  }

  void timePassed() {
    if (!newlyEnabled.isEmpty()) {
      newlyEnabled.clear();
    }
  }

  /**
   * The transition that fires next at this instant; {@link SamplePath#IDLE} if time has to pass
   * first; or {@link SamplePath#FAILED}.
   */
  int nextAtThisInstant() {
    while (true) {
      while (queue.isDue(now)) {
        examineLater(takeFirstDeadline());
      }
      if (!update()) {
        return chooseImmediate();
      }
      if (hasFailed()) {
        end();
        return SamplePath.FAILED;
      }
      if (!queue.isDue(now)) {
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

  /** Ends the path now. What the last firing enabled has had no time to fire in. */
  void end() {
    newlyEnabled.stream().forEach(t -> wasEnabled[t] = counts[t] > 0);
  }

  /** Whether every condition has failed, and no query looks past that. */
  boolean hasFailed() {
    return tables.endsAtFailure && rewards.allHaveFailed();
  }

  /** The transition that fires in a vanishing marking. */
  int chooseImmediate() {
    return choose(immediates);
  }

  /**
   * Takes the deadline that the time has just reached. Most are alone at their instant, and then
   * their transition is returned with no choice to make; otherwise {@link SamplePath#IDLE}.
   */
  int nextAtDeadline() {
    int transition = takeFirstDeadline();
    if (transition >= 0
        && !state.readsTime
        && !queue.isDue(now)
        && clocks.isUnopposed(transition)) {
      return transition;
    }
    examineLater(transition);
    return SamplePath.IDLE;
  }

  /** Returns the transition whose delay is over, or {@link SamplePath#IDLE} for a crossing. */
  private int takeFirstDeadline() {
    int slot = queue.removeFirst();
    if (slot >= tables.firstAnyMarkingTask) {
      return clocks.finish(slot);
    }
    state.worklist.add(slot);
    return SamplePath.IDLE;
  }

  /** Has what {@link #takeFirstDeadline} returned examined in the next tangible marking. */
  private void examineLater(int transition) {
    if (transition >= 0) {
      state.worklist.add(tables.firstTangibleTask + transition);
    }
  }

  /**
   * Works off the worklist, and returns whether the marking is tangible. In a vanishing marking,
   * the tasks for timed transitions and rewards are left waiting.
   */
  boolean update() {
    do {
      if (compiled != null) {
        compiled.runAnyMarkingTasks();
      } else {
        runTasksBelow(tables.firstTangibleTask);
      }
      if (!immediates.isEmpty()) {
        return false;
      }
    } while (dynamics != null && dynamics.updateDirections());
    if (compiled != null) {
      compiled.runTangibleTasks();
    } else {
      runTasksBelow(Integer.MAX_VALUE);
    }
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
        readReward(task - tables.firstRewardTask);
      }
    }
  }

  private void examineInAnyMarking(int transition) {
    if (packedRules.is(transition, TransitionRule.Kind.IMMEDIATE)) {
      int lacking = packedRules.lackingInput(transition, state.marking);
      boolean lacks = lacking != TransitionRule.NONE;
      state.worklist.await(tables.firstAnyMarkingTask + transition, lacks ? lacking : Worklist.ANY);
      setWeight(
          transition, lacks ? 0 : packedRules.intensity(transition, state.marking, state.values));
    } else {
      interruptClocks(transition, degree(transition));
    }
  }

  private void examineInTangibleMarking(int transition) {
    if (packedRules.is(transition, TransitionRule.Kind.RACING)) {
      setRate(transition, packedRules.intensity(transition, state.marking, state.values));
    } else {
      synchronizeClocks(transition, degree(transition));
    }
  }

  @Override
  public boolean recompute(int register) {
    return state.evaluator.recompute(register);
  }

  @Override
  public int degree(int transition) {
    return packedRules.degree(transition, state.marking, state.values);
  }

  @Override
  public void setWeight(int transition, double weight) {
    immediates.set(transition, weight);
  }

  private void setRate(int transition, double rate) {
    int leaf = tables.racerIndex[transition];
    if (rate != race.get(leaf)) {
      race.set(leaf, rate);
    }
    if (rate != 0) {
      noteEnabled(transition);
    }
  }

  @Override
  public void interruptClocks(int transition, int degree) {
    clocks.shrink(transition, degree);
  }

  @Override
  public void synchronizeClocks(int transition, int degree) {
    if (clocks.synchronize(transition, degree)) {
      noteEnabled(transition);
    }
  }

  @Override
  public void readReward(int reward) {
    rewards.read(reward);
  }

  @Override
  public void noteEnabled(int transition) {
    if (!wasEnabled[transition]) {
      wasEnabled[transition] = true;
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
      wasEnabled[t] = tables.racerIndex[t] >= 0 && race.get(tables.racerIndex[t]) > 0;
    }
    state.worklist.fill();
  }
}
