package dev.spn.solvers.stationary;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.chain.GthElimination;
import dev.spn.solvers.chain.Memory;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Iterates to the stationary distribution, with Anderson acceleration. It begins with relaxed
 * Gauss-Seidel sweeps, and turns to multilevel cycles if those stall.
 *
 * <p>A small residual proves nothing when the chain passes between regions only rarely. So before
 * it stops, it aggregates the chain over its basins and solves that exactly; what this moves counts
 * as error.
 */
public final class IterativeStationary implements Stationary {
  private static final int SWEEPS_A_STEP = 4;

  /**
   * Mild over-relaxation saves a quarter of the sweeps on most chains, and is dropped where it does
   * not.
   */
  private static final double OVER_RELAXATION = 1.1;

  /** The last sweep of a step is relaxed this much less, or a period could divide the step. */
  private static final double DAMPING = 0.02;

  /** Steps without a halving of the residual before the next, sturdier method takes over. */
  private static final int OVER_RELAXED_PATIENCE = 6;

  private static final int SWEEP_PATIENCE = 20;
  private static final int CYCLE_PATIENCE = 100;

  /** A multilevel solution costs about as much as this many steps of sweeps. */
  private static final int MOST_SWEEP_STEPS = 300;

  /**
   * The aggregates are chosen again after so many cycles, and twice as many, while the vector is
   * rough.
   */
  private static final int FIRST_REGROUPING = 4;

  private static final double ROUGH = 1e-3;

  /** The reported error is this many times the estimate, half by state and half spread evenly. */
  private static final double SAFETY = 3;

  private final Generator chain;
  private final Cancellation cancellation;
  private final Progress progress;
  private final long mostIterations;
  private final GaussSeidel sweeps;
  private final Slices slices;
  private final Anderson anderson;
  private final double[] x;

  /** The input of a step, then its residual, and between refinements each state's error. */
  private final double[] work;

  private @Nullable Multilevel multilevel;
  private Convergence convergence = new Convergence(1);
  private double relaxation = OVER_RELAXATION;
  private int cycles;
  private long iterations;
  private double spreadError;
  private boolean exhausted;

  /** An iteration that gives up after so many sweeps or cycles. */
  public IterativeStationary(Generator chain, Context context, long mostIterations) {
    int size = chain.size();
    Memory.require(
        (44.0 + 8 * Anderson.DEPTH) * size,
        "iterating on " + size + " states",
        AnalysisException.Reason.METHOD_FAILED);
    this.chain = chain;
    this.cancellation = context.service(Cancellation.class);
    this.progress = context.service(Progress.class);
    this.mostIterations = mostIterations;
    Workers workers = context.service(Workers.class);
    sweeps = new GaussSeidel(chain, workers);
    slices = new Slices(size, Anderson.SUMS, workers);
    anderson = new Anderson(size, slices);
    x = new double[size];
    work = new double[size];
    Arrays.fill(x, 1.0 / size);
  }

  @Override
  public boolean refine(double @Nullable [] importance, double target) {
    double before = iterations == 0 ? Double.POSITIVE_INFINITY : weightedError(importance);
    if (before <= target) {
      return false;
    }
    double[] weights = importance == null ? null : normalized(importance);
    boolean wasExhausted = exhausted;
    restart(weights, convergence.gain());
    while (!step(weights, target / SAFETY)) {
      if (iterations >= mostIterations
          || (multilevel != null && convergence.hasNotHalvedFor(CYCLE_PATIENCE))) {
        throw noConvergence();
      }
    }
    return !(wasExhausted && exhausted) || weightedError(importance) < before / 2;
  }

