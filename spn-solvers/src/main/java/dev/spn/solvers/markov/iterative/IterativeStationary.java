package dev.spn.solvers.markov.iterative;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.markov.gth.GthElimination;
import dev.spn.solvers.markov.matrix.ParallelReduction;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Iterates to the stationary distribution with Anderson acceleration, and estimates the error.
 *
 * <p>A small residual proves nothing when the chain passes between regions only rarely. So before
 * it stops, it aggregates the chain over its basins and solves that exactly; what this moves counts
 * as error. It also makes sure that the {@link UnconvergedStates} hide no such region.
 */
public final class IterativeStationary implements StationaryVector {
  /** The least memory that it takes: two vectors, and then the history or the aggregation. */
  private static final double BYTES_A_STATE = 40;

  /** The reported error is this many times the estimate, half by state and half spread evenly. */
  private static final double SAFETY = 3;

  /** The estimate is driven this far below the target, since it can be low by a small factor. */
  private static final double MARGIN = 10;

  /** Above this error, the slowest modes may not have shown yet. */
  private static final double LOOSEST_TARGET = 1e-8;

  /** A gain above this magnifies rounding enough to be worth fresh groups, which have a low one. */
  private static final double HIGH_GAIN = 100;

  /** A round over all states gains at least nine decades in the least likely. */
  private static final int MOST_ROUNDS = 30;

  private final Generator chain;
  private final Cancellation cancellation;
  private final Progress progress;
  private final long mostIterations;
  private final GaussSeidelSor sweeps;
  private final FixedPointMap map;
  private final ParallelReduction slices;
  private final AndersonAcceleration anderson;
  private final double[] x;

  /** The input of a step, then its residual, and between refinements each state's error. */
  private final double[] work;

  private ConvergenceMonitor convergence = new ConvergenceMonitor(1);
  private double spreadError;
  private double leastTarget = 1;

  /** An iteration that gives up after so many sweeps or cycles. */
  public IterativeStationary(Generator chain, Context context, long mostIterations) {
    int size = chain.size();
    Memory.require(
        BYTES_A_STATE * size,
        String.format(Locale.ROOT, "iterating on %,d states", size),
        AnalysisException.Reason.METHOD_FAILED);
    this.chain = chain;
    this.cancellation = context.service(Cancellation.class);
    this.progress = context.service(Progress.class);
    this.mostIterations = mostIterations;
    Workers workers = context.service(Workers.class);
    sweeps = new GaussSeidelSor(chain, workers);
    map = new FixedPointMap(chain, sweeps, cancellation);
    slices = new ParallelReduction(size, AndersonAcceleration.SUMS, 16, workers);
    anderson = new AndersonAcceleration(size, slices);
    x = new double[size];
    work = new double[size];
    Arrays.fill(x, 1.0 / size);
    SparseGenerator.pilot(chain).ifPresent(walk -> walk.guess(chain, x));
  }

  /** Takes an earlier iteration's vector, and what that learnt of the speed of convergence. */
  @Override
  public boolean startFrom(StationaryVector guess) {
    if (!(guess instanceof IterativeStationary other)) {
      return false;
    }
    System.arraycopy(other.x, 0, x, 0, x.length);
    convergence = new ConvergenceMonitor(other.convergence.gain());
    return true;
  }

  @Override
  public boolean refine(double @Nullable [] importance, double target) {
    double before = map.iterations() == 0 ? Double.POSITIVE_INFINITY : weightedError(importance);
    // The error is never claimed to be below the target, so meeting it means equal, up to rounding.
    if (before <= 1.001 * target) {
      return false;
    }
    boolean wasAtRoundingLevel = convergence.isAtRoundingLevel();
    leastTarget = Math.min(leastTarget, target);
    double[] weights = importance == null ? null : normalized(importance);
    double goal = Math.min(target, LOOSEST_TARGET) / MARGIN;
    iterate(weights, goal);
    for (int round = 0;
        !UnconvergedStates.drain(chain, x, work, 2 * map.iterations() + 50, cancellation);
        round++) {
      if (!UnconvergedStates.canShrink(x, work)) {
        throw GthElimination.outOfRange();
      }
      if (round == MOST_ROUNDS) {
        throw noConvergence();
      }
      map.regroup();
      iterate(withEveryState(weights), goal);
    }
    return !(wasAtRoundingLevel && convergence.isAtRoundingLevel())
        || weightedError(importance) < before / 2;
  }

