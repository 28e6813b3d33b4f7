package dev.spn.solvers.markov.graph;

import dev.spn.api.statespace.Generator;
import java.util.BitSet;

/**
 * An order of states by levels, for a sweep. Threads can share a level that has no rate within it.
 * The states of a level ascend, for the sake of the cache.
 */
public final class LevelSchedule {
  private final int[] states;

  /** For each level, one past its last position among the states. Level 0 is empty. */
  private final int[] ends;

  /** For each level, from 1 on, whether a rate joins two of its states. */
  private final boolean[] hasInnerRate;

  /**
   * Sorts the states by counting. Those of level 0 are left out.
   *
   * @param tied the states that may have a rate from another of their level
   */
  LevelSchedule(Generator chain, int[] levels, BitSet tied) {
    int highest = 0;
    for (int level : levels) {
      highest = Math.max(highest, level);
    }
    ends = new int[highest + 1];
    for (int level : levels) {
      ends[level]++;
    }
    int start = 0;
    ends[0] = 0;
    for (int level = 1; level <= highest; level++) {
      int count = ends[level];
      ends[level] = start;
      start += count;
    }
    states = new int[start];
    for (int state = 0; state < levels.length; state++) {
      if (levels[state] > 0) {
        states[ends[levels[state]]++] = state;
      }
    }
    hasInnerRate = new boolean[ends.length];
    for (int state = tied.nextSetBit(0); state >= 0; state = tied.nextSetBit(state + 1)) {
      Generator.Columns columns = chain.columns(state);
      for (int entry = columns.begin(state), end = columns.end(state); entry != end; entry++) {
        hasInnerRate[levels[state]] |= levels[columns.source(entry)] == levels[state];
      }
    }
  }

  /** The states, level after level. The array must not be changed. */
  public int[] states() {
    return states;
  }

  /** The number of levels. These methods count them from 0. */
  public int levels() {
    return ends.length - 1;
  }

  /** The position of the first state of a level, or for the level after the last, the end. */
  public int start(int level) {
    return ends[level];
  }

  /** Whether no rate joins two states of a level. */
  public boolean isIndependent(int level) {
    return !hasInnerRate[level + 1];
  }
}
