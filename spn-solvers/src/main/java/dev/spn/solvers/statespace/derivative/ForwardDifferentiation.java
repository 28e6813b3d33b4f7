package dev.spn.solvers.statespace.derivative;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.solvers.runtime.PeriodicCheck;
import dev.spn.solvers.statespace.firing.PackedNet;
import dev.spn.solvers.statespace.parametric.EdgeTable;
import dev.spn.solvers.statespace.successor.Expander;
import dev.spn.solvers.statespace.vanishing.VanishingGraph;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Forward-mode differentiation of a chain, by one parameter at a time. Formulas are differentiated
 * symbolically, and the visits to vanishing markings by the chain rule, so the result is exact.
 * Only the firings and rewards that depend on the parameter are visited.
 *
 * <p>An <em>intensity</em> is a timed transition's rate or an immediate one's weight. Its
 * <em>logarithmic derivative</em> is its derivative divided by its value.
 */
final class ForwardDifferentiation {
  private static final Expression ZERO = new Expression.Constant(0);
  private static final double[] UNCHANGED = new double[0];

  private final ChainDifferentiator differentiator;
  private final EdgeTable edges;
  private final FiringIndex firings;
  private final PackedNet net;
  private final PeriodicCheck check;
  private final Expander expander;
  private final Map<Transition, CompiledNet.Evaluator> evaluators = new HashMap<>();
  private final ParameterDependencies<Transition> intensities = new ParameterDependencies<>();
  private final ParameterDependencies<Query> rewards = new ParameterDependencies<>();

  /** For each transition, the queries that count its firings. */
  private final List<List<Query>> counting = new ArrayList<>();

  private final boolean countsImmediates;
  private final int[] marking;

  /**
   * Work space: the logarithmic derivative of each immediate transition's weight; 0 between uses.
   */
  private final double[] weightLogDerivatives;

  /** Receives a term of the derivative of the rate at which a transition fires. */
  @FunctionalInterface
  private interface FiringDerivatives {
    void add(int transition, double derivative);
  }

  ForwardDifferentiation(
      ChainDifferentiator differentiator,
      FiringIndex firings,
      List<Query> queries,
      Cancellation cancellation) {
    this.differentiator = differentiator;
    this.firings = firings;
    edges = differentiator.edges;
    net = edges.space().packedNet();
    check = new PeriodicCheck(cancellation);
    expander = new Expander(net, cancellation);
    for (Transition transition : net.net().transitions()) {
      intensities.add(transition, differentiator.intensity(transition));
      counting.add(new ArrayList<>(0));
    }
    for (Query query : queries) {
      query.transitions().forEach(transition -> counting.get(transition.index()).add(query));
      rewards.add(query, query.kind().countsFirings() ? ZERO : query.reward());
    }
    countsImmediates =
        queries.stream()
            .flatMap(query -> query.transitions().stream())
            .anyMatch(Transition::isImmediate);
    marking = new int[net.layout().places()];
    weightLogDerivatives = new double[counting.size()];
  }

  /** The derivative, unless a rate or a weight is not differentiable. */
  Optional<ChainDerivative> by(Parameter parameter) {
    return new Pass(parameter).run();
  }

  private CompiledNet.Evaluator intensity(Transition transition) {
    return evaluators.computeIfAbsent(
        transition,
        key -> net.compiled().newEvaluator(List.of(differentiator.intensity(transition))));
  }

  /** The work for one parameter. */
  private final class Pass {
    private final Parameter parameter;

    /** The immediate transitions whose weights depend on the parameter. */
    private final List<Transition> immediates;

    private final CompiledNet.Evaluator ofWeights;

    /** The timed transitions, and perhaps the start, after which one of those fires. */
    private final Set<Integer> reweighted = new TreeSet<>();

    /** The timed transitions whose edges have derivatives. */
    private final Set<Integer> timed = new TreeSet<>();

    private final ChainDerivative result;

    /** For each exit of the latest vanishing graph, the derivative of its probability. */
    private double[] exitDerivatives = UNCHANGED;

