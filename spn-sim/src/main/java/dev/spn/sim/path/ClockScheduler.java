package dev.spn.sim.path;

import dev.spn.sim.firing.TransitionRule;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** All the transitions that have clocks, and those of them that are due. */
final class ClockScheduler {
  /** A timed transition of weight 0 still fires; it only loses every tie. */
  private static final double LEAST_WEIGHT = 1e-300;

  final ConflictSet due;

  private final PathState state;
  private final ClockPool pool;
  private final TransitionClocks[] byTransition;
  private final List<TransitionClocks> all = new ArrayList<>();

  /** Those that are running and draw anew after every firing. */
  private final BitSet restless = new BitSet();

  ClockScheduler(PathState state, PathStreams streams, boolean[] wasEnabled) {
    this.state = state;
    TransitionRule[] rules = state.blueprint.rules;
    due = new ConflictSet(state.blueprint, TransitionRule.Kind.CLOCKED, streams, wasEnabled);
    pool = new ClockPool(state.blueprint.circuit.size() + rules.length);
    byTransition = new TransitionClocks[rules.length];
    DoubleDoubleTime scratch = new DoubleDoubleTime();
    Map<List<Object>, DelaySampler> alike = new HashMap<>();
    for (TransitionRule rule : rules) {
      if (rule.kind == TransitionRule.Kind.CLOCKED) {
        DelaySampler own = new DelaySampler(state, streams, rule);
        DelaySampler delays = alike.computeIfAbsent(own.identity(), key -> own);
        byTransition[rule.transition.index()] =
            new TransitionClocks(state, pool, rule, delays, scratch);
        all.add(byTransition[rule.transition.index()]);
      }
    }
  }

  void restart() {
    for (int i = 0; i < all.size(); i++) {
      all.get(i).reset();
    }
  }

  boolean areFresh() {
    for (int i = 0; i < all.size(); i++) {
      if (!all.get(i).isFresh()) {
        return false;
      }
    }
    return true;
  }

  Checkpoint save() {
    Checkpoint checkpoint = new Checkpoint(state);
    all.forEach(timer -> timer.save(checkpoint));
    return checkpoint;
  }

  /** Also puts the marking and the time back. */
  void restore(Checkpoint checkpoint) {
    restart();
    state.now.set(checkpoint.time);
    state.timePassed();
    System.arraycopy(checkpoint.marking, 0, state.marking, 0, state.marking.length);
    state.markingReplaced();
    for (Checkpoint.Clocks clocks : checkpoint.clocks) {
      byTransition[clocks.transition].restore(clocks);
    }
  }

  /** In a vanishing marking, clocks stop but none starts. */
  void shrink(int transition) {
    TransitionClocks timer = byTransition[transition];
    int wanted = timer.isIdle() ? TransitionRule.FAULT : timer.wanted();
    if (wanted != TransitionRule.FAULT) {
      timer.shrinkTo(wanted);
    }
  }

  /** Brings a transition's clocks in line with a tangible marking, and says whether it has any. */
  boolean settle(int transition) {
    TransitionClocks timer = byTransition[transition];
    int wanted = timer.wanted();
    if (wanted == TransitionRule.FAULT) {
      throw PathErrors.fault(state);
    }
    timer.shrinkTo(wanted);
    timer.growTo(wanted);
    boolean ready = timer.isReady();
    if (ready || timer.isCandidate) {
      double weight = state.values[timer.weight];
      due.set(transition, !ready ? 0 : weight >= 0 ? Math.max(LEAST_WEIGHT, weight) : Double.NaN);
      timer.isCandidate = ready;
    }
    if (wanted > 0 && timer.memory.redrawsAfterEveryFiring()) {
      restless.set(transition);
    }
    return wanted > 0;
  }

  /**
   * The deadline in this slot of the queue has come. Gives its transition, which is to be examined.
   */
  int finish(int slot) {
    int own = slot - state.blueprint.anyMarking;
    int transition = own < byTransition.length ? own : pool.at(slot).owner;
    TransitionClocks timer = byTransition[transition];
    timer.finish(own == transition ? timer : pool.at(slot));
    state.pending.add(state.blueprint.tangible + transition);
    return transition;
  }

  /**
   * Whether a transition whose delay has just finished can fire, if nothing else happens at this
   * instant.
   */
  boolean isUnopposed(int transition) {
    TransitionClocks timer = byTransition[transition];
    return due.isEmpty() && timer.isReady() && state.values[timer.weight] >= 0;
  }

  double leastWork(int hazard) {
    return byTransition[hazard].leastWork();
  }

  void expose(int hazard, double integral) {
    if (byTransition[hazard].expose(integral)) {
      state.pending.add(state.blueprint.tangible + hazard);
    }
  }

  /** What any firing does to the clocks, apart from moving tokens. */
  void fired(int transition) {
    if (all.isEmpty()) {
      return;
    }
    if (state.table.is(transition, TransitionRule.Kind.CLOCKED)) {
      byTransition[transition].fire();
      state.pending.add(state.blueprint.tangible + transition);
    }
    if (state.table.isElaborate(transition)) {
      for (int other : state.blueprint.rules[transition].resets) {
        reset(other);
      }
    }
    if (restless.isEmpty()) {
      return;
    }
    for (int other = restless.nextSetBit(0); other >= 0; other = restless.nextSetBit(other + 1)) {
      reset(other);
    }
    restless.clear();
  }

  private void reset(int transition) {
    if (state.table.is(transition, TransitionRule.Kind.CLOCKED)) {
      byTransition[transition].reset();
      state.pending.add(state.blueprint.tangible + transition);
    }
  }
}
