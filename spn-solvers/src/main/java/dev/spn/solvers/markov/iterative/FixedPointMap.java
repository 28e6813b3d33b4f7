package dev.spn.solvers.markov.iterative;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.graph.PilotWalk;
import dev.spn.solvers.markov.gth.GthElimination;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The map that is iterated, and when to change it for a sturdier one: over-relaxed sweeps, then
 * plain sweeps, then multilevel cycles, whose groups are chosen anew whenever they stall.
 */
final class FixedPointMap {
  /** Acceleration costs about as much as a sweep, so it is applied to several at once. */
  private static final int SWEEPS_A_STEP = 4;

  /** Where no walk suggests a better one. It saves a quarter of the sweeps on most chains. */
  private static final double OVER_RELAXATION = 1.1;

  private static final double MOST_RELAXATION = 1.2;

  /** The last sweep of a step is relaxed this much less, or a period could divide the step. */
  private static final double DAMPING = 0.02;

  /** Steps without a halving of the residual before each method counts as stalled. */
  private static final int OVER_RELAXED_PATIENCE = 6;

  private static final int SWEEP_PATIENCE = 20;
  private static final int CYCLE_PATIENCE = 12;

  /** A multilevel solution costs about as much as this many steps of sweeps. */
  private static final int MOST_SWEEP_STEPS = 300;

  /** Above this residual, groups are also chosen anew after 4, 8, 16, ... cycles. */
  private static final double ROUGH = 1e-3;

  private static final int SHALLOW = 2;

  private static final int MOST_FRUITLESS_REGROUPINGS = 6;

  private final Generator chain;
  private final GaussSeidelSor sweeps;
  private final Cancellation cancellation;
  private double relaxation;
  private boolean isDeep;
  private boolean hasStartedOver;
  private @Nullable MultilevelAggregation multilevel;

  /** The sweeps, and the cycles before it started over. */
  private long otherCount;

  private long cycleCount;
  private int fruitlessRegroupings;
  private double leastResidual = Double.POSITIVE_INFINITY;

  FixedPointMap(Generator chain, GaussSeidelSor sweeps, Cancellation cancellation) {
    this.chain = chain;
    this.sweeps = sweeps;
    this.cancellation = cancellation;
    relaxation =
        SparseGenerator.pilot(chain).map(FixedPointMap::relaxation).orElse(OVER_RELAXATION);
  }

  /**
   * If one jump in p leads back, as in a p-cyclic matrix, sweeps converge for a relaxation below p
   * / (p - 1) (Varga, Pacific J. Mathematics 9, 1959). They do best about halfway there.
   */
  private static double relaxation(PilotWalk walk) {
    return Math.min(MOST_RELAXATION, 1 + 0.55 * walk.backwardShare() / (1 - walk.backwardShare()));
  }

  /** One step, in place. */
  void apply(double[] x) {
    if (multilevel != null) {
      multilevel.cycle(x);
      cycleCount++;
      return;
    }
    for (int sweep = 1; sweep <= SWEEPS_A_STEP; sweep++) {
      cancellation.check();
      sweeps.sweep(x, sweep == SWEEPS_A_STEP ? relaxation - DAMPING : relaxation);
      otherCount++;
    }
  }

  /**
   * The steps that acceleration should remember. A few do as well as many, until progress slows.
   */
  int depth() {
    return isDeep ? AndersonAcceleration.MOST_DEPTH : SHALLOW;
  }

  /** Changes the map if this one is not getting on, and says whether it did. */
  boolean escalate(ConvergenceMonitor convergence, double[] x) {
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
    boolean regroup =
        multilevel == null
            ? convergence.hasNotHalvedFor(SWEEP_PATIENCE) || convergence.steps() > MOST_SWEEP_STEPS
            : cyclesStall(convergence)
                || (residual > ROUGH && cycleCount >= 4 && Long.bitCount(cycleCount) == 1);
    if (regroup) {
      regroup();
    }
    return regroup;
  }

  private void deepen() {
    isDeep = isDeep || Memory.hasRoomFor(8.0 * AndersonAcceleration.MOST_DEPTH * chain.size());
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
    multilevel = new MultilevelAggregation(chain, sweeps, Partition::pairs, cancellation);
  }

  /** Forgets the stalls, since the residual is measured in another way from now on. */
  void newGoal() {
    fruitlessRegroupings = 0;
    leastResidual = Double.POSITIVE_INFINITY;
  }

  /**
   * Once, where cycles are hopeless, starts over from the uniform distribution, and says so. Cycles
   * that begin with a deep valley badly weighed can lose the region behind it for good.
   */
  boolean startOver(double[] x) {
    if (hasStartedOver || !isHopeless()) {
      return false;
    }
    hasStartedOver = true;
    multilevel = null;
    relaxation = OVER_RELAXATION;
    otherCount += cycleCount;
    cycleCount = 0;
    newGoal();
    Arrays.fill(x, 1.0 / x.length);
    return true;
  }

  boolean usesCycles() {
    return multilevel != null;
  }

  boolean isHopeless() {
    return fruitlessRegroupings > MOST_FRUITLESS_REGROUPINGS;
  }

  long iterations() {
    return otherCount + cycleCount;
  }
}
