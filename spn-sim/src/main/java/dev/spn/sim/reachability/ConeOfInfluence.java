package dev.spn.sim.reachability;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.api.net.Variable;
import dev.spn.api.service.CompiledNet;
import dev.spn.sim.measure.EstimationProblem;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The places, variables and transitions that can affect some measures, by the structure of the net
 * alone. They are numbered in that order, as the nodes of one graph.
 */
public final class ConeOfInfluence {
  private final Net net;
  private final int firstVariable;
  private final int firstTransition;
  private final BitSet members = new BitSet();
  private final Deque<Integer> queue = new ArrayDeque<>();

  /** The cone of these problems. With {@code wholeMarking}, every place is in it too. */
  public ConeOfInfluence(
      CompiledNet compiled, Collection<EstimationProblem> problems, boolean wholeMarking) {
    net = compiled.net();
    firstVariable = net.places().size();
    firstTransition = firstVariable + net.variables().size();
    IntStream.range(0, wholeMarking ? firstVariable : 0).forEach(this::add);
    for (EstimationProblem problem : problems) {
      problem.countedTransitions().forEach(transition -> add(firstTransition + transition.index()));
      problem.reward().ifPresent(this::addReadBy);
    }
    List<List<Integer>> writers = writers();
    while (!queue.isEmpty()) {
      int node = queue.remove();
      writers.get(node).forEach(this::add);
      if (node >= firstTransition) {
        addReadBy(net.transitions().get(node - firstTransition), compiled);
      } else if (node >= firstVariable) {
        addSourcesOf(net.variables().get(node - firstVariable));
      }
    }
  }

  /** Whether a place's tokens can affect the measures. */
  public boolean contains(Place place) {
    return members.get(place.index());
  }

  /** Whether a variable's value can affect the measures. */
  public boolean contains(Variable variable) {
    return members.get(firstVariable + variable.index());
  }

  /** The transitions whose firings can affect the measures. */
  public List<Transition> transitions() {
    return net.transitions().stream()
        .filter(transition -> members.get(firstTransition + transition.index()))
        .toList();
  }

  /** For each node, the transitions that change it, or restart its clock. */
  private List<List<Integer>> writers() {
    List<List<Integer>> writers =
        Stream.<List<Integer>>generate(ArrayList::new)
            .limit(firstTransition + (long) net.transitions().size())
            .toList();
    for (Transition transition : net.transitions()) {
      int node = firstTransition + transition.index();
      transition.incidences().stream()
          .filter(incidence -> !incidence.taken().equals(incidence.given()))
          .forEach(incidence -> writers.get(incidence.place().index()).add(node));
      transition
          .assignments()
          .forEach(each -> writers.get(firstVariable + each.variable().index()).add(node));
      transition.resets().forEach(other -> writers.get(firstTransition + other).add(node));
    }
    return writers;
  }

  private void addReadBy(Transition transition, CompiledNet compiled) {
    Stream.of(
            transition.inputs().stream(),
            transition.inhibitors().stream(),
            transition.outputs().stream().filter(arc -> arc.place().capacity().isPresent()))
        .flatMap(arcs -> arcs.map(Arc::place))
        .forEach(place -> add(place.index()));
    // The formulas of `sets` come last. They count only where their variable does.
    List<Expression> formulas = transition.expressions();
    formulas.subList(0, formulas.size() - transition.assignments().size()).forEach(this::addReadBy);
    if (compiled.memory(transition).redrawsAfterEveryFiring()) {
      IntStream.range(0, net.transitions().size()).forEach(other -> add(firstTransition + other));
    }
  }

  private void addSourcesOf(Variable variable) {
    variable.equation().ifPresent(this::addReadBy);
    net.transitions().stream()
        .flatMap(transition -> transition.assignments().stream())
        .filter(assignment -> assignment.variable().equals(variable))
        .forEach(assignment -> addReadBy(assignment.value()));
  }

  private void addReadBy(Expression formula) {
    formula.places().stream().forEach(this::add);
    formula.variables().forEach(variable -> add(firstVariable + variable.index()));
  }

  private void add(int node) {
    if (!members.get(node)) {
      members.set(node);
      queue.add(node);
    }
  }
}
