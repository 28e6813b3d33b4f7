package dev.spn.solvers.statespace.derivative;

import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StateSpace;
import dev.spn.solvers.markov.poisson.Gradient;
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
 * The derivatives of a chain's rates, initial probabilities and rewards by one parameter. It holds
 * only those that the parameter moves.
 */
public final class ChainDerivative implements Gradient.Change {
  private final ChainDifferentiator shared;
  private final MergedGenerator merged;

  /** The entries whose rate moves, once for each edge that moves it, with that edge's slope. */
  private final int[] entries;

  private final double[] rateSlopes;
  private final Map<Query, double[]> rewardSlopes = new HashMap<>();
  private final Map<Integer, Double> initialFiringSlopes = new HashMap<>();

  /** The queries whose reward has a step or a corner. Their slopes are left at 0 there. */
  private final Set<Query> kinked = new HashSet<>();

  private double[] initialSlopes = new double[0];
  private int count;
  private boolean isFinite = true;
  private double steepest = Double.NaN;

  /** With room for so many edges. */
  ChainDerivative(ChainDifferentiator shared, int edges) {
    Memory.require(12.0 * edges, "differentiating the chain", AnalysisException.Reason.TOO_LARGE);
    this.shared = shared;
    merged = shared.merged;
    entries = new int[edges];
    rateSlopes = new double[edges];
  }

  void addEdge(int edge, double slope) {
    isFinite &= Double.isFinite(slope);
    int entry = merged.entryOf(edge);
    if (slope != 0 && entry != EdgeTable.LOOP) {
      entries[count] = entry;
      rateSlopes[count++] = slope;
    }
  }

  void addReward(Query query, int state, double slope) {
    if (!Double.isFinite(slope) || (slope != 0 && query.kind().watchesFailures())) {
      kinked.add(query);
    } else if (slope != 0) {
      rewardSlopes.computeIfAbsent(query, key -> new double[shared.noSlopes.length])[state] +=
          slope;
    }
  }

  void addInitialFirings(int transition, double slope) {
    initialFiringSlopes.merge(transition, slope, Double::sum);
  }

  void setInitialSlopes(double[] slopes) {
    isFinite &= Double.isFinite(Arrays.stream(slopes).sum());
    initialSlopes = slopes;
  }

  /** Whether every rate and initial probability has a derivative. */
  boolean isFinite() {
    return isFinite;
  }

  @Override
  public void forEachSlope(Generator.RateVisitor visitor) {
    for (int i = 0; i < count; i++) {
      visitor.visit(merged.sources[entries[i]], merged.targets[entries[i]], rateSlopes[i]);
    }
  }

  @Override
  public double[] initialSlopes() {
    return initialSlopes;
  }

  /** The derivative of each state's reward, which must not be changed. */
  public double[] rewardSlopes(Query query) {
    return rewardSlopes.getOrDefault(query, shared.noSlopes);
  }

  /** Whether a query's reward has a derivative. */
  public boolean isSmooth(Query query) {
    return !kinked.contains(query);
  }

  /** The largest derivative of a rate or an initial probability, over its value. */
  public double steepest() {
    if (Double.isNaN(steepest)) {
      steepest = merged.largestShare(entries, rateSlopes, count);
      for (int state = 0; state < initialSlopes.length; state++) {
        steepest =
            Math.max(
                steepest,
                Math.abs(initialSlopes[state]) / shared.edges.space.initialProbability(state));
      }
    }
    return steepest;
  }

  /** The chain so far along the tangent. The step must be below 1 over {@link #steepest}. */
  public Ctmc moved(double step) {
    double[] changes = new double[merged.rates.length];
    for (int i = 0; i < count; i++) {
      changes[entries[i]] += step * rateSlopes[i];
    }
    ExploredSpace space = shared.edges.space;
    double[] initial = new double[space.initialStates()];
    Arrays.setAll(
        initial,
        state ->
            space.initialProbability(state)
                + (initialSlopes.length == 0 ? 0 : step * initialSlopes[state]));
    return new Moved(space.with(space.packedNet, initial), merged.generator(changes), this, step);
  }

  private record Moved(
      @Override StateSpace states,
      @Override Generator generator,
      ChainDerivative tangent,
      double step)
      implements Ctmc {
    @Override
    public Rewards rewards(List<Query> queries) {
      List<double[]> unmoved = queries.stream().map(tangent.shared::reward).toList();
      List<double[]> slopes = queries.stream().map(tangent::rewardSlopes).toList();
      return (state, rewards) -> {
        for (int i = 0; i < slopes.size(); i++) {
          rewards[i] = unmoved.get(i)[state] + step * slopes.get(i)[state];
        }
      };
    }

    @Override
    public double initialFirings(Transition transition) {
      return tangent.shared.initialFirings(transition)
          + step * tangent.initialFiringSlopes.getOrDefault(transition.index(), 0.0);
    }
  }
}
