package dev.spn.sim.hybrid;

import java.util.BitSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/**
 * Detects variables that have reached an equilibrium, and holds them there until an input changes.
 * An explicit method would otherwise keep its steps as short as their time constant for ever.
 */
final class EquilibriumDetector {
  /** How far a drift is looked for, in time constants. Beyond this, rounding would pass for one. */
  private static final double LOOK_AHEAD = 1e8;

  private final OdeSystem system;
  private final BitSet held = new BitSet();
  private final BitSet rose = new BitSet();
  private final BitSet fell = new BitSet();
  private final double[] least;
  private final double[] most;

  EquilibriumDetector(OdeSystem system) {
    this.system = system;
    least = new double[system.variables.length];
    most = new double[least.length];
  }

  boolean holds(int unknown) {
    return held.get(unknown);
  }

  boolean holdsAny() {
    return !held.isEmpty();
  }

  void release() {
    held.clear();
  }

  void startWatching(double[] unknowns) {
    rose.clear();
    fell.clear();
    System.arraycopy(unknowns, 0, least, 0, least.length);
    System.arraycopy(unknowns, 0, most, 0, most.length);
  }

  void watch(double[] before, double[] after) {
    for (int i = 0; i < least.length; i++) {
      least[i] = Math.min(least[i], after[i]);
      most[i] = Math.max(most[i], after[i]);
      if (after[i] != before[i]) {
        (after[i] > before[i] ? rose : fell).set(i);
      }
    }
  }

  /**
   * After many steps, holds each variable that has only oscillated within its tolerance, and
   * depends on nothing that still moves.
   */
  void holdThoseAtRest(DenseOutput step, double[] cells) {
    BitSet moving = new BitSet();
    moving.set(RightHandSide.TIME);
    for (int i = 0; i < least.length; i++) {
      boolean jitters =
          rose.get(i)
              && fell.get(i)
              && most[i] - least[i] <= DenseOutput.MARGIN * step.errorTolerance(i, least[i]);
      moving.set(
          1 + i,
          !(holds(i) || jitters || (least[i] == most[i] && cells[system.derivativeCells[i]] == 0)));
    }
    addDependents(moving);
    BitSet checked = (BitSet) moving.clone();
    for (int i = 0; i < least.length; i++) {
      if (!checked.get(1 + i) && !holds(i)) {
        int[] group = withDependencies(i);
        IntStream.of(group).forEach(member -> checked.set(1 + member));
        drifting(group, step, cells).forEach(member -> moving.set(1 + member));
      }
    }
    addDependents(moving);
    for (int i = 0; i < least.length; i++) {
      held.set(i, !moving.get(1 + i));
      if (holds(i)
          && least[i] < most[i]
          && Math.abs(step.startValues[i]) <= DenseOutput.MARGIN * step.errorTolerance(i, 0)) {
        step.startValues[i] = 0;
      }
    }
  }

  private void addDependents(BitSet moving) {
    for (int known = 0; known != moving.cardinality(); ) {
      known = moving.cardinality();
      for (int i = 0; i < least.length; i++) {
        if (system.dependencies[system.derivativeCells[i]].intersects(moving)) {
          moving.set(1 + i);
        }
      }
    }
  }

  /** A variable and all those that it depends on, directly or not. */
  private int[] withDependencies(int variable) {
    BitSet group = new BitSet();
    group.set(1 + variable);
    for (int known = 0; known != group.cardinality(); ) {
      known = group.cardinality();
      for (int cell : group.stream().toArray()) {
        group.or(system.dependencies[system.derivativeCells[cell - 1]]);
      }
    }
    return group.stream().map(cell -> cell - 1).toArray();
  }

  /**
   * The variables whose oscillation hides a slow drift. One implicit Euler step, as long as
   * rounding allows, shows where each is going.
   */
  private IntStream drifting(int[] group, DenseOutput step, double[] cells) {
    double[][] matrix = new double[group.length][group.length];
    double[] slopes = system.rightHandSide.newCells();
    for (int j = 0; j < group.length; j++) {
      slopes[1 + group[j]] = 1;
      system.rightHandSide.differentiate(cells, slopes);
      for (int i = 0; i < group.length; i++) {
        matrix[i][j] = -slopes[system.derivativeCells[group[i]]];
      }
      slopes[1 + group[j]] = 0;
    }
    double[] drifts = new double[group.length];
    for (int i = 0; i < group.length; i++) {
      double fastestRate = DoubleStream.of(matrix[i]).map(Math::abs).max().orElseThrow();
      matrix[i][i] += fastestRate > 0 ? fastestRate / LOOK_AHEAD : 1;
      drifts[i] = cells[system.derivativeCells[group[i]]];
    }
    DecompositionSolver solver =
        new LUDecomposition(MatrixUtils.createRealMatrix(matrix), Double.MIN_NORMAL).getSolver();
    if (!solver.isNonSingular()) {
      return IntStream.of(group);
    }
    double[] moves = solver.solve(MatrixUtils.createRealVector(drifts)).toArray();
    return IntStream.range(0, group.length)
        .filter(
            i ->
                Math.abs(moves[i])
                    > DenseOutput.MARGIN
                        * step.errorTolerance(group[i], step.startValues[group[i]]))
        .map(i -> group[i]);
  }

  /** Whether no variable will change by itself. */
  boolean allAtRest(double[] cells) {
    for (int i = 0; i < least.length; i++) {
      int source = system.derivativeCells[i];
      if (!holds(i)
          && (cells[source] != 0 || system.dependencies[source].get(RightHandSide.TIME))) {
        return false;
      }
    }
    return true;
  }
}
