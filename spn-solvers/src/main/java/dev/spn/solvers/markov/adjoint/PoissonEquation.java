package dev.spn.solvers.markov.adjoint;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.interval.Intervals;
import dev.spn.solvers.markov.gth.BandSolver;
import dev.spn.solvers.markov.gth.LevelOrdering;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import dev.spn.solvers.runtime.Costs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves Poisson's equation of an irreducible chain by iterative refinement. Each stage solves for
 * the residual of those before, by elimination if the band is narrow and else by {@link
 * GeneralizedConjugateResidual}. The stages are kept apart, so together they hold more digits than
 * one vector could.
 *
 * <p>For any h, the long-run mean of r + Qh is that of r. So its least and greatest entries bound
 * that mean (Odoni, Operations Research 17, 1969), however h and the distribution were found.
 */
public final class PoissonEquation {
  private static final int MAX_STAGES = 40;
  private static final double MAX_REDUCTION = 1e-12;
  private static final double UNDERFLOW = 1e-280;

  private final GeneratorOperator chain;
  private final double[] probabilities;
  private final Cancellation cancellation;
  private final int likeliest;
  private final boolean isDirect;
  private BandSolver.@Nullable Plan plan;
  private @Nullable BandSolver factors;

  /** The distribution serves to centre the residuals and to weigh their rounding. */
  public PoissonEquation(Generator chain, StationaryVector distribution, Context context) {
    this(GeneratorOperator.of(chain), distribution, context);
  }

  /** The same for a chain that need not be stored. It is copied only if it is to be eliminated. */
  public PoissonEquation(GeneratorOperator chain, StationaryVector distribution, Context context) {
    this.chain = chain;
    this.cancellation = context.service(Cancellation.class);
    probabilities = new double[chain.size()];
    Arrays.setAll(probabilities, distribution::probability);
    likeliest =
        IntStream.range(0, probabilities.length)
            .reduce(0, (a, b) -> probabilities[b] > probabilities[a] ? b : a);
    double cheap = 3 * Costs.ofIteration(chain.rates());
    isDirect = LevelOrdering.leastOperations(chain.rates()) < cheap && factorIfWithin(cheap);
  }

  /** Proved bounds on a reward's mean, within this relative error if that can be reached. */
  public Estimate prove(double[] reward, double aim) {
    Residual residual = new Residual(reward);
    double size = residual.meanSize(reward);
    residual.reduce(() -> aim * Math.max(Math.abs(residual.mean), 1e-7 * size));
    Estimate bounds =
        new Estimate(
            residual.mean,
            residual.mean + Math.min(0, Vectors.least(residual.values)) - residual.rounding,
            residual.mean + Math.max(0, Vectors.most(residual.values)) + residual.rounding,
            Accuracy.BOUNDED);
    return Intervals.clamp(bounds, Vectors.least(reward), Vectors.most(reward));
  }

  /**
   * Vectors that add up to h, up to a constant. The last is one more correction, whose size
   * estimates the error of the others.
   */
  public List<double[]> solve(double[] reward, double aim) {
    Residual residual = new Residual(reward);
    double goal = aim * residual.meanSize(residual.values);
    boolean reached = residual.reduce(() -> goal);
    if (!reached) {
      throw new AnalysisException(
          AnalysisException.Reason.METHOD_FAILED,
          "the adjoint iteration did not converge, and the chain is too large to eliminate",
          "make the model smaller, or compare nearby points with `spn sweep`");
    }
    if (!residual.addStage(0.01)) {
      residual.stages.add(new double[reward.length]);
    }
    return residual.stages;
  }

  private synchronized boolean factorIfWithin(double operations) {
    if (plan == null) {
      plan = new BandSolver.Plan(chain.rates(), likeliest);
    }
    if (factors == null && plan.isWithin(operations)) {
      factors = new BandSolver(chain.rates(), plan, cancellation);
    }
    return factors != null;
  }

  /** r + Qh for the stages so far, as its mean and the deviations from that. */
  private final class Residual {
    final List<double[]> stages = new ArrayList<>();
    double[] values;
    double mean;
    double rounding;

    /** Decided for each residual, so that no digit depends on what another thread has factored. */
    private boolean direct = isDirect;

    Residual(double[] reward) {
      values = reward.clone();
      // Measured from the reward of the likeliest state, a mean of 1 - 1e-20 keeps its 1e-20.
      mean = reward[likeliest];
      Arrays.setAll(values, state -> reward[state] - reward[likeliest]);
      centre();
    }

    /** Adds stages until no deviation exceeds the goal, and says whether that was reached. */
    boolean reduce(DoubleSupplier goal) {
      while (largest(values) > goal.getAsDouble() + UNDERFLOW) {
        double wanted = Math.max(MAX_REDUCTION, 0.9 * goal.getAsDouble() / largest(values));
        if (stages.size() == MAX_STAGES) {
          return false;
        }
        if (!addStage(Math.min(wanted, 0.1))) {
          if (direct || !factorIfWithin(Costs.MAX_AUTO_COST / 10)) {
            return false;
          }
          direct = true;
        }
      }
      return true;
    }

    /** Adds a stage that aims at this reduction. False, with no change, if it gains too little. */
    boolean addStage(double reduction) {
      double before = largest(values);
      if (before == 0) {
        return false;
      }
      double[] h =
          direct
              ? Objects.requireNonNull(factors).solveColumn(values)
              : new GeneralizedConjugateResidual(chain, probabilities, cancellation)
                  .solve(values, reduction);
      double[] next = values.clone();
      double size = addDrift(h, next);
      double shift = Vectors.dot(probabilities, next);
      double after = Math.max(Vectors.most(next) - shift, shift - Vectors.least(next));
      // The rounding of a huge h can make the residual grow in one direct stage. The next
      // removes it, so every other one is accepted as it is.
      boolean gains = after < before / 4 || (direct && stages.size() % 2 == 0);
      if (!gains || !Double.isFinite(size + shift)) {
        return false;
      }
      rounding += 16 * Vectors.ROUNDING * (size + meanSize(values));
      values = next;
      stages.add(h);
      centre();
      return true;
    }

    /**
     * Adds Qh, and returns the mean size of its terms. It sums each rate times a difference of h,
     * because the bound on the rounding rests on that: Rh - Dh would cancel.
     */
    private double addDrift(double[] h, double[] sums) {
      Generator rates = chain.rates();
      double size = 0;
      for (int to = 0; to < h.length; to++) {
        Generator.Columns columns = rates.columns(to);
        for (int entry = columns.begin(to), end = columns.end(to); entry < end; entry++) {
          int from = columns.source(entry);
          double term = columns.rate(entry) * (h[to] - h[from]);
          sums[from] += term;
          size += probabilities[from] * Math.abs(term);
        }
      }
      return size;
    }

    private void centre() {
      double shift = Vectors.dot(probabilities, values);
      for (int state = 0; state < values.length; state++) {
        values[state] -= shift;
      }
      mean += shift;
      rounding += 2 * Vectors.ROUNDING * (meanSize(values) + Math.abs(shift) + Math.abs(mean));
    }

    double meanSize(double[] vector) {
      double size = 0;
      for (int state = 0; state < vector.length; state++) {
        size += probabilities[state] * Math.abs(vector[state]);
      }
      return size;
    }

    private static double largest(double[] vector) {
      return Math.max(Vectors.most(vector), -Vectors.least(vector));
    }
  }
}
