package dev.spn.solvers.statespace.derivative;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.solvers.runtime.PeriodicCheck;
import dev.spn.solvers.statespace.firing.PackedNet;
import dev.spn.solvers.statespace.marking.MarkingTable;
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
import java.util.stream.IntStream;

/**
 * Differentiates a chain by one parameter after another, exactly: the formulas symbolically, and
 * the visits to vanishing markings by the chain rule. It visits only the firings and the rewards
 * that depend on the parameter.
 *
 * <p>The <em>growth</em> of a rate or a weight is its derivative over its value.
 */
final class ForwardDifferentiation {
  private static final Expression ZERO = new Expression.Constant(0);
  private static final double[] UNCHANGED = new double[0];

  private final ChainDifferentiator shared;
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

  /** For each immediate transition; it is 0 between the uses. */
  private final double[] weightGrowth;

  /** Takes the derivative of the rate at which a transition fires. */
  @FunctionalInterface
  private interface FiringSlopes {
    void add(int transition, double slope);
  }

  ForwardDifferentiation(
      ChainDifferentiator shared,
      FiringIndex firings,
      List<Query> queries,
      Cancellation cancellation) {
    this.shared = shared;
    this.firings = firings;
    edges = shared.edges;
    net = edges.space.packedNet;
    check = new PeriodicCheck(cancellation);
    expander = new Expander(net, cancellation);
    for (Transition transition : net.net.transitions()) {
      intensities.add(transition, shared.intensity(transition));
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
    marking = new int[net.layout.places()];
    weightGrowth = new double[counting.size()];
  }

  /** The tangent, unless a rate or a weight has no derivative. */
  Optional<ChainDerivative> by(Parameter parameter) {
    return new Pass(parameter).run();
  }

  private CompiledNet.Evaluator intensity(Transition transition) {
    return evaluators.computeIfAbsent(
        transition, key -> net.compiled.newEvaluator(List.of(shared.intensity(transition))));
  }

  private void unpack(int state, int[] into) {
    MarkingTable table = edges.space.table;
    net.layout.unpack(table.page(state), table.offset(state), into);
  }

  /** The work for one parameter. */
  private final class Pass {
    private final Parameter parameter;

    private final List<Transition> immediates;
    private final CompiledNet.Evaluator ofWeights;

    /** The timed transitions, or the start, after which a moving weight counts. */
    private final Set<Integer> reweighted = new TreeSet<>();

    private final Set<Integer> timed = new TreeSet<>();
    private final ChainDerivative tangent;

    /** For each exit of the last graph of vanishing markings, the derivative of its chance. */
    private double[] exitSlopes = UNCHANGED;

    Pass(Parameter parameter) {
      this.parameter = parameter;
      Set<Transition> moving = intensities.of(parameter);
      immediates = moving.stream().filter(Transition::isImmediate).toList();
      ofWeights = growth(immediates);
      immediates.forEach(immediate -> reweighted.addAll(firings.leadingTo(immediate.index())));
      moving.stream().filter(each -> !each.isImmediate()).forEach(each -> timed.add(each.index()));
      timed.addAll(reweighted);
      timed.remove(FiringIndex.START);
      tangent =
          new ChainDerivative(
              shared, timed.stream().mapToInt(each -> firings.edgeCounts[each]).sum());
    }

    /** Gives the growth of each of these transitions. */
    private CompiledNet.Evaluator growth(List<Transition> transitions) {
      List<Expression> formulas =
          transitions.stream().map(each -> shared.intensity(each).derivative(parameter)).toList();
      CompiledNet.Evaluator ofSlopes = net.compiled.newEvaluator(formulas);
      List<CompiledNet.Evaluator> ofValues =
          transitions.stream().map(ForwardDifferentiation.this::intensity).toList();
      double[] value = new double[1];
      return (tokens, time, growths) -> {
        ofSlopes.evaluate(tokens, time, growths);
        for (int i = 0; i < growths.length; i++) {
          ofValues.get(i).evaluate(tokens, time, value);
          growths[i] /= value[0];
        }
      };
    }

    Optional<ChainDerivative> run() {
      if (reweighted.contains(FiringIndex.START)) {
        expander.successors.count = 0;
        expander.start((graph, rate) -> shiftVisits(graph, 1, tangent::addInitialFirings));
        tangent.setInitialSlopes(exitSlopes);
      }
      timed.forEach(this::addFirings);
      addRewards(List.copyOf(rewards.of(parameter)));
      return Optional.of(tangent).filter(ChainDerivative::isFinite);
    }

    private void addFirings(int transition) {
      CompiledNet.Evaluator ofRate = growth(List.of(net.net.transitions().get(transition)));
      boolean isReweighted = reweighted.contains(transition);
      boolean isFollowed = isReweighted || (countsImmediates && net.mayVanish[transition]);
      double[] growth = new double[1];
      for (int firing = firings.starts[transition];
          firing < firings.starts[transition + 1];
          firing++) {
        check.after(100 + marking.length + (isFollowed ? weightGrowth.length : 0));
        int state = firings.states[firing];
        int first = firings.firstEdges[firing];
        double rate = firings.rates[first];
        unpack(state, expander.marking);
        ofRate.evaluate(expander.marking, 0, growth);
        count(state, transition, rate * growth[0]);
        exitSlopes = UNCHANGED;
        if (isFollowed) {
          follow(state, transition, rate, growth[0], isReweighted);
        }
        for (int edge = first;
            edge < edges.ends[state] && edges.transitions[edge] == transition;
            edge++) {
          double exitSlope = exitSlopes.length == 0 ? 0 : exitSlopes[edge - first];
          tangent.addEdge(edge, rate * edges.probabilities[edge] * growth[0] + rate * exitSlope);
        }
      }
    }

    private void count(int state, int transition, double slope) {
      for (Query query : counting.get(transition)) {
        tangent.addReward(query, state, slope);
      }
    }

    /** Differentiates the immediate firings that follow a timed one. */
    private void follow(
        int state, int transition, double rate, double growth, boolean isReweighted) {
      FiringSlopes counts = (immediate, slope) -> count(state, immediate, slope);
      expander.successors.count = 0;
      expander.follow(
          transition,
          rate,
          edges.space.table.page(state),
          edges.space.table.offset(state),
          (graph, entering) -> {
            addVisits(graph, graph.visits, rate * growth, counts);
            if (isReweighted) {
              shiftVisits(graph, rate, counts);
            }
          });
    }

    private void addVisits(
        VanishingGraph graph, double[] visits, double factor, FiringSlopes counts) {
      for (int node = 0; node < graph.nodes.size(); node++) {
        for (int firing = graph.firstFiring[node]; firing < graph.firstFiring[node + 1]; firing++) {
          counts.add(graph.transitions[firing], factor * visits[node] * graph.chances[firing]);
        }
      }
    }

    /** Follows the moving weights through a graph that is entered at this rate. */
    private void shiftVisits(VanishingGraph graph, double rate, FiringSlopes counts) {
      double[] visitSlopes = new double[graph.nodes.size()];
      double[] growths = new double[immediates.size()];
      for (int node = 0; node < visitSlopes.length; node++) {
        if (graph.isVanishing(node)) {
          net.layout.unpack(graph.nodes.page(node), graph.nodes.offset(node), marking);
          ofWeights.evaluate(marking, 0, growths);
          for (int i = 0; i < growths.length; i++) {
            weightGrowth[immediates.get(i).index()] = growths[i];
          }
          shiftChances(graph, node, visitSlopes, rate, counts);
        }
      }
      immediates.forEach(immediate -> weightGrowth[immediate.index()] = 0);
      graph.passOn(visitSlopes);
      addVisits(graph, visitSlopes, rate, counts);
      exitSlopes =
          IntStream.range(0, visitSlopes.length)
              .filter(node -> !graph.isVanishing(node))
              .mapToDouble(node -> visitSlopes[node])
              .toArray();
    }

    /** Adds the visits that a node's changing chances move between its successors. */
    private void shiftChances(
        VanishingGraph graph, int node, double[] visitSlopes, double rate, FiringSlopes counts) {
      int first = graph.firstFiring[node];
      int end = graph.firstFiring[node + 1];
      int[] growing = new int[end - first];
      int growingCount = 0;
      double chanceOfRest = 0;
      for (int firing = first; firing < end; firing++) {
        if (weightGrowth[graph.transitions[firing]] == 0) {
          chanceOfRest += graph.chances[firing];
        } else {
          growing[growingCount++] = firing;
        }
      }
      for (int firing = first; firing < end; firing++) {
        // As a sum of differences, this keeps its digits for a chance that is nearly 1.
        double own = weightGrowth[graph.transitions[firing]];
        double lead = chanceOfRest > 0 ? chanceOfRest * own : 0;
        for (int i = 0; i < growingCount; i++) {
          int other = growing[i];
          lead +=
              other == firing
                  ? 0
                  : graph.chances[other] * (own - weightGrowth[graph.transitions[other]]);
        }
        double moved = graph.visits[node] * graph.chances[firing] * lead;
        visitSlopes[graph.targets[firing]] += moved;
        counts.add(graph.transitions[firing], rate * moved);
      }
    }

    private void addRewards(List<Query> queries) {
      if (queries.isEmpty()) {
        return;
      }
      CompiledNet.Evaluator evaluator =
          net.compiled.newEvaluator(
              queries.stream().map(query -> query.reward().derivative(parameter)).toList());
      double[] slopes = new double[queries.size()];
      for (int state = 0; state < edges.ends.length; state++) {
        check.after(marking.length + 50.0 * slopes.length);
        unpack(state, marking);
        evaluator.evaluate(marking, 0, slopes);
        for (int i = 0; i < slopes.length; i++) {
          tangent.addReward(queries.get(i), state, slopes[i]);
        }
      }
    }
  }
}
