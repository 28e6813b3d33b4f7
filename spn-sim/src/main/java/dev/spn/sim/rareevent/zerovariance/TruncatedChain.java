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
 * Some markings of a regenerative cycle, with the edges that leave them. State 0 is where the cycle
 * starts: at home, or in the initial marking if the net does not regenerate.
 */
final class TruncatedChain {
  /** The target of an edge that ends the cycle. */
  static final int HOME = -1;

  /** The target of an edge to a marking that is not a state. */
  static final int UNEXPLORED = -2;

  private static final int MOST_STATES = 40_000;
  private static final int MOST_EDGES = 400_000;
  private static final int MOST_TOKEN_COUNTS = 10_000_000;

  final PilotRun survey;
  final List<State> states = new ArrayList<>();

  /** State 0, and the initial marking too where paths start from there. */
  final int roots;

  private final FiringRule rule;
  private final RareEvent.Probe probe;
  private final int[] transitions;
  private final double[] rates;
  private final int[] successor;
  private final Map<MarkingKey, Integer> numbers = new HashMap<>();

  /** A vanishing marking is a second state where it is passed during the event. */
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

  TruncatedChain(PilotRun survey, FiringRule rule) {
    this.survey = survey;
    this.rule = rule;
    RareEvent target = survey.target;
    probe = target.new Probe(new Expression.Constant(0));
    transitions = new int[target.lab.net.transitions().size()];
    rates = new double[transitions.length];
    int[] initial = target.lab.net.initialMarking();
    successor = initial.clone();
    add(survey.regenerates ? survey.home : initial, false);
    if (target.stops && find(initial, false) == UNEXPLORED) {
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
        survey.regenerates && Arrays.equals(successor, survey.home)
            ? HOME
            : find(successor, source.isInEvent);
  }

  boolean isFull() {
    return states.size() >= MOST_STATES
        || edges >= MOST_EDGES
        || (long) states.size() * successor.length >= MOST_TOKEN_COUNTS;
  }

  /** Whether the event begins with an edge. */
  boolean startsEvent(State source, int edge) {
    int target = source.targets[edge];
    return survey.target.counted.get(source.transitions[edge])
        || (target >= 0 && !source.isInEvent && states.get(target).isInEvent);
  }

  private void add(int[] marking, boolean wasInEvent) {
    State state;
    try {
      state = examine(marking, wasInEvent);
    } catch (ModelException fault) {
      if (survey.target.lab.compiled.whyNotMarkovian().isEmpty()) {
        throw fault;
      }
      // The clocks may keep the net from this marking. If they do not, a path will report it.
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
      probe.read(marking);
      deviation = probe.deviation();
      count = survey.target.stops && deviation != 0 ? 0 : rule.timed(marking, transitions, rates);
    }
    State state =
        new State(marking, Arrays.copyOf(transitions, count), Arrays.copyOf(rates, count));
    state.isVanishing = isVanishing;
    state.deviation = deviation;
    state.isInEvent = isVanishing ? wasInEvent : deviation != 0;
    state.isFinal = survey.target.stops && deviation != 0;
    return state;
  }
}