    Pass(Parameter parameter) {
      this.parameter = parameter;
      Set<Transition> dependent = intensities.of(parameter);
      immediates = dependent.stream().filter(Transition::isImmediate).toList();
      ofWeights = logDerivative(immediates);
      immediates.forEach(immediate -> reweighted.addAll(firings.leadingTo(immediate.index())));
      dependent.stream()
          .filter(each -> !each.isImmediate())
          .forEach(each -> timed.add(each.index()));
      timed.addAll(reweighted);
      timed.remove(FiringIndex.START);
      result =
          new ChainDerivative(
              differentiator, timed.stream().mapToInt(each -> firings.edgeCounts[each]).sum());
    }

    /** An evaluator of the logarithmic derivatives of these transitions' intensities. */
    private CompiledNet.Evaluator logDerivative(List<Transition> transitions) {
      List<Expression> formulas =
          transitions.stream()
              .map(each -> differentiator.intensity(each).derivative(parameter))
              .toList();
      CompiledNet.Evaluator ofDerivatives = net.compiled().newEvaluator(formulas);
      List<CompiledNet.Evaluator> ofValues =
          transitions.stream().map(ForwardDifferentiation.this::intensity).toList();
      double[] value = new double[1];
      return (tokens, time, logDerivatives) -> {
        ofDerivatives.evaluate(tokens, time, logDerivatives);
        for (int i = 0; i < logDerivatives.length; i++) {
          ofValues.get(i).evaluate(tokens, time, value);
          logDerivatives[i] /= value[0];
        }
      };
    }

    Optional<ChainDerivative> run() {
      if (reweighted.contains(FiringIndex.START)) {
        expander.successors().clear();
        expander.start((graph, rate) -> differentiateVisits(graph, 1, result::addInitialFirings));
        result.setInitialDerivatives(exitDerivatives);
      }
      timed.forEach(this::addFirings);
      addRewards(List.copyOf(rewards.of(parameter)));
      return Optional.of(result).filter(ChainDerivative::isFinite);
    }

    /** Differentiates the edges of one timed transition, and the firing rates that go with them. */
    private void addFirings(int transition) {
      CompiledNet.Evaluator ofRate =
          logDerivative(List.of(net.net().transitions().get(transition)));
      boolean isReweighted = reweighted.contains(transition);
      boolean isFollowed = isReweighted || (countsImmediates && net.mayVanish(transition));
      double[] logDerivative = new double[1];
      for (int firing = firings.starts[transition];
          firing < firings.starts[transition + 1];
          firing++) {
        check.after(100 + marking.length + (isFollowed ? weightLogDerivatives.length : 0));
        int state = firings.states[firing];
        int first = firings.firstEdges[firing];
        double rate = firings.rates[first];
        edges.space().table().unpack(state, marking);
        ofRate.evaluate(marking, 0, logDerivative);
        count(state, transition, rate * logDerivative[0]);
        exitDerivatives = UNCHANGED;
        if (isFollowed) {
          follow(state, transition, rate, logDerivative[0], isReweighted);
        }
        for (int edge = first;
            edge < edges.end(state) && edges.transition(edge) == transition;
            edge++) {
          double exitDerivative = exitDerivatives.length == 0 ? 0 : exitDerivatives[edge - first];
          result.addEdge(
              edge, rate * edges.probability(edge) * logDerivative[0] + rate * exitDerivative);
        }
      }
    }

    /** Adds to the reward derivative of each query that counts this transition. */
    private void count(int state, int transition, double derivative) {
      for (Query query : counting.get(transition)) {
        result.addReward(query, state, derivative);
      }
    }

    /** Differentiates the immediate firings that follow a timed one. */
    private void follow(
        int state, int transition, double rate, double logDerivative, boolean isReweighted) {
      FiringDerivatives counts = (immediate, derivative) -> count(state, immediate, derivative);
      expander.successors().clear();
      expander.follow(
          transition,
          rate,
          edges.space().table(),
          state,
          (graph, entering) -> {
            addVisits(graph, graph::visits, rate * logDerivative, counts);
            if (isReweighted) {
              differentiateVisits(graph, rate, counts);
            }
          });
    }

