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

/** Joins a path's marking and clocks to what changes continuously between its events. */
final class ContinuousDynamics {
  /** A step of the integrator takes about as long as so many firings. */
  private static final int EVENTS_A_STEP = 16;

  private static final int REMEMBERED_FIRINGS = 8;

  final ThresholdTracker thresholds;
  final DormandPrinceIntegrator trajectory;

  private final OdeSystem equations;
  private final PathState state;
  private final ClockScheduler timers;
  private final RewardAccumulator meters;
  private final Deque<Integer> lastFired = new ArrayDeque<>();
  private double lastFiring;

  ContinuousDynamics(
      OdeSystem equations,
      double tolerance,
      PathState state,
      ClockScheduler timers,
      RewardAccumulator meters) {
    this.equations = equations;
    this.state = state;
    this.timers = timers;
    this.meters = meters;
    thresholds = new ThresholdTracker(equations, state.values, state.pending::add);
    trajectory = new DormandPrinceIntegrator(equations, thresholds, state.values, tolerance);
    state.signals.askForThresholds(thresholds::value);
  }

  void restart() {
    for (Variable variable : state.blueprint.net().variables()) {
      int register = state.blueprint.circuit.register(variable);
      state.values[register] = ((Node.Input) state.blueprint.circuit.node(register)).initial();
    }
    thresholds.restart();
    trajectory.restart();
    lastFired.clear();
  }

  /** Sets the variables of a firing, whose new values are in their registers still. */
  void fired(int transition) {
    if (!firedJustNow()) {
      lastFired.clear();
    } else if (lastFired.size() == REMEMBERED_FIRINGS) {
      lastFired.remove();
    }
    lastFired.add(transition);
    lastFiring = state.now.value();
    TransitionRule rule = state.blueprint.rules[transition];
    if (rule.newValues.length == 0) {
      return;
    }
    double[] values =
        IntStream.of(rule.newValues).mapToDouble(register -> state.values[register]).toArray();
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
      state.set(state.blueprint.circuit.register(assignment.variable()), values[i]);
    }
  }

  /** Whether the equations turn any argument that is on its level. */
  boolean orient() {
    try {
      return thresholds.orient(meters::readConditions);
    } catch (ThresholdTracker.Chattering e) {
      throw chattering(e);
    }
  }

  /** The time to the first continuous event, up to a span; infinite if nothing will ever happen. */
  double integrate(double span) {
    aim();
    try {
      return trajectory.advance(state.now.value(), span);
    } catch (ThresholdTracker.Chattering e) {
      throw chattering(e);
    }
  }

  /** Takes the results, now that the clock has moved, and gives their cost in events. */
  int arrive() {
    trajectory.arrive(state.now.value());
    int unknown = 0;
    for (int register : equations.variables) {
      state.set(register, trajectory.result(unknown++));
    }
    for (int transition : equations.hazards) {
      timers.expose(transition, trajectory.result(unknown++));
    }
    for (int gauge : equations.gauges) {
      meters.areas[gauge] += trajectory.result(unknown++);
    }
    return EVENTS_A_STEP * trajectory.steps();
  }

  boolean isQuiet() {
    aim();
    return trajectory.isQuiet(state.now.value());
  }

  private boolean firedJustNow() {
    return state.now.value() - lastFiring <= 1e-6 * lastFiring;
  }

  private void aim() {
    for (int i = 0; i < equations.hazards.length; i++) {
      trajectory.targets[i] = timers.leastWork(equations.hazards[i]);
    }
  }

  private AnalysisException chattering(ThresholdTracker.Chattering cause) {
    boolean recent = firedJustNow() && lastFired.size() == REMEMBERED_FIRINGS;
    List<String> firing =
        lastFired.stream()
            .distinct()
            .sorted()
            .map(t -> state.blueprint.rules[t].transition.toString())
            .toList();
    return PathErrors.chattering(
        state, List.of(String.valueOf(cause.getMessage())), recent ? firing : List.of());
  }
}
