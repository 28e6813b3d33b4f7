package dev.spn.solvers.markov.lu;

import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.DirectStationary;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.operator.GaussSeidelSor;
import java.util.Arrays;

/** The distribution from a sparse LU factorization, refined until every state has its digits. */
public final class LuStationary extends DirectStationary {
  private static final int SWEEPS = 30;
  private static final int ATTEMPTS = 4;
  private static final double MAX_ERROR = 1e-13;

  private LuStationary(double[] probabilities, double error) {
    super(probabilities, error);
  }

  /** Solves an irreducible chain, with the probability of one state pinned to 1 until the end. */
  public static LuStationary of(Generator chain, Context context) {
    Cancellation cancellation = context.service(Cancellation.class);
    int pinned = likelyState(chain, cancellation);
    double[] x;
    double change;
    for (int attempt = 1; ; attempt++) {
      IterativeRefinement lu = IterativeRefinement.pinned(chain, pinned, cancellation);
      double[] right = new double[chain.size()];
      right[pinned] = 1;
      x = lu.solve(right);
      change = lu.largestRelativeCorrection(x);
      if (change < MAX_ERROR && Vectors.most(x) < 1e240 && Vectors.least(x) > -1e-280) {
        break;
      }
      if (attempt == ATTEMPTS) {
        throw IterativeRefinement.illConditioned();
      }
      // The error of a nearly singular system is about a multiple of the distribution, so even a
      // poor solution shows a better state to pin.
      pinned = busiest(chain, lu.solveOnce(right));
    }
    double[] weights = x;
    double total = Arrays.stream(weights).sum();
    Arrays.setAll(weights, state -> Math.max(0, weights[state] / total));
    return new LuStationary(weights, 4 * change);
  }

  /** The system is the better conditioned, the more often the chain visits the pinned state. */
  private static int likelyState(Generator chain, Cancellation cancellation) {
    double[] x = new double[chain.size()];
    Arrays.fill(x, 1.0 / x.length);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      cancellation.check();
      GaussSeidelSor.sweep(chain, x, 0.9);
    }
    return busiest(chain, x);
  }

  /** The state with the largest flow out of it. */
  private static int busiest(Generator chain, double[] x) {
    int best = 0;
    double most = 0;
    for (int state = 0; state < x.length; state++) {
      double flow = Math.abs(x[state]) * chain.exitRate(state);
      if (flow > most) {
        best = state;
        most = flow;
      }
    }
    return best;
  }
}
