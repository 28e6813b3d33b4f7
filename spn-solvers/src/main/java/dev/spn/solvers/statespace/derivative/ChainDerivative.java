package dev.spn.solvers.statespace.derivative;

import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StateSpace;
import dev.spn.solvers.markov.adjoint.Gradient;
import dev.spn.solvers.runtime.Memory;
import dev.spn.solvers.statespace.explicit.ExploredSpace;
import dev.spn.solvers.statespace.parametric.EdgeTable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The derivatives of a chain's rates, initial probabilities and rewards with respect to one
 * parameter. It stores only those that are not 0.
 */
public final class ChainDerivative implements Gradient.Change {
  private final ChainDifferentiator differentiator;
  private final MergedGenerator merged;

  /**
   * For each edge whose rate has a derivative, its entry in the merged generator, and that
   * derivative.
   */
  private final int[] entries;

  private final double[] rateDerivatives;
  private final Map<Query, double[]> rewardDerivatives = new HashMap<>();
  private final Map<Integer, Double> initialFiringDerivatives = new HashMap<>();

  /** The queries whose reward has a step or a corner at this value of the parameter. */
  private final Set<Query> notDifferentiable = new HashSet<>();

  private double[] initialDerivatives = new double[0];
  private int count;
  private boolean isFinite = true;
  private double maxLogDerivative = Double.NaN;

  /** A derivative of 0, with room for this many edges. */
  ChainDerivative(ChainDifferentiator differentiator, int edges) {
    Memory.require(12.0 * edges, "differentiating the chain", AnalysisException.Reason.TOO_LARGE);
    this.differentiator = differentiator;
    merged = differentiator.merged;
    entries = new int[edges];
    rateDerivatives = new double[edges];
  }

  void addEdge(int edge, double derivative) {
    isFinite &= Double.isFinite(derivative);
    int entry = merged.entryOf(edge);
    if (derivative != 0 && entry != EdgeTable.SELF_LOOP) {
      entries[count] = entry;
      rateDerivatives[count++] = derivative;
    }
  }

  void addReward(Query query, int state, double derivative) {
    if (!Double.isFinite(derivative) || (derivative != 0 && query.kind().watchesFailures())) {
      notDifferentiable.add(query);
    } else if (derivative != 0) {
      rewardDerivatives
              .computeIfAbsent(query, key -> new double[differentiator.zeros.length])[state] +=
          derivative;
    }
  }

  void addInitialFirings(int transition, double derivative) {
    initialFiringDerivatives.merge(transition, derivative, Double::sum);
  }

  /** Takes a derivative for each marking in which the net can start, or none if all are 0. */
  void setInitialDerivatives(double[] derivatives) {
    isFinite &= Double.isFinite(Arrays.stream(derivatives).sum());
    initialDerivatives =
        derivatives.length == 0 ? derivatives : differentiator.edges.byInitialState(derivatives);
  }

  /** Whether every rate and initial probability has a derivative. */
  boolean isFinite() {
    return isFinite;
  }

  @Override
  public void forEachRateDerivative(Generator.RateVisitor visitor) {
    for (int i = 0; i < count; i++) {
      visitor.visit(merged.sources[entries[i]], merged.targets[entries[i]], rateDerivatives[i]);
    }
  }

  @Override
  public double[] initialDerivatives() {
    return initialDerivatives;
  }

  /** The derivative of each state's reward. The array must not be changed. */
  public double[] rewardDerivatives(Query query) {
    return rewardDerivatives.getOrDefault(query, differentiator.zeros);
  }

  /** Whether a query's reward has a derivative. */
  public boolean isDifferentiable(Query query) {
    return !notDifferentiable.contains(query);
  }

  /**
   * The largest ratio of a derivative to its value, in magnitude, among the rates and initial
   * probabilities.
   */
  public double maxLogDerivative() {
    if (Double.isNaN(maxLogDerivative)) {
      maxLogDerivative = merged.largestRatio(entries, rateDerivatives, count);
      for (int state = 0; state < initialDerivatives.length; state++) {
        double probability = differentiator.edges.space().initialProbability(state);
        if (probability > 0) {
          maxLogDerivative =
              Math.max(maxLogDerivative, Math.abs(initialDerivatives[state]) / probability);
        }
      }
    }
    return maxLogDerivative;
  }

  /**
   * The chain with {@code step} times these derivatives added to its rates, initial probabilities
   * and rewards. The rates stay positive if the step is below the reciprocal of {@link
   * #maxLogDerivative}.
   */
  public Ctmc perturbed(double step) {
    double[] changes = new double[merged.rates.length];
    for (int i = 0; i < count; i++) {
      changes[entries[i]] += step * rateDerivatives[i];
    }
    ExploredSpace space = differentiator.edges.space();
    double[] initial = new double[space.initialEnd()];
    Arrays.setAll(
        initial,
        state ->
            space.initialProbability(state)
                + (initialDerivatives.length == 0 ? 0 : step * initialDerivatives[state]));
    return new Perturbed(
        space.with(space.packedNet(), initial), merged.generator(changes), this, step);
  }

  private record Perturbed(
      @Override StateSpace states,
      @Override Generator generator,
      ChainDerivative derivative,
      double step)
      implements Ctmc {
    @Override
    public Rewards rewards(List<Query> queries) {
      List<double[]> unperturbed = queries.stream().map(derivative.differentiator::reward).toList();
      List<double[]> derivatives = queries.stream().map(derivative::rewardDerivatives).toList();
      return (state, rewards) -> {
        for (int i = 0; i < derivatives.size(); i++) {
          rewards[i] = unperturbed.get(i)[state] + step * derivatives.get(i)[state];
        }
      };
    }

    @Override
    public double initialFirings(Transition transition) {
      return derivative.differentiator.initialFirings(transition)
          + step * derivative.initialFiringDerivatives.getOrDefault(transition.index(), 0.0);
    }
  }
}
