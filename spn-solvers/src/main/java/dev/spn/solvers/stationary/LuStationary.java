package dev.spn.solvers.stationary;

import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.chain.RefinedLu;
import dev.spn.solvers.chain.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The distribution from a sparse LU factorization, refined until every state has its digits. */
public final class LuStationary implements Stationary {
  private static final int SWEEPS = 30;
  private static final double MOST_ERROR = 1e-13;

  private final double[] probabilities;
  private final double relativeError;

  /** Solves the chain. */
  public LuStationary(Generator chain, Context context) {
    int pinned = likelyState(chain);
    RefinedLu lu = RefinedLu.pinned(chain, pinned);
    context.service(Cancellation.class).check();
    double[] right = new double[chain.size()];
    right[pinned] = 1;
    probabilities = lu.solve(right);
    double change = lu.largestRelativeCorrection(probabilities);
    double total = Arrays.stream(probabilities).sum();
    if (!(change < MOST_ERROR && total < 1e250 && Vectors.least(probabilities) > -1e-280)) {
      throw RefinedLu.illConditioned();
    }
    Arrays.setAll(probabilities, state -> Math.max(0, probabilities[state] / total));
    // The rates are rounded too, which counts as much as it does for elimination.
    relativeError = 4 * change + 2.0 * (chain.size() + 16) * Math.ulp(1.0);
  }

  /** The system is the better conditioned, the more often the chain visits the pinned state. */
  private static int likelyState(Generator chain) {
    double[] x = new double[chain.size()];
    Arrays.fill(x, 1.0 / x.length);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      GaussSeidel.sweep(chain, x, 0.9, 0, x.length);
    }
    int best = 0;
    for (int state = 1; state < x.length; state++) {
      best = x[state] * chain.exitRate(state) > x[best] * chain.exitRate(best) ? state : best;
    }
    return best;
  }

  @Override
  public boolean refine(double @Nullable [] importance, double target) {
    return false;
  }

  @Override
  public int size() {
    return probabilities.length;
  }

  @Override
  public double probability(int state) {
    return probabilities[state];
  }

  @Override
  public double error(int state) {
    return relativeError * probabilities[state];
  }
}
