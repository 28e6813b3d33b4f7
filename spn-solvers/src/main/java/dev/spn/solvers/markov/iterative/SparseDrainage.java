package dev.spn.solvers.markov.iterative;

import dev.spn.api.service.Cancellation;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;

/**
 * Lets flow drain from a set of states, by sweeps in alternate directions over those that hold more
 * than a negligible flow. Each hands all its flow on to its successors. Nothing is dropped, so what
 * remains is all the flow that has not left the set.
 *
 * <p>A sweep costs only the rates of the states that it visits. For that the jumps within the set
 * are stored by rows, in 8 bytes each.
 */
final class SparseDrainage {
  private static final int OUTSIDE = -1;
  private static final int BLOCK_BITS = 3;

  /** Flow goes round in a trap if what the sweeps move changes by less than this share. */
  private static final double STEADY = 1e-6;

  /** The jumps within the set, whose states are numbered by their position in it. */
  private final int[] rowStarts;

  private final int[] targets;

  /** They are rounded up, so that no flow is lost. */
  private final float[] probabilities;

  private final double[] flows;
  private final double drained;

  /** A flow that every state may keep in a drained set. */
  private final double negligible;

  /** For each block of states, whether any has got flow since the block was last swept. */
  private final boolean[] hasNewFlow;

  /** The flow that the latest pair of sweeps has handed on. */
  private double moved;

  /**
   * Starts each state of the set with the flow out of its mass.
   *
   * @param states the set, in the order of a forward sweep
   * @param drained the total flow below which the set counts as drained
   */
  SparseDrainage(Generator chain, int[] states, double[] mass, double drained) {
    this.drained = drained;
    negligible = drained / 2 / states.length;
    flows = new double[states.length];
    hasNewFlow = new boolean[(states.length >>> BLOCK_BITS) + 1];
    Arrays.fill(hasNewFlow, true);
    int[] positions = new int[chain.size()];
    Arrays.fill(positions, OUTSIDE);
    for (int i = 0; i < states.length; i++) {
      positions[states[i]] = i;
      flows[i] = mass[states[i]] * chain.exitRate(states[i]);
    }
    // Each item is first the end of its row, and moves to the start as the row is filled.
    rowStarts = new int[states.length + 1];
    for (int state : states) {
      countJumpsInto(chain.columns(state), state, positions);
    }
    for (int i = 0; i < states.length; i++) {
      rowStarts[i + 1] += rowStarts[i];
    }
    targets = new int[rowStarts[states.length]];
    probabilities = new float[targets.length];
    for (int state : states) {
      storeJumpsInto(chain, state, positions);
    }
  }

  static boolean fitsInMemory(Generator chain, int[] states) {
    long entries = 0;
    for (int state : states) {
      Generator.Columns columns = chain.columns(state);
      entries += columns.end(state) - columns.begin(state);
    }
    return entries < Integer.MAX_VALUE / 2
        && Memory.hasRoomFor(8.0 * entries + 20.0 * states.length + 4.0 * chain.size());
  }

  private void countJumpsInto(Generator.Columns columns, int state, int[] positions) {
    for (int entry = columns.begin(state), end = columns.end(state); entry < end; entry++) {
      int source = positions[columns.source(entry)];
      if (source != OUTSIDE) {
        rowStarts[source]++;
      }
    }
  }

  private void storeJumpsInto(Generator chain, int state, int[] positions) {
    Generator.Columns columns = chain.columns(state);
    for (int entry = columns.begin(state), end = columns.end(state); entry < end; entry++) {
      int source = columns.source(entry);
      if (positions[source] != OUTSIDE) {
        int jump = --rowStarts[positions[source]];
        targets[jump] = positions[state];
        probabilities[jump] = Math.nextUp((float) (columns.rate(entry) / chain.exitRate(source)));
      }
    }
  }

  /**
   * Whether the set drains within so many visits to its states.
   *
   * @param leastVisits what any sweep counts for, however few states it visits
   */
  boolean drains(double mostVisits, double leastVisits, Cancellation cancellation) {
    double visits = 0;
    double before = 0;
    while (visits < mostVisits) {
      cancellation.check();
      moved = 0;
      visits += Math.max(leastVisits, sweep(true)) + Math.max(leastVisits, sweep(false));
      if (moved == 0) {
        return true;
      }
      if (Math.abs(moved - before) < STEADY * moved) {
        return false;
      }
      before = moved;
    }
    return Vectors.sum(flows, 0, flows.length) < drained;
  }

  /** Returns the number of states that it visited. */
  private int sweep(boolean forward) {
    int visited = 0;
    int step = forward ? 1 : -1;
    int end = forward ? hasNewFlow.length : -1;
    for (int block = forward ? 0 : hasNewFlow.length - 1; block != end; block += step) {
      if (hasNewFlow[block]) {
        visited += sweepBlock(block, forward);
      }
    }
    return visited;
  }

  private int sweepBlock(int block, boolean forward) {
    hasNewFlow[block] = false;
    int first = block << BLOCK_BITS;
    int length = Math.min(1 << BLOCK_BITS, flows.length - first);
    int visited = 0;
    for (int i = 0; i != length; i++) {
      int state = first + (forward ? i : length - 1 - i);
      if (!(flows[state] <= negligible)) {
        handOn(state);
        visited++;
      }
    }
    return visited;
  }

  private void handOn(int state) {
    double flow = flows[state];
    flows[state] = 0;
    moved += flow;
    for (int jump = rowStarts[state], end = rowStarts[state + 1]; jump != end; jump++) {
      flows[targets[jump]] += flow * probabilities[jump];
      hasNewFlow[targets[jump] >>> BLOCK_BITS] = true;
    }
  }
}