  /**
   * Iterates until the error is below the goal, or rounding stops it; {@link #work} then holds the
   * errors.
   */
  private void iterate(double @Nullable [] weights, double goal) {
    map.newGoal();
    restart(weights, convergence.gain());
    boolean regrouped = false;
    while (map.iterations() < mostIterations && !map.isHopeless()) {
      map.apply(x);
      convergence.addResidual(anderson.observe(x, work));
      progress.report(
          () ->
              String.format(
                  Locale.ROOT,
                  "solving: iteration %,d, residual %.0e",
                  map.iterations(),
                  convergence.residual()));
      boolean stuck = convergence.isAtRoundingLevel();
      if (stuck || (convergence.isTrusted() && convergence.error() <= goal)) {
        checkByAggregation();
        if (spreadError <= 2 * goal || (stuck && (regrouped || convergence.gain() <= HIGH_GAIN))) {
          return;
        }
        if (stuck) {
          regrouped = true;
          map.regroup();
          disturb();
          restart(weights, 1);
        } else {
          restartAcceleration(weights);
        }
      } else if (map.escalate(convergence, x)) {
        boolean isFresh = map.startOver(x) || map.usesCycles();
        restart(weights, isFresh ? 1 : convergence.gain());
      } else {
        convergence.addStep(anderson.extrapolate(x, work));
      }
    }
    throw noConvergence();
  }

  /** The gain of a new map shows only in how it removes an error, so it is given one to remove. */
  private void disturb() {
    SplittableRandom random = new SplittableRandom(x.length);
    for (int state = 0; state < x.length; state++) {
      x[state] *= 1 + 1e-6 * random.nextDouble();
    }
  }

  private void restart(double @Nullable [] weights, double gain) {
    convergence = new ConvergenceMonitor(Double.isFinite(gain) ? gain : 1);
    restartAcceleration(weights);
  }

  private void restartAcceleration(double @Nullable [] weights) {
    anderson.restart(weights, map.usesCycles(), map.depth());
    System.arraycopy(x, 0, work, 0, x.length);
  }

  /** Turns the residual into each state's error, and measures the whole. */
  private void checkByAggregation() {
    anderson.release();
    double[] moved = x.clone();
    MultilevelAggregation basins =
        new MultilevelAggregation(
            chain,
            sweeps,
            (fine, weights) -> Partition.basins(fine, weights, sweeps.workers),
            cancellation);
    basins.cycle(moved);
    if (basins.isCutOff()) {
      throw GthElimination.outOfRange();
    }
    double scale =
        1 / slices.sum((from, to, sums) -> sums[0] += ParallelReduction.sum(moved, from, to))[0];
    double gain = convergence.gain();
    slices.sum(
        (from, to, sums) -> {
          for (int state = from; state < to; state++) {
            double byResidual = gain * Math.abs(anderson.difference(x[state], work[state]));
            double byAggregation = Math.abs(moved[state] * scale - x[state]);
            work[state] = byResidual > byAggregation ? byResidual : byAggregation;
          }
        });
    double error = anderson.size(work, x);
    spreadError = Math.max(error, gain * ConvergenceMonitor.ROUNDING);
    if (error > 2 * convergence.error()) {
      convergence.addError(error);
    }
  }

  /** Adds weights by which the relative errors of all states count alike. */
  private double[] withEveryState(double @Nullable [] weights) {
    double[] all = weights == null ? new double[x.length] : weights.clone();
    for (int state = 0; state < x.length; state++) {
      all[state] += x[state] < UnconvergedStates.UNDERFLOWED ? 0 : 1 / x[state] / x.length;
    }
    return all;
  }

  private double[] normalized(double[] importance) {
    double total = 0;
    for (int state = 0; state < x.length; state++) {
      total += importance[state] * x[state];
    }
    double[] weights = new double[x.length];
    for (int state = 0; state < x.length; state++) {
      weights[state] = importance[state] == 0 ? 0 : Math.min(importance[state] / total, 1e300);
    }
    return weights;
  }

  private AnalysisException noConvergence() {
    return new AnalysisException(
        AnalysisException.Reason.METHOD_FAILED,
        String.format(
            Locale.ROOT,
            "the iteration did not converge in %,d sweeps and cycles",
            Math.min(mostIterations, map.iterations())),
        (map.iterations() < mostIterations ? "" : "raise -O max-iterations, or ")
            + "try --solver gth, which takes more memory and does not iterate");
  }

  @Override
  public int size() {
    return x.length;
  }

  @Override
  public double probability(int state) {
    return x[state];
  }

  @Override
  public double error(int state) {
    // The estimate can be low by a small factor, so no more is claimed than was asked for.
    return Math.max(SAFETY / 2 * (work[state] + spreadError * x[state]), leastTarget * x[state]);
  }
}