    /** Reports the immediate firings that these visits to the nodes cause, times a factor. */
    private void addVisits(
        VanishingGraph graph, IntToDoubleFunction visits, double factor, FiringDerivatives counts) {
      for (int node = 0; node < graph.size(); node++) {
        for (int firing = graph.firstFiring(node); firing < graph.firstFiring(node + 1); firing++) {
          counts.add(
              graph.transition(firing),
              factor * visits.applyAsDouble(node) * graph.probability(firing));
        }
      }
    }

    /**
     * Differentiates the visits in a graph that is entered at this rate. From x = b + xP follows x'
     * = xP' + x'P, which is the same system with xP' in place of b.
     */
    private void differentiateVisits(VanishingGraph graph, double rate, FiringDerivatives counts) {
      double[] visitDerivatives = new double[graph.size()];
      double[] logDerivatives = new double[immediates.size()];
      for (int node = 0; node < visitDerivatives.length; node++) {
        if (graph.isVanishing(node)) {
          graph.unpack(node, marking);
          ofWeights.evaluate(marking, 0, logDerivatives);
          for (int i = 0; i < logDerivatives.length; i++) {
            weightLogDerivatives[immediates.get(i).index()] = logDerivatives[i];
          }
          differentiateChoice(graph, node, visitDerivatives, rate, counts);
        }
      }
      immediates.forEach(immediate -> weightLogDerivatives[immediate.index()] = 0);
      graph.propagate(visitDerivatives);
      addVisits(graph, node -> visitDerivatives[node], rate, counts);
      exitDerivatives =
          IntStream.range(0, visitDerivatives.length)
              .filter(node -> !graph.isVanishing(node))
              .mapToDouble(node -> visitDerivatives[node])
              .toArray();
    }

    /**
     * Adds one node's part of xP'. With logarithmic derivatives g of the weights, a firing's
     * probability has the derivative p[i] · Σ p[j] (g[i] - g[j]).
     */
    private void differentiateChoice(
        VanishingGraph graph,
        int node,
        double[] visitDerivatives,
        double rate,
        FiringDerivatives counts) {
      int first = graph.firstFiring(node);
      int end = graph.firstFiring(node + 1);
      int[] dependent = new int[end - first];
      int dependentCount = 0;
      double constantProbability = 0;
      for (int firing = first; firing < end; firing++) {
        if (weightLogDerivatives[graph.transition(firing)] == 0) {
          constantProbability += graph.probability(firing);
        } else {
          dependent[dependentCount++] = firing;
        }
      }
      for (int firing = first; firing < end; firing++) {
        // As a sum of differences, this has no cancellation for a probability that is nearly 1.
        double own = weightLogDerivatives[graph.transition(firing)];
        double excess = constantProbability > 0 ? constantProbability * own : 0;
        for (int i = 0; i < dependentCount; i++) {
          int other = dependent[i];
          excess +=
              other == firing
                  ? 0
                  : graph.probability(other)
                      * (own - weightLogDerivatives[graph.transition(other)]);
        }
        double flow = graph.visits(node) * graph.probability(firing) * excess;
        visitDerivatives[graph.target(firing)] += flow;
        counts.add(graph.transition(firing), rate * flow);
      }
    }

    private void addRewards(List<Query> queries) {
      if (queries.isEmpty()) {
        return;
      }
      CompiledNet.Evaluator evaluator =
          net.compiled()
              .newEvaluator(
                  queries.stream().map(query -> query.reward().derivative(parameter)).toList());
      double[] values = new double[queries.size()];
      for (int state = 0; state < edges.space().size(); state++) {
        check.after(marking.length + 50.0 * values.length);
        edges.space().table().unpack(state, marking);
        evaluator.evaluate(marking, 0, values);
        for (int i = 0; i < values.length; i++) {
          result.addReward(queries.get(i), state, values[i]);
        }
      }
    }
  }
}
