package dev.spn.core.behaviour;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.source.Names;
import dev.spn.core.behaviour.PartialReachabilityGraph.Edge;
import dev.spn.core.behaviour.PartialReachabilityGraph.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Finds transitions that stop firing for good while the rest of the net goes on, as when tokens
 * leak.
 *
 * <p>A deliberate start-up phase stops too, so a warning needs one of two further signs. Either a
 * cycle of the net dies and no new transition takes its place, or transitions that could fire
 * repeatedly stop and thereby leave a steady-state measure at 0, or freeze a place of their cycle
 * that it reads.
 */
public final class StoppedTransitions {
  private static final int MAX_MARKINGS = 4096;

  /** The most transitions that are tested for firing twice, since each test searches the graph. */
  private static final int MAX_TESTED_TRANSITIONS = 64;

  private final CompiledNet compiled;
  private final Net net;

  /**
   * What can still happen from a recurrent marking: which transitions fire, and which never do
   * again.
   */
  private final class RecurrentClass {
    final int[] marking;
    final PartialReachabilityGraph graph;
    final BitSet seen = new BitSet();
    final BitSet stopped = new BitSet();
    final TokenBounds bounds;
    final TokenFlow flow;
    final boolean isKnown;

    RecurrentClass(int[] marking) {
      this.marking = marking;
      graph = graph(marking);
      bounds = new TokenBounds(compiled, marking);
      isKnown = graph.isComplete() && !VanishingFailures.readsTime(net);
      graph.edges.forEach(edge -> seen.set(edge.transition()));
      stopped.set(0, net.transitions().size());
      stopped.andNot(isKnown ? seen : bounds.mayFire);
      flow = new TokenFlow(net, stopped);
    }

    boolean freezesAPlaceOf(Query query, List<Node> before) {
      return !query.kind().countsFirings()
          && query.reward().places().stream()
              .filter(
                  place -> before.stream().anyMatch(node -> node.marking[place] != marking[place]))
              .anyMatch(flow::isOnStoppedCycle);
    }

    boolean leavesAtZero(Query query, List<Node> before) {
      if (query.kind().countsFirings()) {
        return query.transitions().stream().allMatch(each -> stopped.get(each.index()));
      }
      Expression reward = query.reward();
      boolean isSearched = isKnown && !reward.readsTime();
      boolean isZero = isSearched ? !isEverNonzero(reward, graph.nodes) : bounds.isZero(reward);
      return isZero && isEverNonzero(reward, before);
    }
  }

  private StoppedTransitions(CompiledNet compiled) {
    this.compiled = compiled;
    net = compiled.net();
  }

  /** The warning, if one is due, given some recurrent markings of the net. */
  public static Optional<String> warning(CompiledNet compiled, List<int[]> recurrent) {
    return new StoppedTransitions(compiled).warning(recurrent);
  }

  private Optional<String> warning(List<int[]> recurrent) {
    List<RecurrentClass> classes = new ArrayList<>();
    for (int[] marking : recurrent) {
      if (classes.stream().noneMatch(each -> each.graph.find(marking).isPresent())) {
        classes.add(new RecurrentClass(marking));
      }
    }
    if (classes.stream().allMatch(each -> each.stopped.isEmpty())
        || classes.stream().anyMatch(each -> each.graph.hasDeadlock())) {
      return Optional.empty();
    }
    PartialReachabilityGraph past = graph(net.initialMarking());
    if (past.hasDeadlock()) {
      return Optional.empty();
    }
    int[] components = past.components();
    for (RecurrentClass recurrentClass : classes) {
      // What fires only on the way to another closed class has not stopped in this one.
      Optional<Node> end = past.find(recurrentClass.marking);
      BitSet before = past.ancestors(end.map(List::of).orElse(past.nodes));
      Predicate<Edge> stops =
          edge ->
              before.get(edge.target().index)
                  && recurrentClass.stopped.get(edge.transition())
                  && (end.isPresent()
                      || classes.stream().allMatch(each -> each.stopped.get(edge.transition())));
      BitSet named = inDyingCycles(past, components, stops, recurrentClass);
      if (named.isEmpty()) {
        named = affectingAMeasure(past, before, stops, recurrentClass);
      }
      if (!named.isEmpty()) {
        return Optional.of(text(named, recurrentClass.marking));
      }
    }
    return Optional.empty();
  }

