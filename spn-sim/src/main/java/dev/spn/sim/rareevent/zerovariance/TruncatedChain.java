package dev.spn.sim.rareevent.zerovariance;

import dev.spn.api.net.Expression;
import dev.spn.api.service.FiringRule;
import dev.spn.api.source.ModelException;
import dev.spn.sim.rareevent.regenerative.PilotRun;
import dev.spn.sim.rareevent.regenerative.RareEvent;
import dev.spn.sim.reachability.MarkingKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The explored markings of a regenerative cycle, with the edges that leave them. State 0 is where
 * the cycle starts: the regeneration state, or the initial marking if the net does not regenerate.
 */
final class TruncatedChain {
  /** The target of an edge that ends the cycle. */
  static final int REGENERATION = -1;

  /** The target of an edge to a marking that is not a state. */
  static final int UNEXPLORED = -2;

  private static final int MAX_STATES = 40_000;
  private static final int MAX_EDGES = 400_000;
  private static final int MAX_TOKEN_COUNTS = 10_000_000;

  final PilotRun pilotRun;
  final List<State> states = new ArrayList<>();

  /**
   * The number of states in which paths start: state 0, and perhaps the initial marking after it.
   */
  final int roots;

  private final FiringRule rule;
  private final RareEvent.Evaluator evaluator;
  private final int[] transitions;
  private final double[] rates;
  private final int[] successor;
  private final Map<MarkingKey, Integer> numbers = new HashMap<>();

  /**
   * The vanishing markings that are passed during the event. Those are separate states, so that the
   * event's beginning can be told from its continuation.
   */
  private final Map<MarkingKey, Integer> numbersInEvent = new HashMap<>();

  private int edges;

  /** A marking, with an edge for each enabled transition in the firing rule's order. */
  static final class State {
    final int[] marking;
    final int[] transitions;

    /** Rates, or the weights of immediate transitions. */
    final double[] rates;

    final int[] targets;
    boolean isVanishing;
    double deviation;

    /** Whether the reward is not at its usual value, here or in the last tangible marking. */
    boolean isInEvent;

    /** Whether paths end here. */
    boolean isFinal;

    private State(int[] marking, int[] transitions, double[] rates) {
      this.marking = marking;
      this.transitions = transitions;
      this.rates = rates;
      targets = new int[rates.length];
      Arrays.fill(targets, UNEXPLORED);
    }
  }

  TruncatedChain(PilotRun pilotRun, FiringRule rule) {
    this.pilotRun = pilotRun;
    this.rule = rule;
    RareEvent event = pilotRun.event;
    evaluator = event.new Evaluator(new Expression.Constant(0));
    transitions = new int[event.context.net.transitions().size()];
    rates = new double[transitions.length];
    int[] initial = event.context.net.initialMarking();
    successor = initial.clone();
    add(pilotRun.regenerates ? pilotRun.regenerationState : initial, false);
    if (event.endsPath && find(initial, false) == UNEXPLORED) {
      add(initial, false);
    }
    roots = states.size();
  }

  /** The number of a marking's state, or {@link #UNEXPLORED}. */
  int find(int[] marking, boolean wasInEvent) {
    MarkingKey key = new MarkingKey(marking);
    Integer number = numbers.get(key);
    if (wasInEvent && (number == null || states.get(number).isVanishing)) {
      number = numbersInEvent.get(key);
    }
    return number == null ? UNEXPLORED : number;
  }

  /** Makes a state of an edge's target, and says whether that is new. */
  boolean explore(State source, int edge) {
    link(source, edge);
    if (source.targets[edge] != UNEXPLORED) {
      return false;
    }
    source.targets[edge] = states.size();
    add(successor.clone(), source.isInEvent);
    return true;
  }

  /** Points the open edges of a state at the states that have been added since. */
  void link(State source) {
    for (int edge = 0; edge < source.targets.length; edge++) {
      if (source.targets[edge] == UNEXPLORED) {
        link(source, edge);
      }
    }
  }

  private void link(State source, int edge) {
    rule.fire(source.transitions[edge], source.marking, successor);
    source.targets[edge] =
        pilotRun.regenerates && Arrays.equals(successor, pilotRun.regenerationState)
            ? REGENERATION
            : find(successor, source.isInEvent);
  }

  boolean isFull() {
    return states.size() >= MAX_STATES
        || edges >= MAX_EDGES
        || (long) states.size() * successor.length >= MAX_TOKEN_COUNTS;
  }

  /** Whether the event begins with an edge. */
  boolean startsEvent(State source, int edge) {
    int target = source.targets[edge];
    return pilotRun.event.counted.get(source.transitions[edge])
        || (target >= 0 && !source.isInEvent && states.get(target).isInEvent);
  }

  private void add(int[] marking, boolean wasInEvent) {
    State state;
    try {
      state = examine(marking, wasInEvent);
    } catch (ModelException fault) {
      if (pilotRun.event.context.compiled.whyNotMarkovian().isEmpty()) {
        throw fault;
      }
      // The true delays may keep the net from this marking. If not, a path will report it.
      state = new State(marking, new int[0], new double[0]);
      state.isFinal = true;
    }
    (state.isVanishing && wasInEvent ? numbersInEvent : numbers)
        .put(new MarkingKey(marking), states.size());
    states.add(state);
    edges += state.rates.length;
  }

  private State examine(int[] marking, boolean wasInEvent) {
    int count = rule.immediates(marking, transitions, rates);
    boolean isVanishing = count > 0;
    double deviation = 0;
    if (!isVanishing) {
      evaluator.read(marking);
      deviation = evaluator.deviation();
      count =
          pilotRun.event.endsPath && deviation != 0 ? 0 : rule.timed(marking, transitions, rates);
    }
    State state =
        new State(marking, Arrays.copyOf(transitions, count), Arrays.copyOf(rates, count));
    state.isVanishing = isVanishing;
    state.deviation = deviation;
    state.isInEvent = isVanishing ? wasInEvent : deviation != 0;
    state.isFinal = pilotRun.event.endsPath && deviation != 0;
    return state;
  }
}
