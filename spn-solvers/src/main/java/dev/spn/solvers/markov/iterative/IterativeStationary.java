package dev.spn.solvers.markov.iterative;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.api.text.Phrases;
import dev.spn.solvers.markov.gth.GthElimination;
import dev.spn.solvers.markov.matrix.Refinement;
import dev.spn.solvers.markov.multilevel.MultilevelAggregation;
import dev.spn.solvers.markov.multilevel.MultilevelAggregation.Coarsening;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The stationary distribution of an irreducible chain by Gauss-Seidel or multilevel iteration with
 * Anderson acceleration, and an estimate of its error. It takes about 40 bytes a state, and
 * multilevel cycles 24 more for each rate.
 *
 * <p>A small residual proves nothing when the chain passes between regions only rarely. So before
 * it stops, it aggregates the chain over its basins and solves that; what this changes counts as
 * error. It also makes sure that the {@link UnconvergedStates} hide no such region. Those checks
 * and the cycles read the individual rates; the sweeps do not.
 */
public final class IterativeStationary implements StationaryVector {
  /** The least memory that it takes: two vectors, and then the history or the aggregation. */
  private static final double BYTES_PER_STATE = 40;

  /**
   * The reported error is this many times the estimate. Half of it follows the estimate for the
   * state, and half is the same relative error for all states.
   */
  private static final double SAFETY = 3;

  /** The estimate is driven this far below the target, since it can be low by a small factor. */
  private static final double MARGIN = 10;

  /** Above this error, the slowest modes may not have shown yet. */
  private static final double LOOSEST_TARGET = 1e-8;

  /** Above this, rounding is amplified enough to be worth new groups, which amplify it less. */
  private static final double HIGH_AMPLIFICATION = 100;

  /** Each round that weighs all states alike gains at least nine digits in the least likely. */
  private static final int MAX_ROUNDS = 30;

  private final GeneratorOperator chain;
  private final Cancellation cancellation;
  private final Progress progress;
  private final long mostIterations;
  private final DeferredWorkers workers;
  private final FixedPointMap map;
  private final DistributionUpdate update;
  private final double[] x;

  /** The input of a step, then its residual, and between refinements each state's error. */
  private final double[] work;

  private ConvergenceMonitor convergence = new ConvergenceMonitor(1);

  /** The norm of the errors, as a relative error that every state may have. */
  private double uniformError;

  /** The tightest target so far, below which no error is claimed. */
  private double leastTarget = 1;

  /** An iteration that gives up after so many sweeps or cycles. */
  public IterativeStationary(Generator chain, Context context, long mostIterations) {
    this(GeneratorOperator.of(chain), context, mostIterations);
  }

  /** The same for a chain that need not be stored. */
  public IterativeStationary(GeneratorOperator chain, Context context, long mostIterations) {
    int size = chain.size();
    Memory.require(
        BYTES_PER_STATE * size,
        "iterating on " + Phrases.counted(size, "state"),
        AnalysisException.Reason.METHOD_FAILED);
    this.chain = chain;
    this.cancellation = context.service(Cancellation.class);
    this.progress = context.service(Progress.class);
    this.mostIterations = mostIterations;
    workers = new DeferredWorkers(context.service(Workers.class), chain.entries());
    map = new FixedPointMap(chain, workers, cancellation);
    update = new DistributionUpdate(size, FixedPointMap.MAX_DEPTH, workers);
    x = new double[size];
    work = new double[size];
    Arrays.fill(x, 1.0 / size);
    chain.pilotWalk().ifPresent(walk -> walk.guess(chain::exitRate, x));
  }

  /** Takes an earlier iteration's vector, and what that learnt of the speed of convergence. */
  @Override
  public boolean startFrom(StationaryVector guess) {
    if (!(guess instanceof IterativeStationary other)) {
      return false;
    }
    System.arraycopy(other.x, 0, x, 0, x.length);
    workers.continueFrom(other.workers);
    convergence = new ConvergenceMonitor(other.convergence.amplification());
    return true;
  }

