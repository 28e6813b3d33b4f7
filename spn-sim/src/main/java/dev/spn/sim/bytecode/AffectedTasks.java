package dev.spn.sim.bytecode;

import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.firing.TransitionRule;
import dev.spn.sim.firing.TransitionRule.Kind;
import java.util.BitSet;

/**
 * The tasks that a firing gives work, by its fixed arcs or by using up a clock. They are fewer than
 * those that read its places, since the direction of a change often shows that it cannot matter.
 */
final class AffectedTasks {
  /** The tasks that have to run after each firing. */
  final BitSet always = new BitSet();

  /** The tasks of immediate transitions that need not run while a watched input lacks tokens. */
  final BitSet ifEnabled = new BitSet();

  private final FiringTables tables;
  private final TransitionRule fired;

  AffectedTasks(FiringTables tables, TransitionRule fired) {
    this.tables = tables;
    this.fired = fired;
    if (fired.kind == Kind.CLOCKED) {
      always.set(tables.firstTangibleTask + fired.transition.index());
    }
    for (int i = 0; i < fired.changes.length; i += 2) {
      int place = fired.changes[i];
      boolean adds = fired.changes[i + 1] > 0;
      tables.readers(place).forEach(task -> classify(task, place, adds));
    }
    ifEnabled.andNot(always);
  }

  /**
   * Whether a place is a <em>watched</em> input of an immediate transition. All its fixed inputs
   * are, except that of several the one with the most readers is not: a shared resource changes
   * often, and mostly while the transition lacks something else.
   */
  static boolean isWatched(FiringTables tables, TransitionRule rule, int place) {
    int shared = TransitionRule.NONE;
    long most = 0;
    boolean isInput = false;
    for (int i = 0; i < rule.inputs.length; i += 2) {
      isInput |= rule.inputs[i] == place;
      long readers = tables.readers(rule.inputs[i]).count();
      if (readers >= most) {
        most = readers;
        shared = rule.inputs[i];
      }
    }
    boolean isOnlyInput = rule.inputs.length == 2;
    return isInput && (place != shared || isOnlyInput);
  }

  private void classify(int task, int place, boolean adds) {
    if (task < tables.firstAnyMarkingTask || task >= tables.firstTangibleTask) {
      always.set(task);
      return;
    }
    TransitionRule reader = tables.rules[task - tables.firstAnyMarkingTask];
    if (reader.kind == Kind.CLOCKED) {
      // More input tokens interrupt no clock, and a single server that has fired has none left.
      if (!(adds && reader.isMonotoneIn(place)) && !(reader.equals(fired) && fired.servers == 1)) {
        always.set(task);
      }
    } else if (adds && isWatched(tables, reader, place)) {
      always.set(task);
    } else if (adds || fired.kind == Kind.IMMEDIATE || !reader.isMonotoneIn(place)) {
      // Fewer input tokens enable nothing, and a timed firing has no immediate one to disable.
      ifEnabled.set(task);
    }
  }
}
