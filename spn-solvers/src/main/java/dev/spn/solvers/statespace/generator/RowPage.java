package dev.spn.solvers.statespace.generator;

import dev.spn.solvers.markov.graph.PilotWalk;
import dev.spn.solvers.markov.matrix.GeneratorBuilder;
import org.jspecify.annotations.Nullable;

/** The edges out of consecutive states. It holds either the codes of their rates, or the rates. */
final class RowPage {
  private static final int LOOP = -1;

  final int firstState;

  /** The least and the greatest target, once it is surveyed. */
  int lowest;

  int highest;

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

  /** Adds up the exit rates. A loop changes nothing, and is struck out. */
  void survey(double[] byCode, double[] exitRates) {
    int least = Integer.MAX_VALUE;
    int most = 0;
    int edge = 0;
    for (int row = 0; row < ends.length; row++) {
      double exitRate = 0;
      for (int end = ends[row]; edge != end; edge++) {
        int target = targets[edge];
        if (target == firstState + row) {
          targets[edge] = LOOP;
        } else {
          exitRate += rate(edge, byCode);
          least = Math.min(least, target);
          most = Math.max(most, target);
        }
      }
      exitRates[firstState + row] = GeneratorRows.finite(exitRate);
    }
    lowest = least;
    highest = most;
  }

  private double rate(int edge, double[] byCode) {
    return codes == null ? rates[edge] : byCode[codes[edge]];
  }

  /** The target at which the rates out of a surveyed state add up to more than a given sum. */
  int targetPast(int state, double sum, double[] byCode) {
    int row = state - firstState;
    int target = PilotWalk.STUCK;
    double left = sum;
    for (int edge = row == 0 ? 0 : ends[row - 1]; edge < ends[row] && left >= 0; edge++) {
      if (targets[edge] != LOOP) {
        target = targets[edge];
        left -= rate(edge, byCode);
      }
    }
    return target;
  }

  boolean reaches(int from, int to) {
    return lowest < to && highest >= from;
  }

  /** Announces the edges into a range of states. */
  void count(GeneratorBuilder builder, int from, int to) {
    for (int target : targets) {
      if (target >= from && target < to) {
        builder.count(target);
      }
    }
  }

  /** Adds those edges: by their codes, unless it is given the rates that the codes stand for. */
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