  /** Whether sweeps alone have solved it, with an error not far above their residual. */
  public boolean mixesQuickly() {

    return !map.usesCycles() && convergence.amplification() <= HIGH_AMPLIFICATION;
  }

  /** Takes a distribution that is nearly stationary as the first iterate. */
  public void startFrom(double[] distribution) {
    System.arraycopy(distribution, 0, x, 0, x.length);
  }

  @Override
  public boolean refine(double @Nullable [] importance, double target) {
    double before =
        map.iterations() == 0
            ? Double.POSITIVE_INFINITY
            : Refinement.weightedError(this, importance);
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
        !UnconvergedStates.holdNoTrap(
            chain.rates(), x, work, 2 * map.iterations() + 50, cancellation);
        round++) {
      if (!UnconvergedStates.canConverge(x, work)) {
        throw GthElimination.outOfRange();
      }
      if (round == MAX_ROUNDS) {
        throw noConvergence();
      }
      map.regroup();
      iterate(withEveryState(weights), goal);
    }
    return !(wasAtRoundingLevel && convergence.isAtRoundingLevel())
        || Refinement.weightedError(this, importance) < before / 2;
  }

  /**
   * Iterates until the error is below the goal, or rounding stops it; {@link #work} then holds the
   * errors.
   */
  private void iterate(double @Nullable [] weights, double goal) {
    map.forgetStalls();
    restart(weights, convergence.amplification());
    boolean regrouped = false;
    while (map.iterations() < mostIterations && !map.hasStalledForGood()) {
      map.apply(x);
      convergence.addResidual(update.observe(x, work));
      progress.report(
          () ->
              String.format(
                  Locale.ROOT,
                  "solving: iteration %,d, residual %.0e",
                  map.iterations(),
                  convergence.residual()));
      boolean atRoundingLevel = convergence.isAtRoundingLevel();
      if (atRoundingLevel || (convergence.isTrusted() && convergence.error() <= goal)) {
        checkByAggregation();
        if (uniformError <= 2 * goal
            || (atRoundingLevel
                && (regrouped || convergence.amplification() <= HIGH_AMPLIFICATION))) {
          return;
        }
        if (atRoundingLevel) {
          regrouped = true;
          map.regroup();
          perturb();
          restart(weights, 1);
        } else {
          restartAcceleration(weights);
        }
      } else if (map.adapt(convergence, goal, x)) {
        boolean isFresh = map.startOver(x) || map.usesCycles();
        restart(weights, isFresh ? 1 : convergence.amplification());
      } else {
        convergence.addStep(update.extrapolate(x, work));
      }
    }
    throw noConvergence();
  }

  /** Adds a small error, since the amplification of a new map shows only as it removes one. */
  private void perturb() {
    SplittableRandom random = new SplittableRandom(x.length);
    for (int state = 0; state < x.length; state++) {
      x[state] *= 1 + 1e-6 * random.nextDouble();
    }
  }

  private void restart(double @Nullable [] weights, double amplification) {
    convergence = new ConvergenceMonitor(Double.isFinite(amplification) ? amplification : 1);
    restartAcceleration(weights);
  }

  private void restartAcceleration(double @Nullable [] weights) {
    update.restart(weights, map.usesCycles(), map.depth());
    System.arraycopy(x, 0, work, 0, x.length);
  }

  /**
   * Turns the residual into each state's error, with one cycle of aggregation as a second opinion.
   */
  private void checkByAggregation() {
    update.release();
    double[] corrected = x.clone();
    MultilevelAggregation basins = map.aggregation(Coarsening.BASINS);
    basins.cycle(corrected);
    if (basins.isDisconnectedByUnderflow()) {
      throw GthElimination.outOfRange();
    }
    double amplification = convergence.amplification();
    double error = update.estimateErrors(x, work, amplification, corrected);
    uniformError = Math.max(error, amplification * ConvergenceMonitor.ROUNDING);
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

  /** The importance, scaled so that its mean under x is 1. */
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
    return Math.max(SAFETY / 2 * (work[state] + uniformError * x[state]), leastTarget * x[state]);
  }
}
