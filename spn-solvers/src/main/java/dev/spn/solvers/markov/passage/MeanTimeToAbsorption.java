package dev.spn.solvers.markov.passage;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.interval.Intervals;
import dev.spn.solvers.markov.adjoint.Gradient;
import dev.spn.solvers.markov.adjoint.PoissonEquation;
import dev.spn.solvers.markov.graph.BackwardReachability;
import dev.spn.solvers.markov.gth.GthElimination;
import dev.spn.solvers.markov.matrix.Refinement;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The mean time to absorption, which is the MTTF, and more generally the Laplace transform of the
 * reliability: the integral of exp(-st) R(t). The chain is made irreducible by a restart after each
 * failure, and besides at the rate s. By the renewal-reward theorem, the integral then follows from
 * the stationary probability of the restarting state. So any stationary method serves, and GTH
 * gives all the digits of a huge MTTF, which a linear system in Q would lose.
 */
public final class MeanTimeToAbsorption {
  private static final double MIN_PROBABILITY = 1e-270;

  private final AbsorbingChain absorbing;
  private final double startsUp;

  /** The restart is no slower than any other jump, so its probability is at most a half. */
  private final double restartRate;

  private final @Nullable Generator restarted;

  /** For a discount rate s of at least 0. */
  public MeanTimeToAbsorption(AbsorbingChain absorbing, double s) {
    this.absorbing = absorbing;
    Generator chain = absorbing.chain();
    double[] initial = absorbing.initial();
    startsUp = Arrays.stream(initial, 1, initial.length).sum();
    restartRate = GeneratorOperator.of(chain).fastestExit() + s;
    if (startsUp == 0 || (s == 0 && !BackwardReachability.allReachFirst(chain))) {
      restarted = null;
      return;
    }
    restarted =
        SparseGenerator.of(
            chain.size(),
            rates -> {
              for (int state = 1; state < initial.length; state++) {
                if (initial[state] > 0) {
                  rates.visit(
                      AbsorbingChain.FAILED, state, initial[state] / startsUp * restartRate);
                }
                if (s > 0) {
                  rates.visit(state, AbsorbingChain.FAILED, s);
                }
              }
              chain.forEachRate(rates);
            });
  }

  /** The irreducible chain to solve; none if the system starts down or may never fail. */
  public Optional<Generator> chain() {
    return Optional.ofNullable(restarted);
  }

  /** Starts a solution, with this method for the stationary vector. */
  public Solution solve(Function<Generator, StationaryVector> method, Context context) {
    return new Solution(restarted == null ? null : method.apply(restarted), context);
  }

  /** The mean time, to an accuracy that can be improved on demand. */
  public final class Solution {
    private final @Nullable StationaryVector distribution;
    private final Context context;
    private final double[] isRestart = new double[absorbing.chain().size()];
    private @Nullable Estimate proved;

    private Solution(@Nullable StationaryVector distribution, Context context) {
      this.distribution = distribution;
      this.context = context;
      isRestart[AbsorbingChain.FAILED] = 1;
    }

    /**
     * Works toward a relative error, and says whether anything changed. Call it before the rest.
     */
    public boolean refine(double target) {
      if (distribution == null) {
        return false;
      }
      boolean changed = distribution.refine(null, target / 2);
      for (int round = 0; round < 40 && distribution.refine(isRestart, target / 2); round++) {
        changed = true;
      }
      return changed;
    }

    /** Replaces estimated bounds by proved ones. */
    public void prove(double target) {
      if (restarted != null && distribution != null && !distribution.isExact()) {
        proved = new PoissonEquation(restarted, distribution, context).prove(isRestart, target / 2);
      }
    }

    /** The mean time, or the transform. */
    public Estimate value() {
      if (distribution == null) {
        return Estimate.exact(startsUp == 0 ? 0 : Double.POSITIVE_INFINITY);
      }
      Estimate restart = proved != null ? proved : restartProbability(distribution);
      Estimate odds =
          Intervals.difference(Intervals.ratio(Estimate.exact(1), restart), Estimate.exact(1));
      double scale = startsUp / restartRate;
      Estimate value =
          Intervals.product(odds, Estimate.within(scale, 8 * Math.ulp(scale), Accuracy.BOUNDED));
      if (!(restart.value() > MIN_PROBABILITY && Double.isFinite(value.value()))) {
        throw GthElimination.outOfRange();
      }
      return Intervals.clamp(value, 0, Double.POSITIVE_INFINITY);
    }

    private static Estimate restartProbability(StationaryVector distribution) {
      return Estimate.within(
          distribution.probability(AbsorbingChain.FAILED),
          distribution.error(AbsorbingChain.FAILED),
          distribution.isExact() ? Accuracy.BOUNDED : Accuracy.ESTIMATED);
    }

    /**
     * The gradient of the mean time to failure. It weighs each rate by what the jump changes in the
     * mean time that is left.
     */
    public Gradient gradient(double target) {
      if (restarted == null || distribution == null) {
        return new Gradient();
      }
      Refinement.ofEveryState(distribution, target);
      Estimate restart = restartProbability(distribution);
      List<double[]> stages = new ArrayList<>();
      for (double[] h :
          new PoissonEquation(restarted, distribution, context).solve(isRestart, target)) {
        stages.add(
            IntStream.range(0, absorbing.wholeSize())
                .mapToDouble(state -> -h[absorbing.numberOf(state)])
                .toArray());
      }

      double scale = startsUp / restartRate / restart.value();
      Gradient.Weights sojourns =
          new Gradient.Weights(
              absorbing.wholeSize(),
              state -> whileUp(state, distribution::probability) * scale,
              state -> whileUp(state, distribution::error) * scale);
      return new Gradient()
          .add(sojourns, stages, true, 1 / restart.value(), 2 * restart.relativeError());
    }

    private double whileUp(int state, IntToDoubleFunction value) {
      int number = absorbing.numberOf(state);
      return number == AbsorbingChain.FAILED ? 0 : value.applyAsDouble(number);
    }
  }
}
