package dev.spn.solvers.statespace.explicit;

import dev.spn.solvers.statespace.marking.MarkingTable;
import java.util.Arrays;

/**
 * A direct-mapped cache of the values of some formulas, by the tokens in the places that they read.
 * Most formulas read few places, so many states share their values. Each thread needs its own.
 */
final class FormulaCache {
  private static final int MAX_SLOTS = 1 << 11;
  private static final int MAX_VALUES = 1 << 14;

  /** No packed word is negative. */
  private static final long EMPTY = -1;

  private final MarkingTable table;
  private final long[] keyMask;
  private final int formulas;
  private final int slots;
  private final long[] keys;
  private final double[] values;

  /** For formulas that read these bits of each word of a marking. */
  FormulaCache(MarkingTable table, long[] keyMask, int formulas) {
    this.table = table;
    this.keyMask = keyMask;
    this.formulas = formulas;
    int room = MAX_VALUES / (formulas + keyMask.length);
    slots = Integer.highestOneBit(Math.min(Math.min(MAX_SLOTS, table.size()), room) | 1);
    keys = new long[slots * keyMask.length];
    values = new double[slots * formulas];
    Arrays.fill(keys, EMPTY);
  }

  /** Writes a state's values if they are here, and says whether they were. */
  boolean get(int state, double[] found) {
    long[] page = table.page(state);
    int offset = table.offset(state);
    int slot = slot(page, offset);
    for (int word = 0; word != keyMask.length; word++) {
      if (keys[slot * keyMask.length + word] != (page[offset + word] & keyMask[word])) {
        return false;
      }
    }
    for (int i = 0; i != formulas; i++) {
      found[i] = values[slot * formulas + i];
    }
    return true;
  }

  /** Keeps a state's values, in place of any others in their slot. */
  void put(int state, double[] computed) {
    long[] page = table.page(state);
    int offset = table.offset(state);
    int slot = slot(page, offset);
    for (int word = 0; word != keyMask.length; word++) {
      keys[slot * keyMask.length + word] = page[offset + word] & keyMask[word];
    }
    System.arraycopy(computed, 0, values, slot * formulas, formulas);
  }

  private int slot(long[] page, int offset) {
    long hash = 0;
    for (int word = 0; word != keyMask.length; word++) {
      hash = (hash + (page[offset + word] & keyMask[word])) * MarkingTable.GOLDEN_RATIO;
      hash ^= hash >>> Integer.SIZE;
    }
    return (int) ((hash * MarkingTable.GOLDEN_RATIO) >>> 48) & (slots - 1);
  }
}
