package dev.spn.solvers.markov.passage;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.interval.Intervals;
import dev.spn.solvers.markov.graph.BackwardReachability;
import dev.spn.solvers.markov.gth.GthElimination;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.poisson.Gradient;
import dev.spn.solvers.markov.poisson.PoissonEquation;
import dev.spn.solvers.runtime.RunCache;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The integral of exp(-st) R(t), which for s = 0 is the mean time to failure. The chain is
 * restarted after each failure, and besides at the rate s. The integral then follows from the
 * long-run probability of the state that restarts, so the stationary solvers give it with all its
 * digits.
 */
public final class MeanTimeToAbsorption {
  private static final double LEAST_PROBABILITY = 1e-270;

  private final AbsorbingChain survival;
  private final double startsUp;

  /** The restart is no slower than any other jump, so its probability is at most a half. */
  private final double pace;

  private final @Nullable Generator restarted;

  /** For a discount rate s of at least 0. */
  public MeanTimeToAbsorption(AbsorbingChain survival, double s) {
    this.survival = survival;
    Generator chain = survival.chain();
    double[] initial = survival.initial();
    startsUp = Arrays.stream(initial, 1, initial.length).sum();
    pace = Vectors.fastestExit(chain) + s;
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
                  rates.visit(AbsorbingChain.FAILED, state, initial[state] / startsUp * pace);
                }
                if (s > 0) {
                  rates.visit(state, AbsorbingChain.FAILED, s);
                }
              }
              chain.forEachRate(rates);
            });
  }

  /** The mean time to failure of a query. */
  public static MeanTimeToAbsorption of(Ctmc ctmc, Query query, RunCache memo) {
    AbsorbingChain survival = AbsorbingChain.of(ctmc, query, memo);
    return memo.get(
        MeanTimeToAbsorption.class, survival, () -> new MeanTimeToAbsorption(survival, 0));
  }

  /** The irreducible chain to solve; none if the system starts down or may never fail. */
  public Optional<Generator> chain() {
    return Optional.ofNullable(restarted);
  }

  /** Starts a solution by this method. */
  public Solved solve(Function<Generator, StationaryVector> method, Context context) {
    return new Solved(restarted == null ? null : method.apply(restarted), context);
  }

  /** The lifetime as far as it is solved. */
  public final class Solved {
    private final @Nullable StationaryVector distribution;
    private final Context context;
    private final double[] isRestart = new double[survival.chain().size()];
    private @Nullable Estimate proved;

    private Solved(@Nullable StationaryVector distribution, Context context) {
      this.distribution = distribution;
      this.context = context;
      isRestart[AbsorbingChain.FAILED] = 1;
    }

    /** Works toward a relative error, and says whether anything changed. It must come first. */
    public boolean refine(double aim) {
      if (distribution == null) {
        return false;
      }
      boolean changed = distribution.refine(null, aim / 2);
      for (int round = 0; round < 40 && distribution.refine(isRestart, aim / 2); round++) {
        changed = true;
      }
      return changed;
    }

    /** Replaces estimated bounds by proved ones. */
    public void prove(double aim) {
      if (restarted != null && distribution != null && !distribution.isExact()) {
        proved = new PoissonEquation(restarted, distribution, context).prove(isRestart, aim / 2);
      }
    }

    /** The integral. */
    public Estimate value() {
      if (distribution == null) {
        return Estimate.exact(startsUp == 0 ? 0 : Double.POSITIVE_INFINITY);
      }
      Estimate restart = proved != null ? proved : restartProbability(distribution);
      Estimate odds =
          Intervals.difference(Intervals.ratio(Estimate.exact(1), restart), Estimate.exact(1));
      double scale = startsUp / pace;
      Estimate value =
          Intervals.product(odds, Estimate.within(scale, 8 * Math.ulp(scale), Accuracy.BOUNDED));
      if (!(restart.value() > LEAST_PROBABILITY && Double.isFinite(value.value()))) {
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

    /** The gradient of the mean time to failure. Its potential is the mean time that is left. */
    public Gradient gradient(double aim) {
      if (restarted == null || distribution == null) {
        return new Gradient();
      }
      distribution.refineEveryState(aim);
      Estimate restart = restartProbability(distribution);
      List<double[]> stages = new ArrayList<>();
      for (double[] h :
          new PoissonEquation(restarted, distribution, context).solve(isRestart, aim)) {
        stages.add(
            IntStream.range(0, survival.wholeSize())
                .mapToDouble(state -> -h[survival.numberOf(state)])
                .toArray());
      }

      double scale = startsUp / pace / restart.value();
      Gradient.Weights sojourns =
          new Gradient.Weights(
              survival.wholeSize(),
              state -> whileUp(state, distribution::probability) * scale,
              state -> whileUp(state, distribution::error) * scale);
      return new Gradient()
          .add(sojourns, stages, true, 1 / restart.value(), 2 * restart.relativeError());
    }

    private double whileUp(int state, IntToDoubleFunction value) {
      int number = survival.numberOf(state);
      return number == AbsorbingChain.FAILED ? 0 : value.applyAsDouble(number);
    }
  }
}
