package dev.spn.solvers.statespace.labelled;

import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.text.Phrases;
import dev.spn.solvers.markov.accumulation.CountingProcess;
import dev.spn.solvers.markov.distribution.StateElimination;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Makes the counting process of some transitions, with the immediate firings added to each jump.
 */
public final class FiringCounts {
  /** More than this at one instant are taken for a loop, which gives no greatest number. */
  private static final int MAX_EVENTS = 2_000;

  private final FiringGraph graph;
  private final BitSet counted = new BitSet();
  private final StateElimination paths = new StateElimination();
  private final Map<Reached, Integer> numbers = new HashMap<>();
  private final List<Reached> reached = new ArrayList<>();

  /** A node, with the firings that were counted since time last passed. */
  private record Reached(int node, int events) {}

  private FiringCounts(FiringGraph graph, List<Transition> transitions) {
    this.graph = graph;
    transitions.forEach(transition -> counted.set(transition.index()));
  }

  /** The process on the tangible states. */
  public static CountingProcess of(
      FiringGraph graph, List<Transition> transitions, Cancellation cancellation) {
    return new FiringCounts(graph, transitions).process(cancellation);
  }

  private CountingProcess process(Cancellation cancellation) {
    // A state for each origin, and one for the start; then one for each way to reach a node.
    int source = graph.tangible();
    for (int state = 0; state <= source; state++) {
      paths.addState(true);
    }
    paths.addJump(source, number(new Reached(graph.initial(), 0)), 1);
    for (int state = 0; state < source; state++) {
      cancellation.check();
      addFirings(state, new Reached(state, 0));
    }
    for (int i = 0; i < reached.size(); i++) {
      cancellation.check();
      FiringGraph.requireRoom(reached.size(), i);
      if (!graph.isTangible(reached.get(i).node)) {
        addFirings(source + 1 + i, reached.get(i));
      }
    }
    // The exploration has refused any timeless trap, so no state goes to the sink.
    paths.eliminate(source, cancellation);
    List<CountingProcess.Jump> jumps = new ArrayList<>();
    IntStream.range(0, source).forEach(state -> jumps.addAll(jumps(state, state)));
    return new CountingProcess(source, jumps(source, 0), jumps);
  }

  private List<CountingProcess.Jump> jumps(int origin, int from) {
    List<CountingProcess.Jump> jumps = new ArrayList<>();
    paths
        .jumps(origin)
        .forEach(
            (to, rate) -> {
              Reached end = reached.get(to - graph.tangible() - 1);
              jumps.add(new CountingProcess.Jump(from, end.node, rate, end.events));
            });
    return jumps;
  }

  private void addFirings(int state, Reached from) {
    if (from.events > MAX_EVENTS) {
      throw new AnalysisException(
          AnalysisException.Reason.TOO_LARGE,
          "a counted transition can fire over "
              + Phrases.counted(MAX_EVENTS, "time")
              + " at one instant",
          "simulate it");
    }
    for (FiringGraph.Firing firing : graph.firings(from.node)) {
      int events = from.events + (counted.get(firing.transition()) ? 1 : 0);
      paths.addJump(state, number(new Reached(firing.target(), events)), firing.rate());
    }
  }

  private int number(Reached key) {
    return numbers.computeIfAbsent(
        key,
        each -> {
          reached.add(each);
          return paths.addState(graph.isTangible(each.node));
        });
  }
}
