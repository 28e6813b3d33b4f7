package dev.spn.solvers.markov.iterative;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.solvers.markov.graph.FeedbackArcs;
import dev.spn.solvers.markov.graph.PilotWalk;
import dev.spn.solvers.markov.gth.GthElimination;
import dev.spn.solvers.markov.multilevel.MultilevelAggregation;
import dev.spn.solvers.markov.multilevel.MultilevelAggregation.Coarsening;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The map g whose fixed point is the stationary distribution. It changes to a more robust one
 * whenever the iteration stalls: over-relaxed sweeps, then plain sweeps, in the order of the likely
 * jumps if that helps, then multilevel cycles, whose groups are then chosen anew.
 *
 * <p>Every sweep visits every state. Visiting the unlikely ones less often saves a third of the
 * work on the manufacturing net and none on kanban, and makes their errors harder to judge.
 */
final class FixedPointMap {
  /** The steps that acceleration remembers once progress has slowed. */
  static final int MAX_DEPTH = 5;

  /** Acceleration costs about as much as a sweep, so it is applied to several at once. */
  private static final int SWEEPS_PER_STEP = 4;

  /** A multilevel cycle costs about as much as this many sweeps. */
  private static final int SWEEPS_PER_CYCLE = 30;

  /** The relaxation if there is no pilot walk. It saves a quarter of the sweeps on most chains. */
  private static final double OVER_RELAXATION = 1.1;

  private static final double MAX_RELAXATION = 1.2;

  /**
   * The last sweep of a step is relaxed this much less. Otherwise an oscillation whose period
   * divides the step would pass for a fixed point.
   */
  private static final double DAMPING = 0.02;

  /** Steps without a halving of the residual before each method counts as stalled. */
  private static final int OVER_RELAXED_PATIENCE = 6;

  private static final int SWEEP_PATIENCE = 20;
  private static final int CYCLE_PATIENCE = 12;

  /** A multilevel solution costs about as much as this many steps of sweeps. */
  private static final int MAX_SWEEP_STEPS = 300;

  /** An order along the likely jumps is sought if more steps than this seem to be left. */
  private static final int STEPS_TO_REORDER = 50;

  /** Above this residual, groups are also chosen anew after 4, 8, 16, ... cycles. */
  private static final double ROUGH_RESIDUAL = 1e-3;

  /** A third step would save at most a tenth of the sweeps, for 8 more bytes a state. */
  private static final int USUAL_DEPTH = 2;

  /** New groups are fruitless if they do not halve the least residual so far. */
  private static final int MAX_FRUITLESS_REGROUPINGS = 6;

  private final GeneratorOperator chain;
  private final DeferredWorkers workers;
  private final Cancellation cancellation;
  private GeneratorOperator.BalanceSweep sweeps;
  private boolean mayReorder;
  private double relaxation;
  private boolean isDeep;
  private boolean hasStartedOver;
  private @Nullable MultilevelAggregation multilevel;

  /** The sweeps, and any cycles from before {@link #startOver}. */
  private long otherIterations;

  private long cycles;
  private int fruitlessRegroupings;
  private double leastResidual = Double.POSITIVE_INFINITY;

  FixedPointMap(GeneratorOperator chain, DeferredWorkers workers, Cancellation cancellation) {
    this.chain = chain;
    this.workers = workers;
    this.cancellation = cancellation;
    sweeps = chain.balanceSweep(workers);
    relaxation = chain.pilotWalk().map(FixedPointMap::relaxation).orElse(OVER_RELAXATION);
    mayReorder = !reorder(FeedbackArcs.Kind.FAR_BACKWARD);
  }

  /** Goes on with sweeps along the flow if there is a good order, and says whether there is. */
  private boolean reorder(FeedbackArcs.Kind feedback) {
    Optional<GeneratorOperator.BalanceSweep> alongFlow =
        chain.balanceSweepAlongFlow(feedback, workers);
    if (alongFlow.isPresent()) {
      sweeps = alongFlow.get();
      // Over-relaxation makes up for jumps that lead backward, and this order has few.
      relaxation = 1;
    }
    return alongFlow.isPresent();
  }

  /**
   * If one jump in p leads back, as in a p-cyclic matrix, sweeps converge for a relaxation below p
   * / (p - 1) (Varga, Pacific J. Mathematics 9, 1959). They do best about halfway there.
   *
   * <p>A confined walk says nothing of most states. There the chain drifts along long paths, on
   * which over-relaxation magnifies errors.
   */
  private static double relaxation(PilotWalk walk) {
    if (walk.isConfined()) {
      return 1;
    }
    return Math.min(MAX_RELAXATION, 1 + 0.55 * walk.backwardShare() / (1 - walk.backwardShare()));
  }

