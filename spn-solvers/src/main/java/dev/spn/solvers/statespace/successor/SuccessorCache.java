package dev.spn.solvers.statespace.successor;

import dev.spn.solvers.statespace.firing.ImmediateDependencies;
import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.marking.MarkingLayout;
import dev.spn.solvers.statespace.marking.MarkingTable;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Memoizes the result of one timed transition's firing, through any vanishing markings. The key is
 * the marking restricted to the transition's {@linkplain ImmediateDependencies#relevantPlaces
 * relevant places}, and a large net has far fewer such keys than markings.
 */
final class SuccessorCache {
  private static final int UNKNOWN = -1;

  private final int transition;
  private final int words;
  private final int maxCells;

  /** For each word, the bits of the relevant places. */
  private final long[] keyMask;

  private final long[] carries;

  /**
   * The entries, one after another from cell 1. An entry is the key, the rate, the counts of exits
   * (low half) and vanishing markings (high half), each exit as a probability and a marking, and
   * each vanishing marking. A marking is stored as its tokens in the relevant places, and its gains
   * in the others.
   */
  private long[] cells = new long[64];

  /** An open-addressing index: the first cell of an entry, or 0 if the slot is free. */
  private int[] slots = new int[16];

  private int keys;
  private int used = 1;
  private long hits;

  SuccessorCache(int transition, BitSet places, MarkingLayout layout, int maxCells) {
    this.transition = transition;
    this.maxCells = maxCells;
    words = layout.words();
    keyMask = layout.mask(places);
    carries = new long[words];
    for (int word = 0; word < words; word++) {
      carries[word] = layout.carryBits(word);
    }
  }

  /**
   * Appends the cached markings that follow a firing.
   *
   * @return 1 if the transition is enabled, 0 if it is not, and -1 if the key is missing or a field
   *     overflows
   */
  int appendCached(long[] from, int offset, SuccessorList exits, SuccessorList vanishing) {
    int at = slots[slotOf(from, offset)];
    if (at == 0) {
      return UNKNOWN;
    }
    hits++;
    at += words;
    double rate = Double.longBitsToDouble(cells[at]);
    int exitCount = (int) cells[at + 1];
    int vanishingCount = (int) (cells[at + 1] >>> 32);
    long overflows = 0;
    at += 2;
    for (int left = exitCount; left != 0; left--, at += words + 1) {
      int to = exits.add(transition, rate, Double.longBitsToDouble(cells[at]));
      overflows |= apply(at + 1, from, offset, exits.markings(), to);
    }
    for (int left = vanishingCount; left != 0; left--, at += words) {
      int to = vanishing.add(transition, 0, 0);
      overflows |= apply(at, from, offset, vanishing.markings(), to);
    }
    return overflows != 0 ? UNKNOWN : Math.min(1, exitCount);
  }

  /**
   * Writes the successor that a stored marking stands for; the result is 0 unless a field
   * overflows.
   */
  private long apply(int at, long[] from, int offset, long[] to, int toOffset) {
    long overflows = 0;
    int word = 0;
    do {
      long rest = from[offset + word] & ~keyMask[word];
      long sum = rest + cells[at + word];
      overflows |= (rest ^ cells[at + word] ^ sum) & carries[word];
      to[toOffset + word] = sum;
    } while (++word != words);
    return overflows;
  }

  /** The slot that holds a marking's key, or the free one where it belongs. */
  private int slotOf(long[] from, int offset) {
    long hash = 0;
    int word = 0;
    do {
      hash =
          (Long.rotateLeft(hash, 29) + (from[offset + word] & keyMask[word]))
              * MarkingTable.GOLDEN_RATIO;
    } while (++word != words);
    int mask = slots.length - 1;
    int slot = (int) (((hash ^ (hash >>> 32)) * MarkingTable.GOLDEN_RATIO) >>> 40) & mask;
    while (slots[slot] != 0 && !hasKey(slots[slot], from, offset)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private boolean hasKey(int at, long[] from, int offset) {
    long difference = 0;
    int word = 0;
    do {
      difference |= cells[at + word] ^ (from[offset + word] & keyMask[word]);
    } while (++word != words);
    return difference == 0;
  }

  private void addKey(long[] from, int offset) {
    if (++keys > slots.length / 4) {
      int[] old = slots;
      slots = new int[2 * old.length];
      for (int at : old) {
        if (at != 0) {
          slots[slotOf(cells, at)] = at;
        }
      }
    }
    slots[slotOf(from, offset)] = used;
    for (int word = 0; word < words; word++) {
      cells[used++] = from[offset + word] & keyMask[word];
    }
  }

  /**
   * Stores this transition's part of a marking's successors, which start at the given indices. A
   * full cache is emptied instead.
   *
   * @return false if the cache filled with so few hits that it should be dropped
   */
  boolean put(
      long[] from,
      int offset,
      SuccessorList exits,
      int firstExit,
      SuccessorList vanishing,
      int firstVanishing) {
    if (slots[slotOf(from, offset)] != 0) {
      return true;
    }
    long needed =
        words + 2 + (words + 1L) * (exits.size() - firstExit + vanishing.size() - firstVanishing);
    if (used + needed > maxCells) {
      boolean worthKeeping = hits > 4L * keys && needed < maxCells;
      Arrays.fill(slots, 0);
      keys = 0;
      used = 1;
      hits = 0;
      return worthKeeping;
    }
    if (used + needed > cells.length) {
      cells = Arrays.copyOf(cells, 2 * (used + (int) needed));
    }
    addKey(from, offset);
    int header = used;
    cells[header + 1] = 0;
    used += 2;
    for (int i = firstExit; i < exits.size(); i++) {
      if (exits.transition(i) == transition) {
        cells[header] = Double.doubleToRawLongBits(exits.rate(i));
        cells[header + 1]++;
        cells[used++] = Double.doubleToRawLongBits(exits.probability(i));
        storeMarking(from, offset, exits.markings(), i * words);
      }
    }
    for (int i = firstVanishing; i < vanishing.size(); i++) {
      if (vanishing.transition(i) == transition) {
        cells[header + 1] += 1L << 32;
        storeMarking(from, offset, vanishing.markings(), i * words);
      }
    }
    return true;
  }

  private void storeMarking(long[] from, int offset, long[] to, int toOffset) {
    for (int word = 0; word < words; word++) {
      cells[used++] = to[toOffset + word] - (from[offset + word] & ~keyMask[word]);
    }
  }
}
