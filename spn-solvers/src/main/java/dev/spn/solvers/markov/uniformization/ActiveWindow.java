package dev.spn.solvers.markov.uniformization;

import static dev.spn.solvers.markov.matrix.ParallelReduction.BLOCK_LENGTH;

import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.ParallelReduction;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import java.util.Arrays;

/**
 * The states that hold probability, and those that a jump can take it to. A product need visit no
 * others. The window consists of blocks of a {@link ParallelReduction}, each named by its first
 * state. In breadth-first order, the states of a block are about equally far from the start, so the
 * unlikely ones lie together.
 *
 * <p>Threads may mark different blocks at the same time.
 */
final class ActiveWindow {
  /** For each block, the first and the last block that has a rate into it, or is itself. */
  private final int[] firstSources;

  private final int[] lastSources;

  private final boolean[] occupied;

  /** For each block, how many before it were occupied at the last update. */
  private final int[] occupiedBefore;

  private final boolean[] active;

  /** A window in which every block is occupied. O(entries). */
  ActiveWindow(GeneratorOperator chain, Workers workers) {
    int blocks = (chain.size() - 1) / BLOCK_LENGTH + 1;
    firstSources = new int[blocks];
    lastSources = new int[blocks];
    Arrays.fill(lastSources, blocks - 1);
    if (chain.isStored() && blocks > 1) {
      workers.run(blocks, block -> findSources(chain.rates(), block));
    }
    occupied = new boolean[blocks];
    occupiedBefore = new int[blocks + 1];
    active = new boolean[blocks];
    Arrays.fill(occupied, true);
    update();
  }

  private void findSources(Generator chain, int block) {
    int from = block * BLOCK_LENGTH;
    int to = Math.min(chain.size(), from + BLOCK_LENGTH);
    int first = from;
    int last = from;
    for (int state = from; state < to; ) {
      Generator.Columns columns = chain.columns(state);
      int endState = Math.min(to, columns.endState());
      for (int entry = columns.begin(state), end = columns.end(endState - 1);
          entry < end;
          entry++) {
        first = Math.min(first, columns.source(entry));
        last = Math.max(last, columns.source(entry));
      }
      state = endState;
    }
    firstSources[block] = first / BLOCK_LENGTH;
    lastSources[block] = last / BLOCK_LENGTH;
  }

  /** The number of blocks in the chain. */
  int blocks() {
    return occupied.length;
  }

  /** Marks a block. It takes an {@link #update} for the active blocks to follow. */
  void setOccupied(int firstState, boolean isOccupied) {
    occupied[firstState / BLOCK_LENGTH] = isOccupied;
  }

  /**
   * Whether a product has to visit a block. One that has just been emptied is visited once more, so
   * that it is cleared in both of the vectors that take turns.
   */
  boolean isActive(int firstState) {
    return active[firstState / BLOCK_LENGTH];
  }

  /** Finds the active blocks from the occupied ones, between two products. */
  void update() {
    for (int block = 0; block < active.length; block++) {
      active[block] = occupiedBefore[block + 1] > occupiedBefore[block];
    }
    for (int block = 0; block < active.length; block++) {
      occupiedBefore[block + 1] = occupiedBefore[block] + (occupied[block] ? 1 : 0);
    }
    for (int block = 0; block < active.length; block++) {
      active[block] |= occupiedBefore[lastSources[block] + 1] > occupiedBefore[firstSources[block]];
    }
  }
}
