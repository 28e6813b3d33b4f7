package dev.spn.sim.path;

import dev.spn.sim.expression.IncrementalEvaluator;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.firing.PackedRuleTable;
import dev.spn.sim.firing.TransitionRule;
import dev.spn.sim.firing.VaryingArcs;
import dev.spn.sim.time.DoubleDoubleTime;
import dev.spn.sim.time.EventQueue;

/**
 * The marking and the time of a path, the registers that are computed from them, and the worklist
 * of what a change has made stale.
 */
final class PathState implements PackedRuleTable.ChangeSink {
  final FiringTables tables;
  final DoubleDoubleTime now = new DoubleDoubleTime();
  final EventQueue queue = new EventQueue();
  final IncrementalEvaluator evaluator;
  final Worklist worklist;
  final int[] marking;
  final double[] values;
  final PackedRuleTable packedRules;
  final boolean readsTime;

  private final int[] initial;
  private final int[] dependents;
  private final int[] firstDependent;
  private final int timeRegister;

  private long[] changes = new long[0];

  PathState(FiringTables tables) {
    this.tables = tables;
    evaluator = new IncrementalEvaluator(tables.graph, now, queue);
    worklist = new Worklist(tables.allTasks, tables.firstRewardTask + tables.rewards.length);
    initial = tables.net().initialMarking();
    marking = initial.clone();
    values = evaluator.values;
    dependents = tables.dependents;
    timeRegister = tables.graph.time();
    readsTime = tables.readsTime();
    firstDependent = tables.firstDependent;
    packedRules = tables.packedRules;
  }

  void restart() {
    now.set(0, 0);
    queue.clear();
    evaluator.restart();
    System.arraycopy(initial, 0, marking, 0, marking.length);
    markingReplaced();
  }

  /** Makes everything stale, after the marking was overwritten. */
  void markingReplaced() {
    for (int place = 0; place < marking.length; place++) {
      values[place] = marking[place];
    }
    worklist.fill();
  }

  void timePassed() {
    if (readsTime) {
      set(timeRegister, now.value());
    }
  }

  /** Sets an input register, and puts what depends on it in the worklist. */
  void set(int register, double value) {
    values[register] = value;
    worklist.addReaders(
        register, dependents, firstDependent[register], firstDependent[register + 1]);
  }

  void recompute(int register) {
    if (evaluator.recompute(register)) {
      worklist.addReaders(
          register, dependents, firstDependent[register], firstDependent[register + 1]);
    }
  }

  /** Moves the tokens of a firing. If it uses up a clock, the next one may have to start. */
  void apply(int transition) {
    if (packedRules.is(transition, TransitionRule.Kind.CLOCKED)) {
      worklist.add(tables.firstTangibleTask + transition);
    }
    VaryingArcs varying =
        packedRules.hasExtras(transition) ? tables.rules[transition].varying : null;
    if (varying != null) {
      applyVarying(transition, varying);
    }
    packedRules.applyChanges(transition, this);
  }

  /**
   * All weights are read before any place changes, since a weight may be a place's own register.
   */
  private void applyVarying(int transition, VaryingArcs varying) {
    if (changes.length < varying.size()) {
      changes = new long[varying.size()];
    }
    for (int i = 0; i < varying.size(); i++) {
      changes[i] = varying.change(i, values);
    }
    for (int i = 0; i < varying.size(); i++) {
      if (changes[i] != 0) {
        add(transition, varying.place(i), changes[i]);
      }
    }
  }

  @Override
  public void add(int transition, int place, long change) {
    long tokens = marking[place] + change;
    if (tokens > Integer.MAX_VALUE) {
      throw PathErrors.overflow(
          tables.rules[transition].transition, tables.net().places().get(place));
    }
    marking[place] = (int) tokens;
    set(place, (int) tokens);
  }
}