  /**
   * The stopped transitions in each strongly connected component that already had every transition
   * that still fires, so that nothing new replaces them.
   */
  private static BitSet inDyingCycles(
      PartialReachabilityGraph past,
      int[] components,
      Predicate<Edge> stops,
      RecurrentClass recurrentClass) {
    Map<Integer, List<Edge>> cycles = new HashMap<>();
    for (Edge edge : past.edges) {
      if (components[edge.source().index] == components[edge.target().index]) {
        cycles.computeIfAbsent(components[edge.source().index], key -> new ArrayList<>()).add(edge);
      }
    }
    BitSet named = new BitSet();
    for (List<Edge> cycle : cycles.values()) {
      BitSet fresh = (BitSet) recurrentClass.seen.clone();
      cycle.forEach(edge -> fresh.clear(edge.transition()));
      if (fresh.isEmpty()) {
        cycle.stream().filter(stops).forEach(edge -> named.set(edge.transition()));
      }
    }
    named.andNot(recurrentClass.flow.switchedOffBranches(recurrentClass.marking));
    return named;
  }

  /**
   * The stopped transitions that could fire more than once, if their stop affects a steady-state
   * query.
   */
  private BitSet affectingAMeasure(
      PartialReachabilityGraph past,
      BitSet before,
      Predicate<Edge> stops,
      RecurrentClass recurrentClass) {
    List<Node> earlier = before.stream().mapToObj(past.nodes::get).toList();
    List<Query> affected =
        net.measures().stream()
            .flatMap(measure -> measure.queries().stream())
            .filter(Query::isSteadyState)
            .flatMap(query -> query.operands().stream())
            .filter(
                query ->
                    recurrentClass.leavesAtZero(query, earlier)
                        || recurrentClass.freezesAPlaceOf(query, earlier))
            .toList();
    Map<Integer, List<Edge>> firings = new HashMap<>();
    for (Edge edge : past.edges) {
      if (stops.test(edge)
          && affected.stream().anyMatch(query -> counts(query, edge.transition()))) {
        firings.computeIfAbsent(edge.transition(), key -> new ArrayList<>()).add(edge);
      }
    }
    BitSet named = new BitSet();
    for (List<Edge> own : firings.values().stream().limit(MAX_TESTED_TRANSITIONS).toList()) {
      BitSet enabling = past.ancestors(own.stream().map(Edge::source).toList());
      if (own.stream().anyMatch(edge -> enabling.get(edge.target().index))) {
        named.set(own.get(0).transition());
      }
    }
    return named;
  }

  /** Whether a query may depend on a transition: it counts its firings, or it reads the marking. */
  private static boolean counts(Query query, int transition) {
    return !query.kind().countsFirings()
        || query.transitions().stream().anyMatch(each -> each.index() == transition);
  }

  private boolean isEverNonzero(Expression reward, List<Node> nodes) {
    CompiledNet.Evaluator evaluator = compiled.newEvaluator(List.of(reward));
    double[] value = new double[1];
    for (Node node : nodes) {
      evaluator.evaluate(node.marking, 0, value);
      if (node.isTangible && value[0] != 0) {
        return true;
      }
    }
    return false;
  }

  private PartialReachabilityGraph graph(int[] start) {
    return new PartialReachabilityGraph(
        compiled.newRule(), net.transitions().size(), start, MAX_MARKINGS, marking -> false);
  }

  private String text(BitSet stopped, int[] marking) {
    return Names.some(stopped.stream().mapToObj(t -> net.transitions().get(t).toString()).toList())
        + (stopped.cardinality() == 1 ? " stops" : " stop")
        + " for good once the net has come to "
        + (Arrays.stream(marking).allMatch(tokens -> tokens == 0)
            ? "the marking with no tokens"
            : "a marking such as " + net.describe(marking))
        + ", although that is no deadlock, and long-run measures count only the time after it; add"
        + " the arc or the transition that gives back the tokens lost on the way, or ask for a"
        + " measure with a time, or if this is meant, start the net in that marking";
  }
}
