package dev.spn.solvers.markov.stiff;

import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.markov.gth.BandSolver;
import dev.spn.solvers.markov.iterative.IterativeStationary;
import dev.spn.solvers.markov.matrix.Refinement;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.markov.matrix.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The resolvent B = s(sI - Q)^-1, which moves a distribution on by an exponential time of rate s.
 * Give the chain a new state 0, and a rate s into it from every other. Then vB is s times the mean
 * time spent in each state before state 0, which the methods for stationary vectors can find.
 */
final class Resolvent {
  private static final double ITERATION_ERROR = 1e-13;

  /**
   * The least share of v in a state, so that state 0 leads to all, and the chain is irreducible.
   */
  private static final double MIN_SHARE = 1e-200;

  private static final long MAX_ITERATIONS = 20_000;

  private final Generator chain;
  private final double rate;
  private final Context context;
  private final @Nullable BandSolver factors;

  /** By elimination if there is a plan for it, else by iteration. */
  Resolvent(Generator chain, double rate, BandSolver.@Nullable Plan plan, Context context) {
    this.chain = chain;
    this.rate = rate;
    this.context = context;
    factors =
        plan == null
            ? null
            : new BandSolver(
                withExit(chain, rate, new double[0]), plan, context.service(Cancellation.class));
  }

  /** The plan for eliminating a chain's resolvents. */
  static BandSolver.Plan plan(Generator chain) {
    return new BandSolver.Plan(withExit(chain, 1, new double[0]), 0);
  }

  /** The chain with the new state 0, and with the given rates out of that state, if any. */
  private static Generator withExit(Generator chain, double rate, double[] entering) {
    return SparseGenerator.of(
        chain.size() + 1,
        rates -> {
          for (int state = 0; state < chain.size(); state++) {
            rates.visit(state + 1, 0, rate);
            if (entering.length > 0) {
              rates.visit(0, state + 1, entering[state]);
            }
          }
          chain.forEachRate((from, to, value) -> rates.visit(from + 1, to + 1, value));
        });
  }

  /** vB. The entries of v may have either sign; they are those of a distribution, or smaller. */
  double[] apply(double[] v) {
    context.service(Cancellation.class).check();
    if (factors != null) {
      double[] right = new double[v.length + 1];
      System.arraycopy(v, 0, right, 1, v.length);
      double[] product = Arrays.copyOfRange(factors.solveRow(right), 1, right.length);
      Vectors.scale(product, rate);
      return product;
    }
    double[] product = iterate(v, 1);
    Vectors.addMultiple(product, -1, iterate(v, -1));
    return product;
  }

  /**
   * The product for the entries of one sign. The smaller they are, the less accurate it need be.
   */
  private double[] iterate(double[] v, int sign) {
    double[] entering = Arrays.stream(v).map(value -> Math.max(0, sign * value)).toArray();
    double mass = Arrays.stream(entering).sum();
    if (mass < MIN_SHARE) {
      return new double[v.length];
    }
    Arrays.setAll(entering, state -> rate * Math.max(entering[state] / mass, MIN_SHARE));
    StationaryVector sojourns =
        new IterativeStationary(withExit(chain, rate, entering), context, MAX_ITERATIONS);
    double aim = Math.min(1e-8, ITERATION_ERROR / mass);
    sojourns.refine(null, aim);
    Refinement.ofEveryState(sojourns, aim);
    double[] product =
        IntStream.rangeClosed(1, v.length).mapToDouble(sojourns::probability).toArray();
    Vectors.scale(product, mass / Arrays.stream(product).sum());
    return product;
  }

  /** The relative error that a step cannot get below. */
  static double leastRelativeError(int size, boolean direct) {
    return direct
        ? Math.max(2e-13, 80 * Vectors.ROUNDING * Math.sqrt(size))
        : 200 * ITERATION_ERROR;
  }
}
