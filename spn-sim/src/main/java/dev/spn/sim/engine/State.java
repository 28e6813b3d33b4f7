package dev.spn.sim.engine;

import dev.spn.sim.blueprint.Blueprint;
import dev.spn.sim.blueprint.Rule;
import dev.spn.sim.blueprint.VaryingArcs;
import dev.spn.sim.circuit.Signals;
import dev.spn.sim.time.EventQueue;
import dev.spn.sim.time.Moment;

/**
 * The marking and the time of a path, the registers that follow them, and the work that is pending.
 */
final class State {
  final Blueprint blueprint;
  final Moment now = new Moment();
  final EventQueue queue = new EventQueue();
  final Signals signals;
  final Pending pending;
  final int[] marking;
  final double[] values;

  private final int[] initial;
  private final int[][] concerned;
  private final int time;
  private final boolean readsClock;
  private long[] changes = new long[0];

  State(Blueprint blueprint) {
    this.blueprint = blueprint;
    signals = new Signals(blueprint.circuit, now, queue);
    pending = new Pending(blueprint.tasks, blueprint.readings + blueprint.gauges.length);
    initial = blueprint.net().initialMarking();
    marking = initial.clone();
    values = signals.values;
    concerned = blueprint.concerned;
    time = blueprint.circuit.time();
    readsClock = concerned[time].length > 0;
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
    pending.addAll(concerned[register]);
  }

  void refresh(int register) {
    if (signals.refresh(register)) {
      pending.addAll(concerned[register]);
    }
  }

  /** Moves the tokens of a firing. */
  void apply(Rule rule) {
    VaryingArcs varying = rule.varying;
    if (varying != null) {
      applyVarying(rule, varying);
    }
    int[] fixed = rule.changes;
    for (int i = 0; i < fixed.length; i += 2) {
      add(rule, fixed[i], fixed[i + 1]);
    }
  }

  private void applyVarying(Rule rule, VaryingArcs varying) {
    if (changes.length < varying.size()) {
      changes = new long[varying.size()];
    }
    for (int i = 0; i < varying.size(); i++) {
      changes[i] = varying.change(i, values);
    }
    for (int i = 0; i < varying.size(); i++) {
      add(rule, varying.place(i), changes[i]);
    }
  }

  private void add(Rule rule, int place, long change) {
    long tokens = marking[place] + change;
    if (tokens > Integer.MAX_VALUE) {
      throw Complaints.overflow(rule.transition, blueprint.net().places().get(place));
    }
    marking[place] = (int) tokens;
    set(place, (int) tokens);
  }
}
