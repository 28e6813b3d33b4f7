package dev.spn.sim.path;

import dev.spn.sim.expression.IncrementalEvaluator;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.firing.PackedRuleTable;
import dev.spn.sim.firing.VaryingArcs;
import dev.spn.sim.time.DoubleDoubleTime;
import dev.spn.sim.time.EventQueue;

/**
 * The marking and the time of a path, the registers that follow them, and the work that is pending.
 */
final class PathState implements PackedRuleTable.Mover {
  final FiringTables blueprint;
  final DoubleDoubleTime now = new DoubleDoubleTime();
  final EventQueue queue = new EventQueue();
  final IncrementalEvaluator signals;
  final Worklist pending;
  final int[] marking;
  final double[] values;
  final PackedRuleTable table;
  final boolean readsClock;

  private final int[] initial;
  private final int[] concerned;
  private final int[] firstConcerned;
  private final int time;

  private long[] changes = new long[0];

  PathState(FiringTables blueprint) {
    this.blueprint = blueprint;
    signals = new IncrementalEvaluator(blueprint.circuit, now, queue);
    pending = new Worklist(blueprint.tasks, blueprint.readings + blueprint.gauges.length);
    initial = blueprint.net().initialMarking();
    marking = initial.clone();
    values = signals.values;
    concerned = blueprint.concerned;
    time = blueprint.circuit.time();
    readsClock = blueprint.readsClock();
    firstConcerned = blueprint.firstConcerned;
    table = blueprint.table;
  }

  void restart() {
    now.set(0, 0);
    queue.clear();
    signals.restart();
    System.arraycopy(initial, 0, marking, 0, marking.length);
    markingReplaced();
  }

  /** The marking was written from outside, so everything is stale. */
  void markingReplaced() {
    for (int place = 0; place < marking.length; place++) {
      values[place] = marking[place];
    }
    pending.fill();
  }

  void timePassed() {
    if (readsClock) {
      set(time, now.value());
    }
  }

  /** Sets a register that is computed from no other. */
  void set(int register, double value) {
    values[register] = value;
    pending.addAll(concerned, firstConcerned[register], firstConcerned[register + 1]);
  }

  void refresh(int register) {
    if (signals.refresh(register)) {
      pending.addAll(concerned, firstConcerned[register], firstConcerned[register + 1]);
    }
  }

  /** Moves the tokens of a firing. */
  void apply(int transition) {
    VaryingArcs varying =
        table.isElaborate(transition) ? blueprint.rules[transition].varying : null;
    if (varying != null) {
      applyVarying(transition, varying);
    }
    table.move(transition, this);
  }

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
          blueprint.rules[transition].transition, blueprint.net().places().get(place));
    }
    marking[place] = (int) tokens;
    set(place, (int) tokens);
  }
}
