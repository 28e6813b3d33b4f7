package dev.spn.solvers.statespace.successor;

import dev.spn.solvers.statespace.firing.ImmediateDependencies;
import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.marking.MarkingLayout;
import dev.spn.solvers.statespace.marking.MarkingTable;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Remembers what one transition's firing leads to, through any vanishing markings, by the tokens in
 * its {@linkplain ImmediateDependencies#scope scope}. A large net has far fewer of those than it
 * has markings.
 */
final class SuccessorCache {
  static final int UNKNOWN = -1;

  private final int transition;
  private final int words;
  private final int mostCells;
  private final long[] scope;
  private final long[] carries;

  /**
   * From cell 1, for each key: its words, a header with the rate and the numbers of exits and of
   * vanishing markings, and then those: the chance of an exit, the new tokens in the scope, and the
   * gains outside it.
   */
  private long[] cells = new long[64];

  /** Open addressing: a key's first cell, or 0. A hit so reads one slot and one run of cells. */
  private int[] slots = new int[16];

  private int keys;
  private int used = 1;
  private long hits;

  SuccessorCache(int transition, BitSet places, MarkingLayout layout, int mostCells) {
    this.transition = transition;
    this.mostCells = mostCells;
    words = layout.words;
    scope = layout.mask(places);
    carries = new long[words];
    for (int word = 0; word < words; word++) {
      carries[word] = layout.carryBits(word);
    }
  }

  /** Appends the markings, and says how often the transition is enabled: 0, 1 or unknown. */
  int replay(long[] from, int offset, SuccessorList exits, SuccessorList vanishing) {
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
      overflows |= apply(at + 1, from, offset, exits.markings, to);
    }
    for (int left = vanishingCount; left != 0; left--, at += words) {
      int to = vanishing.add(transition, 0, 0);
      overflows |= apply(at, from, offset, vanishing.markings, to);
    }
    return overflows != 0 ? UNKNOWN : Math.min(1, exitCount);
  }

  private long apply(int at, long[] from, int offset, long[] to, int toOffset) {
    long overflows = 0;
    int word = 0;
    do {
      long rest = from[offset + word] & ~scope[word];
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
          (Long.rotateLeft(hash, 29) + (from[offset + word] & scope[word]))
              * MarkingTable.GOLDEN_RATIO;
    } while (++word != words);
    int mask = slots.length - 1;
    int slot = (int) (((hash ^ (hash >>> 32)) * MarkingTable.GOLDEN_RATIO) >>> 40) & mask;
    while (slots[slot] != 0 && !holds(slots[slot], from, offset)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private boolean holds(int at, long[] from, int offset) {
    long difference = 0;
    int word = 0;
    do {
      difference |= cells[at + word] ^ (from[offset + word] & scope[word]);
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
      cells[used++] = from[offset + word] & scope[word];
    }
  }

  /**
   * Keeps this transition's part of a marking's successors, which start at the given indices. False
   * if so little is ever used again that remembering should stop.
   */
  boolean learn(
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
        words + 2 + (words + 1L) * (exits.count - firstExit + vanishing.count - firstVanishing);
    if (used + needed > mostCells) {
      boolean paid = hits > 4L * keys && needed < mostCells;
      Arrays.fill(slots, 0);
      keys = 0;
      used = 1;
      hits = 0;
      return paid;
    }
    if (used + needed > cells.length) {
      cells = Arrays.copyOf(cells, 2 * (used + (int) needed));
    }
    addKey(from, offset);
    int header = used;
    cells[header + 1] = 0;
    used += 2;
    for (int i = firstExit; i < exits.count; i++) {
      if (exits.transitions[i] == transition) {
        cells[header] = Double.doubleToRawLongBits(exits.rates[i]);
        cells[header + 1]++;
        cells[used++] = Double.doubleToRawLongBits(exits.probabilities[i]);
        keep(from, offset, exits.markings, i * words);
      }
    }
    for (int i = firstVanishing; i < vanishing.count; i++) {
      if (vanishing.transitions[i] == transition) {
        cells[header + 1] += 1L << 32;
        keep(from, offset, vanishing.markings, i * words);
      }
    }
    return true;
  }

  private void keep(long[] from, int offset, long[] to, int toOffset) {
    for (int word = 0; word < words; word++) {
      cells[used++] = to[toOffset + word] - (from[offset + word] & ~scope[word]);
    }
  }
}
