package dev.spn.sim.engine;

import dev.spn.sim.blueprint.Rule;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** All the transitions that have clocks, and those of them that are due. */
final class Timers {
  /** A timed transition of weight 0 still fires; it only loses every tie. */
  private static final double LEAST_WEIGHT = 1e-300;

  final Choices due;

  private final State state;
  private final ClockPool pool;
  private final Timer[] byTransition;
  private final List<Timer> all = new ArrayList<>();

  /** Those that are running and draw anew after every firing. */
  private final BitSet restless = new BitSet();

  Timers(State state, Streams streams, boolean[] wasEnabled) {
    this.state = state;
    Rule[] rules = state.blueprint.rules;
    due = new Choices(rules, Rule.Kind.CLOCKED, streams, wasEnabled);
    pool = new ClockPool(state.blueprint.circuit.size());
    byTransition = new Timer[rules.length];
    for (Rule rule : rules) {
      if (rule.kind == Rule.Kind.CLOCKED) {
        byTransition[rule.transition.index()] = new Timer(state, streams, pool, rule);
        all.add(byTransition[rule.transition.index()]);
      }
    }
  }

  void restart() {
    for (int i = 0; i < all.size(); i++) {
      all.get(i).reset();
    }
  }

  /** In a vanishing marking, clocks stop but none starts. */
  void shrink(int transition) {
    Timer timer = byTransition[transition];
    int wanted = timer.isIdle() ? Rule.FAULT : timer.wanted();
    if (wanted != Rule.FAULT) {
      timer.shrinkTo(wanted);
    }
  }

  /** Brings a transition's clocks in line with a tangible marking, and says whether it has any. */
  boolean settle(int transition) {
    Timer timer = byTransition[transition];
    int wanted = timer.wanted();
    if (wanted == Rule.FAULT) {
      throw Complaints.fault(state);
    }
    timer.shrinkTo(wanted);
    timer.growTo(wanted);
    double weight = state.values[timer.rule.weight];
    due.set(
        transition,
        !timer.isReady() ? 0 : weight >= 0 ? Math.max(LEAST_WEIGHT, weight) : Double.NaN);
    if (wanted > 0 && timer.memory.redrawsAfterEveryFiring()) {
      restless.set(transition);
    }
    return wanted > 0;
  }

  /** The deadline in this slot of the queue has come. */
  void finish(int slot) {
    Clock clock = pool.at(slot);
    byTransition[clock.transition].finish(clock);
    state.pending.add(state.blueprint.tangible + clock.transition);
  }

  /** What any firing does to the clocks, apart from moving tokens. */
  void fired(int transition, Rule rule) {
    if (all.isEmpty()) {
      return;
    }
    if (rule.kind == Rule.Kind.CLOCKED) {
      byTransition[transition].fire();
      state.pending.add(state.blueprint.tangible + transition);
    }
    for (int other : rule.resets) {
      reset(other);
    }
    for (int other = restless.nextSetBit(0); other >= 0; other = restless.nextSetBit(other + 1)) {
      reset(other);
    }
    restless.clear();
  }

  private void reset(int transition) {
    if (state.blueprint.rules[transition].kind == Rule.Kind.CLOCKED) {
      byTransition[transition].reset();
      state.pending.add(state.blueprint.tangible + transition);
    }
  }
}
