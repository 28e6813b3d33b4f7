package dev.spn.solvers.markov.poisson;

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
import dev.spn.solvers.runtime.Costs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves Poisson's equation of an irreducible chain in stages. Each stage solves for the residual
 * of those before, and is kept apart from them, so it can mend digits that one vector has no room
 * for.
 *
 * <p>For any h, the long-run mean of r + Qh is that of r. So its least and greatest entries bound
 * that mean (Odoni, Operations Research 17, 1969), however h and the distribution were found.
 */
public final class PoissonEquation {
  private static final int MOST_STAGES = 40;
  private static final double MOST_REDUCTION = 1e-12;
  private static final double UNDERFLOW = 1e-280;

  private final Generator chain;
  private final double[] probabilities;
  private final Cancellation cancellation;
  private final int likeliest;
  private final boolean isDirect;
  private BandSolver.@Nullable Plan plan;
  private @Nullable BandSolver factors;

  /** The distribution serves to centre the residuals and to weigh their rounding. */
  public PoissonEquation(Generator chain, StationaryVector distribution, Context context) {
    this.chain = chain;
    this.cancellation = context.service(Cancellation.class);
    probabilities = new double[chain.size()];
    Arrays.setAll(probabilities, distribution::probability);
    likeliest =
        IntStream.range(0, probabilities.length)
            .reduce(0, (a, b) -> probabilities[b] > probabilities[a] ? b : a);
    double cheap = 3 * Costs.ofIteration(chain);
    isDirect = LevelOrdering.leastOperations(chain) < cheap && factorIfWithin(cheap);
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
   * Vectors that add up to h, up to a constant. The last is the one that shows how far the others
   * were from it.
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
      plan = new BandSolver.Plan(chain, likeliest);
    }
    if (factors == null && plan.isWithin(operations)) {
      factors = new BandSolver(chain, plan, cancellation);
    }
    return factors != null;
  }

  /** r + Qh for the stages so far, as its mean and the deviations from that. */
  private final class Residual {
    final List<double[]> stages = new ArrayList<>();
    double[] values;
    double mean;
    double rounding;

    /** Its own choice, so that the digits do not depend on what another thread has factored. */
    private boolean direct = isDirect;

    Residual(double[] reward) {
      values = reward.clone();
      // About the likeliest reward, a mean such as 1 - 1e-20 keeps the digits of its small part.
      mean = reward[likeliest];
      Arrays.setAll(values, state -> reward[state] - reward[likeliest]);
      centre();
    }

    boolean reduce(DoubleSupplier goal) {
      while (largest(values) > goal.getAsDouble() + UNDERFLOW) {
        double wanted = Math.max(MOST_REDUCTION, 0.9 * goal.getAsDouble() / largest(values));
        if (stages.size() == MOST_STAGES) {
          return false;
        }
        if (!addStage(Math.min(wanted, 0.1))) {
          if (direct || !factorIfWithin(Costs.MOST_UNASKED / 10)) {
            return false;
          }
          direct = true;
        }
      }
      return true;
    }

    /** False, and nothing changes, if the stage gains too little. */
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
      // A direct stage can leave more than it found: the rounding of a huge h, for the next to
      // mend.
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

    /** Adds Qh, from differences of h, and returns the mean size of its terms. */
    private double addDrift(double[] h, double[] sums) {
      double size = 0;
      for (int to = 0; to < h.length; to++) {
        Generator.Columns columns = chain.columns(to);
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
