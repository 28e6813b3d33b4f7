package dev.spn.solvers.statespace;

import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StateSpace;
import dev.spn.solvers.adjoint.Gradient;
import dev.spn.solvers.chain.Memory;
import dev.spn.solvers.chain.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The derivatives of a chain's rates, initial probabilities and rewards by one parameter. */
public final class Tangent implements Gradient.Change {
  final double[] rates;
  final double[] rateSlopes;
  final double[] initialSlopes;
  final double[] initialFiringSlopes;

  /** The queries whose reward has a step or a corner. Their slopes are left at 0. */
  final Set<Query> kinked = new HashSet<>();

  private final Ctmc chain;
  private final EdgeTable edges;
  private final Map<Query, double[]> rewardSlopes = new HashMap<>();

  Tangent(Ctmc chain, EdgeTable edges, List<Query> queries) {
    Memory.require(
        16.0 * edges.targets.length + 8.0 * queries.size() * edges.ends.length,
        "differentiating the chain",
        AnalysisException.Reason.TOO_LARGE);
    this.chain = chain;
    this.edges = edges;
    rates = new double[edges.targets.length];
    rateSlopes = new double[rates.length];
    initialSlopes = new double[edges.space.initialStates()];
    initialFiringSlopes = new double[edges.space.net().transitions().size()];
    queries.forEach(query -> rewardSlopes.put(query, new double[edges.ends.length]));
  }

  @Override
  public void forEachSlope(Generator.RateVisitor visitor) {
    for (int state = 0, edge = 0; state < edges.ends.length; state++) {
      for (; edge < edges.ends[state]; edge++) {
        if (rateSlopes[edge] != 0 && edges.targets[edge] != state) {
          visitor.visit(state, edges.targets[edge], rateSlopes[edge]);
        }
      }
    }
  }

  @Override
  public double[] initialSlopes() {
    return initialSlopes;
  }

  /** The derivative of each state's reward. */
  public double[] rewardSlopes(Query query) {
    return Objects.requireNonNull(rewardSlopes.get(query));
  }

  /** Whether a query's reward has a derivative. */
  public boolean isSmooth(Query query) {
    return !kinked.contains(query);
  }

  /** The largest derivative of a rate or an initial probability, over its value. */
  public double steepest() {
    double steepest = 0;
    for (int edge = 0; edge < rates.length; edge++) {
      steepest =
          rates[edge] == 0
              ? steepest
              : Math.max(steepest, Math.abs(rateSlopes[edge]) / rates[edge]);
    }
    for (int state = 0; state < initialSlopes.length; state++) {
      steepest =
          Math.max(
              steepest, Math.abs(initialSlopes[state]) / edges.space.initialProbability(state));
    }
    return steepest;
  }

  /** The chain so far along the tangent. The step must be below 1 over {@link #steepest}. */
  public Ctmc moved(double step) {
    double[] movedRates = rates.clone();
    Vectors.addMultiple(movedRates, step, rateSlopes);
    double[] initial = new double[initialSlopes.length];
    Arrays.setAll(
        initial, state -> edges.space.initialProbability(state) + step * initialSlopes[state]);
    return new Moved(
        edges.space.with(edges.space.packedNet, initial), edges.generator(movedRates), this, step);
  }

  private record Moved(
      @Override StateSpace states, @Override Generator generator, Tangent tangent, double step)
      implements Ctmc {
    @Override
    public Rewards rewards(List<Query> queries) {
      Rewards unmoved = tangent.chain.rewards(queries);
      List<double[]> slopes = queries.stream().map(tangent::rewardSlopes).toList();
      return (state, rewards) -> {
        unmoved.read(state, rewards);
        for (int i = 0; i < slopes.size(); i++) {
          rewards[i] += step * slopes.get(i)[state];
        }
      };
    }

    @Override
    public double initialFirings(Transition transition) {
      return tangent.chain.initialFirings(transition)
          + step * tangent.initialFiringSlopes[transition.index()];
    }
  }
}