  /** One step; true if that was the last, and {@link #work} holds the errors. */
  private boolean step(double @Nullable [] weights, double target) {
    applyMap();
    convergence.addResidual(anderson.observe(x, work).larger());

    if (multilevel == null && relaxation > 1 && overRelaxationFails()) {
      relaxation = 1;
      if (!(convergence.residual() < 1)) {
        Arrays.fill(x, 1.0 / x.length);
      }
      restart(weights, Double.isFinite(convergence.gain()) ? convergence.gain() : 1);
      return false;
    }
    if (!Double.isFinite(convergence.residual())) {
      throw GthElimination.outOfRange();
    }
    progress.report(
        () ->
            String.format(
                Locale.ROOT,
                "solving: iteration %,d, residual %.0e",
                iterations,
                convergence.residual()));
    exhausted = convergence.isAtRoundingLevel();
    if (exhausted || (convergence.isTrusted() && convergence.error() <= target)) {
      double error = checkByAggregation();
      // Sweeps magnify rounding on a slowly mixing chain, which cycles do not.
      boolean cyclesMayHelp = multilevel == null && convergence.gain() > 100;
      if (error <= target || (exhausted && !cyclesMayHelp)) {
        return true;
      }
      if (exhausted) {
        regroup(weights);
      } else {
        anderson.restart(weights, multilevel != null);
        System.arraycopy(x, 0, work, 0, x.length);
      }

    } else if (multilevel == null ? sweepsAreTooSlow() : groupsAreStale()) {
      regroup(weights);

    } else {
      convergence.addStep(anderson.extrapolate(x, work).larger());
    }
    return false;
  }

  /** Along a long line of states it magnifies every change, up to overflow. */
  private boolean overRelaxationFails() {
    return !Double.isFinite(convergence.residual())
        || convergence.hasNotHalvedFor(OVER_RELAXED_PATIENCE);
  }

  private boolean sweepsAreTooSlow() {
    return convergence.hasNotHalvedFor(SWEEP_PATIENCE) || convergence.steps() > MOST_SWEEP_STEPS;
  }

  private boolean groupsAreStale() {
    return cycles >= FIRST_REGROUPING
        && Integer.bitCount(cycles) == 1
        && convergence.residual() > ROUGH;
  }

  private void applyMap() {
    if (multilevel != null) {
      multilevel.cycle(x);
      cycles++;
      iterations++;
      return;
    }
    for (int sweep = 1; sweep <= SWEEPS_A_STEP; sweep++) {
      cancellation.check();
      sweeps.sweep(x, sweep == SWEEPS_A_STEP ? relaxation - DAMPING : relaxation);
      iterations++;
    }
  }

  private void regroup(double @Nullable [] weights) {

    Memory.require(
        24.0 * chain.entries() + 60.0 * x.length,
        "multilevel iteration",
        AnalysisException.Reason.METHOD_FAILED);
    multilevel = new Multilevel(chain, sweeps, Partition::pairs, cancellation);
    restart(weights, 1);
  }

  private void restart(double @Nullable [] weights, double gain) {
    convergence = new Convergence(gain);
    anderson.restart(weights, multilevel != null);
    System.arraycopy(x, 0, work, 0, x.length);
  }

  /** Turns the residual into each state's error, and returns the size of the whole. */
  private double checkByAggregation() {
    double[] moved = x.clone();
    Multilevel basins = new Multilevel(chain, sweeps, Partition::basins, cancellation);
    basins.cycle(moved);
    if (basins.isCutOff()) {
      throw GthElimination.outOfRange();
    }
    double scale = 1 / slices.sum((from, to, sums) -> sums[0] += Slices.sum(moved, from, to))[0];
    double gain = convergence.gain();
    slices.sum(
        (from, to, sums) -> {
          for (int state = from; state < to; state++) {
            double byResidual = gain * Math.abs(anderson.difference(x[state], work[state]));
            double byAggregation = Math.abs(moved[state] * scale - x[state]);
            work[state] = byResidual > byAggregation ? byResidual : byAggregation;
          }
        });
    Anderson.Size size = anderson.size(work, x);

    spreadError = Math.max(size.larger(), gain * Convergence.ROUNDING);
    if (size.larger() > 2 * convergence.error()) {
      convergence.addError(size.larger());
    }
    return spreadError;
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
            "the iteration did not converge: after %,d iterations, a step still moves %.0e of the"
                + " probability",
            iterations,
            convergence.residual()),
        (iterations >= mostIterations ? "raise -O max-iterations, or " : "")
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
    return SAFETY / 2 * (work[state] + spreadError * x[state]);
  }
}
