package dev.spn.solvers.statespace.generator;

import dev.spn.solvers.markov.graph.PilotWalk;
import dev.spn.solvers.markov.matrix.GeneratorBuilder;
import dev.spn.solvers.statespace.firing.RateRange;
import org.jspecify.annotations.Nullable;

/**
 * The generator's rows for consecutive states. It holds either the codes of their rates, or the
 * rates.
 */
final class RowPage {
  private static final int SELF_LOOP = -1;

  final int firstState;

  /** The least and the greatest target; set by {@link #sumExitRates}. */
  int lowestTarget;

  int highestTarget;

  private final int[] ends;
  private final int[] targets;
  private final char @Nullable [] codes;
  private final double[] rates;

  RowPage(int firstState, int[] ends, int[] targets, char @Nullable [] codes, double[] rates) {
    this.firstState = firstState;
    this.ends = ends;
    this.targets = targets;
    this.codes = codes;
    this.rates = rates;
  }

  int endState() {
    return firstState + ends.length;
  }

  /**
   * Writes the exit rates of its states, finds the range of targets, and marks the self-loops,
   * which the generator leaves out.
   */
  void sumExitRates(double[] byCode, double[] exitRates) {
    int least = Integer.MAX_VALUE;
    int most = 0;
    int edge = 0;
    for (int row = 0; row < ends.length; row++) {
      double exitRate = 0;
      for (int end = ends[row]; edge != end; edge++) {
        int target = targets[edge];
        if (target == firstState + row) {
          targets[edge] = SELF_LOOP;
        } else {
          exitRate += rate(edge, byCode);
          least = Math.min(least, target);
          most = Math.max(most, target);
        }
      }
      exitRates[firstState + row] = RateRange.requireFinite(exitRate);
    }
    lowestTarget = least;
    highestTarget = most;
  }

  private double rate(int edge, double[] byCode) {
    return codes == null ? rates[edge] : byCode[codes[edge]];
  }

  /**
   * The target of the edge at which a state's cumulative rate first exceeds {@code sum}. For a
   * uniform share of the exit rate, that samples the next state.
   */
  int sampleTarget(int state, double sum, double[] byCode) {
    int row = state - firstState;
    int target = PilotWalk.STUCK;
    double left = sum;
    for (int edge = row == 0 ? 0 : ends[row - 1]; edge < ends[row] && left >= 0; edge++) {
      if (targets[edge] != SELF_LOOP) {
        target = targets[edge];
        left -= rate(edge, byCode);
      }
    }
    return target;
  }

  /** Whether any edge may lead into this range of states. */
  boolean reaches(int from, int to) {
    return lowestTarget < to && highestTarget >= from;
  }

  /** Tells the builder of each edge into a range of states, so that it can size the columns. */
  void count(GeneratorBuilder builder, int from, int to) {
    for (int target : targets) {
      if (target >= from && target < to) {
        builder.count(target);
      }
    }
  }

  /**
   * Adds the edges into a range of states. Codes are decoded if {@code byCode} is given, and else
   * kept.
   */
  void fill(GeneratorBuilder builder, double @Nullable [] byCode, int from, int to) {
    int edge = 0;
    for (int row = 0; row < ends.length; row++) {
      for (int end = ends[row]; edge != end; edge++) {
        int target = targets[edge];
        if (target < from || target >= to) {
          continue;
        }
        if (codes == null) {
          builder.add(firstState + row, target, rates[edge]);
        } else if (byCode == null) {
          builder.addCoded(firstState + row, target, codes[edge]);
        } else {
          builder.add(firstState + row, target, byCode[codes[edge]]);
        }
      }
    }
  }
}
