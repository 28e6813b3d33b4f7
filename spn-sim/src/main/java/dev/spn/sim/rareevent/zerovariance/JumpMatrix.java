package dev.spn.sim.rareevent.zerovariance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The substochastic transition matrix P of a truncated chain's jump chain. The diagonal is
 * implicit, as the rest of each row after its entries and its exit, so that no probability is ever
 * subtracted from 1.
 */
final class JumpMatrix {
  /**
   * A path that leaves the explored states usually comes back. So such an edge counts as a
   * self-loop, except for this share of it, which is absorbed.
   */
  static final double LOST = 0.1;

  final int[][] columns;
  final double[][] entries;

  /** For each state, the probability of absorption at the next jump. */
  final double[] exits;

  /** For each state, 1 over its exit rate; 0 where paths end, or can never end. */
  final double[] scales;

  /** The states from which paths can never end. Their rows are left empty. */
  final BitSet trapped;

  /** Discounting is modelled as absorption at the discount rate. */
  JumpMatrix(TruncatedChain chain, double discount) {
    int size = chain.states.size();
    columns = new int[size][];
    entries = new double[size][];
    exits = new double[size];
    scales = new double[size];
    for (int row = 0; row < size; row++) {
      TruncatedChain.State state = chain.states.get(row);
      fill(row, state, state.isVanishing ? 0 : discount);
    }
    trapped = withoutExit();
    for (int row = trapped.nextSetBit(0); row >= 0; row = trapped.nextSetBit(row + 1)) {
      columns[row] = new int[0];
      entries[row] = new double[0];
      exits[row] = 1;
      scales[row] = 0;
    }
  }

  int size() {
    return exits.length;
  }

  private void fill(int row, TruncatedChain.State state, double discount) {
    double total = discount;
    for (double rate : state.rates) {
      total += rate;
    }
    scales[row] = state.isFinal || total == 0 ? 0 : 1 / total;
    exits[row] = state.isFinal ? 1 : discount * scales[row];
    int[] targets = new int[state.targets.length];
    double[] probabilities = new double[targets.length];
    int count = 0;
    for (int edge = 0; edge < targets.length; edge++) {
      int target = state.targets[edge];
      double probability = state.rates[edge] * scales[row];
      if (target < 0) {
        exits[row] += target == TruncatedChain.REGENERATION ? probability : LOST * probability;
      } else if (target != row) {
        targets[count] = target;
        probabilities[count++] = probability;
      }
    }
    columns[row] = Arrays.copyOf(targets, count);
    entries[row] = Arrays.copyOf(probabilities, count);
  }

  /** The states from which no exit can be reached, by a backward search from the exits. */
  private BitSet withoutExit() {
    List<IntStream.Builder> sources = new ArrayList<>();
    IntStream.range(0, size()).forEach(row -> sources.add(IntStream.builder()));
    BitSet left = new BitSet();
    int[] stack = new int[size()];
    int height = 0;
    for (int row = 0; row < size(); row++) {
      for (int column : columns[row]) {
        sources.get(column).add(row);
      }
      if (exits[row] > 0) {
        stack[height++] = row;
      } else {
        left.set(row);
      }
    }
    while (height > 0 && !left.isEmpty()) {
      for (int source : sources.get(stack[--height]).build().toArray()) {
        if (left.get(source)) {
          left.clear(source);
          stack[height++] = source;
        }
      }
    }
    return left;
  }

  /** Writes b + Px - x, or b + xP - x if transposed. */
  void residual(double[] b, double[] x, boolean transposed, double[] into) {
    for (int row = 0; row < size(); row++) {
      into[row] = b[row] - exits[row] * x[row];
    }
    for (int row = 0; row < size(); row++) {
      for (int i = 0; i < columns[row].length; i++) {
        int column = columns[row][i];
        if (transposed) {
          into[row] -= entries[row][i] * x[row];
          into[column] += entries[row][i] * x[row];
        } else {
          into[row] += entries[row][i] * (x[column] - x[row]);
        }
      }
    }
  }
}
