package dev.spn.solvers.statespace;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Differentiates the firings of every state by one parameter, exactly: the formulas symbolically,
 * and the visits to vanishing markings by the chain rule.
 */
final class Slopes {
  private static final Expression ZERO = new Expression.Constant(0);

  private final EdgeTable edges;
  private final List<Query> queries;
  private final Cancellation cancellation;
  private final Expander expander;

  /** Each gives, for each transition, the derivative of its rate or weight over that itself. */
  private final CompiledNet.Evaluator ofTimed;

  private final CompiledNet.Evaluator ofImmediate;
  private final CompiledNet.Evaluator ofRewards;
  private final double[] timedGrowth;
  private final double[] weightGrowth;
  private final double[] firingSlopes;
  private final int[] marking;
  private final boolean weightsMove;

  /** For each successor of the state at hand, the derivative of its probability. */
  private double[] probabilitySlopes = new double[16];

  Slopes(EdgeTable edges, Parameter parameter, List<Query> queries, Cancellation cancellation) {
    this.edges = edges;
    this.queries = queries;
    this.cancellation = cancellation;
    PackedNet net = edges.space.packedNet;
    expander = new Expander(net, cancellation);
    List<Expression> timed = new ArrayList<>();
    List<Expression> immediate = new ArrayList<>();
    for (Transition transition : net.net.transitions()) {
      timed.add(growth(net.compiled.rate(transition).orElse(ZERO), parameter));
      immediate.add(growth(transition.isImmediate() ? transition.weight() : ZERO, parameter));
    }
    weightsMove = !immediate.stream().allMatch(ZERO::equals);
    ofTimed = net.compiled.newEvaluator(timed);
    ofImmediate = net.compiled.newEvaluator(immediate);
    ofRewards =
        net.compiled.newEvaluator(
            queries.stream()
                .map(
                    query ->
                        query.kind().countsFirings() ? ZERO : query.reward().derivative(parameter))
                .toList());
    timedGrowth = new double[timed.size()];
    weightGrowth = new double[timed.size()];
    firingSlopes = new double[timed.size()];
    marking = new int[net.layout.places()];
  }

  private static Expression growth(Expression intensity, Parameter parameter) {
    Expression slope = intensity.derivative(parameter);
    return slope.equals(ZERO)
        ? ZERO
        : new Expression.Operation(Operator.DIVIDE, List.of(slope, intensity));
  }

  /** Fills the tangent in; false if a rate or a weight has no derivative. */
  boolean fill(Tangent tangent) {
    Successors successors = expander.successors;
    expander.start((graph, rate) -> differentiate(graph, 1, 0));
    System.arraycopy(probabilitySlopes, 0, tangent.initialSlopes, 0, successors.count);
    System.arraycopy(firingSlopes, 0, tangent.initialFiringSlopes, 0, firingSlopes.length);
    double check = Arrays.stream(tangent.initialSlopes).sum();
    double[] rewards = new double[queries.size()];
    List<double[]> rewardSlopes = queries.stream().map(tangent::rewardSlopes).toList();
    for (int state = 0; state < edges.ends.length && Double.isFinite(check); state++) {
      EdgeTable.check(state, cancellation);
      check += fillEdges(state, tangent);
      ofRewards.evaluate(expander.marking, 0, rewards);
      for (int i = 0; i < rewards.length; i++) {
        Query query = queries.get(i);
        double slope =
            query.kind().countsFirings() ? sum(firingSlopes, query.transitions()) : rewards[i];
        if (Double.isFinite(slope) && (slope == 0 || !query.kind().watchesFailures())) {
          rewardSlopes.get(i)[state] = slope;
        } else {
          tangent.kinked.add(query);
        }
      }
    }
    return Double.isFinite(check);
  }

  private static double sum(double[] byTransition, List<Transition> transitions) {
    double sum = 0;
    for (Transition transition : transitions) {
      sum += byTransition[transition.index()];
    }
    return sum;
  }

  /** Returns 0, or NaN if a slope is no finite number. */
  private double fillEdges(int state, Tangent tangent) {
    MarkingTable table = edges.space.table;
    Successors successors = expander.successors;
    edges.space.packedNet.layout.unpack(table.page(state), table.offset(state), marking);
    ofTimed.evaluate(marking, 0, timedGrowth);
    Arrays.fill(firingSlopes, 0);
    Arrays.fill(probabilitySlopes, 0, Math.min(successors.count, probabilitySlopes.length), 0);
    successors.count = 0;
    expander.expand(
        table,
        state,
        (graph, rate) ->
            differentiate(graph, rate, timedGrowth[successors.transitions[successors.count - 1]]));
    makeRoom();
    double check = 0;
    for (int i = 0, edge = edges.begin(state); i < successors.count; i++, edge++) {
      double rate = successors.rates[i];
      double growth = timedGrowth[successors.transitions[i]];
      firingSlopes[successors.transitions[i]] = rate * growth;
      tangent.rates[edge] = rate * successors.probabilities[i];
      tangent.rateSlopes[edge] = tangent.rates[edge] * growth + rate * probabilitySlopes[i];
      check += 0 * tangent.rateSlopes[edge];
    }
    return check;
  }

  private void makeRoom() {
    if (probabilitySlopes.length < expander.successors.count) {
      probabilitySlopes = Arrays.copyOf(probabilitySlopes, 2 * expander.successors.count);
    }
  }

  /**
   * For a graph whose exits are the last successors, and which is entered at a rate that grows so.
   */
  private void differentiate(VanishingGraph graph, double rate, double growth) {
    graph.addFiringRates(rate * growth, firingSlopes);
    makeRoom();
    if (!weightsMove) {
      return;
    }
    int nodes = graph.nodes.size();
    double[] visitSlopes = new double[nodes];
    for (int node = 0; node < nodes; node++) {
      if (graph.isVanishing(node)) {
        shiftChances(graph, node, rate, visitSlopes);
      }
    }
    graph.passOn(visitSlopes);
    int successor = expander.successors.count;
    for (int node = nodes - 1; node >= 0; node--) {
      for (int firing = graph.firstFiring[node]; firing < graph.firstFiring[node + 1]; firing++) {
        firingSlopes[graph.transitions[firing]] += rate * visitSlopes[node] * graph.chances[firing];
      }
      if (!graph.isVanishing(node)) {
        probabilitySlopes[--successor] = visitSlopes[node];
      }
    }
  }

  /** Adds the visits that a node's changing chances move between its successors. */
  private void shiftChances(VanishingGraph graph, int node, double rate, double[] visitSlopes) {
    edges.space.packedNet.layout.unpack(graph.nodes.page(node), graph.nodes.offset(node), marking);
    ofImmediate.evaluate(marking, 0, weightGrowth);
    int first = graph.firstFiring[node];
    int end = graph.firstFiring[node + 1];
    for (int firing = first; firing < end; firing++) {
      // As a sum of differences, this keeps its digits for a chance that is nearly 1.
      double lead = 0;
      for (int other = first; other < end; other++) {
        double gap =
            weightGrowth[graph.transitions[firing]] - weightGrowth[graph.transitions[other]];
        lead += other == firing ? 0 : graph.chances[other] * gap;
      }
      double moved = graph.visits[node] * graph.chances[firing] * lead;
      visitSlopes[graph.targets[firing]] += moved;
      firingSlopes[graph.transitions[firing]] += rate * moved;
    }
  }
}
