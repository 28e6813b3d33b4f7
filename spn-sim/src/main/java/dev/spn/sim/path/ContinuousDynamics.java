package dev.spn.sim.path;

import dev.spn.api.net.Assignment;
import dev.spn.api.net.Variable;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.source.ModelException;
import dev.spn.sim.expression.Node;
import dev.spn.sim.firing.TransitionRule;
import dev.spn.sim.hybrid.DormandPrinceIntegrator;
import dev.spn.sim.hybrid.OdeSystem;
import dev.spn.sim.hybrid.ThresholdTracker;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Couples a hybrid path's marking and clocks to the integration of its continuous variables, hazard
 * rates and rewards.
 */
final class ContinuousDynamics {
  /** The cost of one step of the integrator, in firings. */
  private static final int EVENTS_PER_STEP = 16;

  /** How many of the latest firings are kept, to name them if the net chatters. */
  private static final int REMEMBERED_FIRINGS = 8;

  final ThresholdTracker thresholds;
  final DormandPrinceIntegrator integrator;

  private final OdeSystem system;
  private final PathState state;
  private final ClockScheduler clocks;
  private final RewardAccumulator rewards;
  private final Deque<Integer> lastFired = new ArrayDeque<>();
  private double lastFiring;

  ContinuousDynamics(
      OdeSystem system,
      double tolerance,
      PathState state,
      ClockScheduler clocks,
      RewardAccumulator rewards) {
    this.system = system;
    this.state = state;
    this.clocks = clocks;
    this.rewards = rewards;
    thresholds = new ThresholdTracker(system, state.values, state.worklist::add);
    integrator = new DormandPrinceIntegrator(system, thresholds, state.values, tolerance);
    state.evaluator.setThresholdSource(thresholds::value);
  }

  void restart() {
    for (Variable variable : state.tables.net().variables()) {
      int register = state.tables.graph.register(variable);
      state.values[register] = ((Node.Input) state.tables.graph.node(register)).initial();
    }
    thresholds.restart();
    integrator.restart();
    lastFired.clear();
  }

  /** Makes a firing's assignments. Their registers still hold the values from before it. */
  void fired(int transition) {
    if (!firedJustNow()) {
      lastFired.clear();
    } else if (lastFired.size() == REMEMBERED_FIRINGS) {
      lastFired.remove();
    }
    lastFired.add(transition);
    lastFiring = state.now.value();
    TransitionRule rule = state.tables.rules[transition];
    if (rule.assignments.length == 0) {
      return;
    }
    double[] values =
        IntStream.of(rule.assignments).mapToDouble(register -> state.values[register]).toArray();
    for (int i = 0; i < values.length; i++) {
      Assignment assignment = rule.transition.assignments().get(i);
      if (!Double.isFinite(values[i])) {
        throw new ModelException(
            rule.transition.location(),
            rule.transition
                + " sets "
                + assignment
                + ", which is no finite number "
                + PathErrors.where(state),
            "look for a division by 0, or the log or root of a negative number");
      }
      state.set(state.tables.graph.register(assignment.variable()), values[i]);
    }
  }

  /** See {@link ThresholdTracker#updateDirections}. */
  boolean updateDirections() {
    try {
      return thresholds.updateDirections(rewards::readConditions);
    } catch (ThresholdTracker.Chattering e) {
      throw chattering(e);
    }
  }

  /**
   * Integrates for at most a span, and returns the time that passed; infinite if nothing will ever
   * happen.
   */
  double integrate(double span) {
    setHazardTargets();
    try {
      return integrator.advance(state.now.value(), span);
    } catch (ThresholdTracker.Chattering e) {
      throw chattering(e);
    }
  }

  /**
   * Copies the results of {@link #integrate} into the path, once its time has advanced. Returns
   * their cost in events.
   */
  int storeResults() {
    integrator.finishAt(state.now.value());
    int unknown = 0;
    for (int register : system.variables) {
      state.set(register, integrator.result(unknown++));
    }
    for (int transition : system.hazards) {
      clocks.consumeHazard(transition, integrator.result(unknown++));
    }
    for (int reward : system.rewards) {
      rewards.integrals[reward] += integrator.result(unknown++);
    }
    return EVENTS_PER_STEP * integrator.steps();
  }

  boolean isAtRest() {
    setHazardTargets();
    return integrator.isAtRest(state.now.value());
  }

  private boolean firedJustNow() {
    return state.now.value() - lastFiring <= 1e-6 * lastFiring;
  }

  private void setHazardTargets() {
    for (int i = 0; i < system.hazards.length; i++) {
      integrator.hazardTargets[i] = clocks.leastRemainingHazard(system.hazards[i]);
    }
  }

  private AnalysisException chattering(ThresholdTracker.Chattering cause) {
    boolean recent = firedJustNow() && lastFired.size() == REMEMBERED_FIRINGS;
    List<String> firing =
        lastFired.stream()
            .distinct()
            .sorted()
            .map(t -> state.tables.rules[t].transition.toString())
            .toList();
    return PathErrors.chattering(
        state, List.of(String.valueOf(cause.getMessage())), recent ? firing : List.of());
  }
}
