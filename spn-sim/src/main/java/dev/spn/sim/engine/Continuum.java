package dev.spn.sim.engine;

import dev.spn.api.net.Assignment;
import dev.spn.api.net.Variable;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.source.ModelException;
import dev.spn.sim.blueprint.Rule;
import dev.spn.sim.circuit.Node;
import dev.spn.sim.hybrid.Equations;
import dev.spn.sim.hybrid.Thresholds;
import dev.spn.sim.hybrid.Trajectory;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/** Joins a path's marking and clocks to what changes continuously between its events. */
final class Continuum {
  /** A step of the integrator takes about as long as so many firings. */
  private static final int EVENTS_A_STEP = 16;

  private static final int REMEMBERED_FIRINGS = 8;

  final Thresholds thresholds;
  final Trajectory trajectory;

  private final Equations equations;
  private final State state;
  private final Timers timers;
  private final Meters meters;
  private final Deque<Integer> lastFired = new ArrayDeque<>();
  private double lastFiring;

  Continuum(Equations equations, double tolerance, State state, Timers timers, Meters meters) {
    this.equations = equations;
    this.state = state;
    this.timers = timers;
    this.meters = meters;
    thresholds = new Thresholds(equations, state.values, state.pending::add);
    trajectory = new Trajectory(equations, thresholds, state.values, tolerance);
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
    Rule rule = state.blueprint.rules[transition];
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
                + Complaints.where(state),
            "look for a division by 0, or the log or root of a negative number");
      }
      state.set(state.blueprint.circuit.register(assignment.variable()), values[i]);
    }
  }

  /** Whether the equations turn any argument that is on its level. */
  boolean orient() {
    try {
      return thresholds.orient(meters::readConditions);
    } catch (Thresholds.Chattering e) {
      throw chattering(e);
    }
  }

  /** The time to the first continuous event, up to a span; infinite if nothing will ever happen. */
  double integrate(double span) {
    aim();
    try {
      return trajectory.advance(state.now.value(), span);
    } catch (Thresholds.Chattering e) {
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

  private AnalysisException chattering(Thresholds.Chattering cause) {
    boolean recent = firedJustNow() && lastFired.size() == REMEMBERED_FIRINGS;
    List<String> firing =
        lastFired.stream()
            .distinct()
            .sorted()
            .map(t -> state.blueprint.rules[t].transition.toString())
            .toList();
    return Complaints.chattering(
        state, List.of(String.valueOf(cause.getMessage())), recent ? firing : List.of());
  }
}
