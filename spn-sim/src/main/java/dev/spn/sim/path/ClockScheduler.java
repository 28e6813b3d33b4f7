package dev.spn.sim.path;

import dev.spn.sim.firing.TransitionRule;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Starts, interrupts and ends the clocks of all clocked transitions of a path. In the event queue,
 * the slots after the registers are each transition's first clock, and then the pool's.
 */
final class ClockScheduler {
  /** A timed transition of weight 0 still fires; it only loses every tie. */
  private static final double MIN_WEIGHT = 1e-300;

  /** The transitions whose delays are over. */
  final ConflictSet due;

  private final PathState state;
  private final ClockPool pool;
  private final TransitionClocks[] byTransition;
  private final List<TransitionClocks> all = new ArrayList<>();

  /** The transitions that have a clock, and whose policy redraws it after every firing. */
  private final BitSet resampling = new BitSet();

  private final boolean hasClocks;

  /** Whether the net has a reset, or a policy that redraws. */
  private final boolean firingsResetClocks;

  ClockScheduler(PathState state, PathStreams streams, boolean[] wasEnabled) {
    this.state = state;
    TransitionRule[] rules = state.tables.rules;
    due = ConflictSet.of(state.tables, TransitionRule.Kind.CLOCKED, streams, wasEnabled);
    pool = new ClockPool(state.tables.graph.size() + rules.length);
    byTransition = new TransitionClocks[rules.length];
    Map<List<Object>, DelaySampler> alike = new HashMap<>();
    for (TransitionRule rule : rules) {
      if (rule.kind == TransitionRule.Kind.CLOCKED) {
        DelaySampler own = new DelaySampler(state, streams, rule);
        DelaySampler delays = alike.computeIfAbsent(own.sharingKey(), key -> own);
        byTransition[rule.transition.index()] = new TransitionClocks(state, pool, rule, delays);
        all.add(byTransition[rule.transition.index()]);
      }
    }
    hasClocks = !all.isEmpty();
    firingsResetClocks =
        all.stream().anyMatch(clocks -> clocks.redrawsAfterEveryFiring)
            || Stream.of(rules).anyMatch(rule -> rule.resets.length > 0);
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
    all.forEach(clocks -> clocks.save(checkpoint));
    return checkpoint;
  }

  /** Restores the clocks, the marking and the time. */
  void restore(Checkpoint checkpoint) {
    restart();
    state.now.set(checkpoint.time);
    state.timePassed();
    System.arraycopy(checkpoint.marking, 0, state.marking, 0, state.marking.length);
    state.markingReplaced();
    for (Checkpoint.SavedClocks clocks : checkpoint.clocks) {
      byTransition[clocks.transition].restore(clocks);
    }
  }

  /**
   * Interrupts the clocks that a marking disables. It starts none, since the marking may be
   * vanishing.
   */
  void shrink(int transition, int degree) {
    TransitionClocks clocks = byTransition[transition];
    int required = clocks.requiredClocks(degree);
    if (required < clocks.count() && required != TransitionRule.INVALID) {
      clocks.shrinkTo(required);
    }
  }

  /**
   * Gives a transition the clocks that a tangible marking calls for. Returns whether it has any.
   */
  boolean synchronize(int transition, int degree) {
    TransitionClocks clocks = byTransition[transition];
    return clocks.synchronizeIfSimple(degree)
        ? degree > 0
        : synchronizeInGeneral(clocks, transition, degree);
  }

  private boolean synchronizeInGeneral(TransitionClocks clocks, int transition, int degree) {
    int required = clocks.requiredClocks(degree);
    if (required == TransitionRule.INVALID) {
      throw PathErrors.invalidFormula(state);
    }
    clocks.shrinkTo(required);
    clocks.growTo(required);
    boolean ready = clocks.isReady();
    if (ready || clocks.isCandidate) {
      double weight = state.values[clocks.weight];
      due.set(transition, !ready ? 0 : weight >= 0 ? Math.max(MIN_WEIGHT, weight) : Double.NaN);
      clocks.isCandidate = ready;
    }
    if (required > 0 && clocks.redrawsAfterEveryFiring) {
      resampling.set(transition);
    }
    return required > 0;
  }

  /** Ends the delay in this slot of the queue, and returns its transition. */
  int finish(int slot) {
    int own = slot - state.tables.firstAnyMarkingTask;
    int transition = own < byTransition.length ? own : pool.at(slot).owner;
    TransitionClocks clocks = byTransition[transition];
    clocks.finish(own == transition ? clocks : pool.at(slot));
    return transition;
  }

  /**
   * Whether a transition whose delay has just finished can fire, if nothing else happens at this
   * instant.
   */
  boolean isUnopposed(int transition) {
    TransitionClocks clocks = byTransition[transition];
    return due.isEmpty() && clocks.isReady() && state.values[clocks.weight] >= 0;
  }

  double leastRemainingHazard(int hazard) {
    return byTransition[hazard].leastRemainingHazard();
  }

  void consumeHazard(int hazard, double integral) {
    if (byTransition[hazard].consumeHazard(integral)) {
      state.worklist.add(state.tables.firstTangibleTask + hazard);
    }
  }

  /** Applies a firing to the clocks: its own is used up, and resets and resampling take effect. */
  void fired(int transition) {
    TransitionClocks own = hasClocks ? byTransition[transition] : null;
    if (own != null) {
      own.fire();
    }
    if (firingsResetClocks) {
      resetAfter(transition);
    }
  }

  private void resetAfter(int transition) {
    if (state.packedRules.hasExtras(transition)) {
      for (int other : state.tables.rules[transition].resets) {
        reset(other);
      }
    }
    for (int other = resampling.nextSetBit(0);
        other >= 0;
        other = resampling.nextSetBit(other + 1)) {
      reset(other);
    }
    resampling.clear();
  }

  private void reset(int transition) {
    if (state.packedRules.is(transition, TransitionRule.Kind.CLOCKED)) {
      byTransition[transition].reset();
      state.worklist.add(state.tables.firstTangibleTask + transition);
    }
  }

  /** As {@link SamplePath#firingServer}. */
  int firingServer(int transition) {
    TransitionClocks own = byTransition[transition];
    return own == null ? -1 : own.rankOfFirstFinished();
  }
}