  /** Replaces x by g(x), which is not normalized. */
  void apply(double[] x) {
    if (multilevel != null) {
      multilevel.cycle(x);
      cycles++;
      workers.addSweeps(SWEEPS_PER_CYCLE);
      return;
    }
    for (int sweep = 1; sweep <= SWEEPS_PER_STEP; sweep++) {
      cancellation.check();
      sweeps.sweep(x, sweep == SWEEPS_PER_STEP ? relaxation - DAMPING : relaxation);
      otherIterations++;
    }
    workers.addSweeps(SWEEPS_PER_STEP);
  }

  /**
   * The steps that acceleration should remember. A few do as well as many, until progress slows.
   */
  int depth() {
    return isDeep ? MAX_DEPTH : USUAL_DEPTH;
  }

  /** Changes the map if the iteration has stalled or diverged, and says whether it did. */
  boolean adapt(ConvergenceMonitor convergence, double goal, double[] x) {
    double residual = convergence.residual();
    if (multilevel == null && relaxation > 1) {
      // Along a long line of states, over-relaxation magnifies every change, up to overflow.
      if (!Double.isFinite(residual) || convergence.hasNotHalvedFor(OVER_RELAXED_PATIENCE)) {
        relaxation = relaxation > OVER_RELAXATION && residual < 1 ? OVER_RELAXATION : 1;
        deepen();
        if (!(residual < 1)) {
          Arrays.fill(x, 1.0 / x.length);
        }
        return true;
      }
    }
    if (!Double.isFinite(residual)) {
      throw GthElimination.outOfRange();
    }
    if (multilevel == null && mayReorder && convergence.stepsLeft(goal) > STEPS_TO_REORDER) {
      mayReorder = false;
      if (reorder(FeedbackArcs.Kind.UNLIKELY)) {
        return true;
      }
    }
    boolean regroup =
        multilevel == null
            ? convergence.hasNotHalvedFor(SWEEP_PATIENCE) || convergence.steps() > MAX_SWEEP_STEPS
            : cyclesStall(convergence)
                || (residual > ROUGH_RESIDUAL && cycles >= 4 && Long.bitCount(cycles) == 1);
    if (regroup) {
      regroup();
    }
    return regroup;
  }

  private void deepen() {
    isDeep = isDeep || Memory.hasRoomFor(8.0 * MAX_DEPTH * chain.size());
  }

  private boolean cyclesStall(ConvergenceMonitor convergence) {
    if (!convergence.hasNotHalvedFor(CYCLE_PATIENCE << (fruitlessRegroupings / 2))) {
      return false;
    }
    fruitlessRegroupings = convergence.best() < leastResidual / 2 ? 0 : fruitlessRegroupings + 1;
    leastResidual = Math.min(leastResidual, convergence.best());
    return true;
  }

  /** Goes on with cycles, over groups that fit the distribution as it is now. */
  void regroup() {
    multilevel = null;
    deepen();
    Memory.require(
        24.0 * chain.entries() + 60.0 * chain.size(),
        "multilevel iteration",
        AnalysisException.Reason.METHOD_FAILED);
    multilevel = aggregation(Coarsening.PAIRS);
  }

  /** A new multilevel aggregation, which shares the sweeps. */
  MultilevelAggregation aggregation(Coarsening coarsening) {
    return new MultilevelAggregation(chain.rates(), sweeps, coarsening, workers, cancellation);
  }

  /** Forgets the stalls so far, for when the residual is to be measured in another norm. */
  void forgetStalls() {
    fruitlessRegroupings = 0;
    leastResidual = Double.POSITIVE_INFINITY;
  }

  /**
   * Starts over from the uniform distribution if cycles have stalled for good for the first time,
   * and says whether it did. Cycles that start far from the solution can drive the probability of a
   * region that is hard to reach so low that it never recovers.
   */
  boolean startOver(double[] x) {
    if (hasStartedOver || !hasStalledForGood()) {
      return false;
    }
    hasStartedOver = true;
    multilevel = null;
    relaxation = OVER_RELAXATION;
    otherIterations += cycles;
    cycles = 0;
    forgetStalls();
    Arrays.fill(x, 1.0 / x.length);
    return true;
  }

  boolean usesCycles() {
    return multilevel != null;
  }

  boolean hasStalledForGood() {
    return fruitlessRegroupings > MAX_FRUITLESS_REGROUPINGS;
  }

  long iterations() {
    return otherIterations + cycles;
  }
}
