package dev.spn.solvers.statespace;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Remembers what one transition's firing leads to, through any vanishing markings, by the tokens in
 * its {@linkplain Influence#scope scope}. A large net has far fewer of those than it has markings.
 */
final class Outcomes {
  static final int UNKNOWN = -1;

  private final int transition;
  private final int words;
  private final int mostCells;
  private final long[] scope;
  private final long[] carries;
  private final long[] key;
  private final MarkingTable keys;

  /**
   * For each key, a header with the rate and the numbers of exits and of vanishing markings, and
   * then those: the chance of an exit, the new tokens in the scope, and the gains outside it.
   */
  private long[] cells = new long[64];

  private int[] starts = new int[16];
  private int used;
  private long hits;

  Outcomes(int transition, BitSet places, MarkingLayout layout, int mostCells) {
    this.transition = transition;
    this.mostCells = mostCells;
    words = layout.words;
    scope = layout.mask(places);
    carries = new long[words];
    for (int word = 0; word < words; word++) {
      carries[word] = layout.carryBits(word);
    }
    key = new long[words];
    keys = new MarkingTable(layout);
  }

  /** Appends the markings, and says how often the transition is enabled: 0, 1 or unknown. */
  int replay(long[] from, int offset, Successors exits, Successors vanishing) {
    int number = keys.find(key(from, offset), 0);
    if (number == MarkingTable.ABSENT) {
      return UNKNOWN;
    }
    hits++;
    int at = starts[number];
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

  private long[] key(long[] from, int offset) {
    int word = 0;
    do {
      key[word] = from[offset + word] & scope[word];
    } while (++word != words);
    return key;
  }

  /**
   * Keeps this transition's part of a marking's successors, which start at the given indices. False
   * if so little is ever used again that remembering should stop.
   */
  boolean learn(
      long[] from,
      int offset,
      Successors exits,
      int firstExit,
      Successors vanishing,
      int firstVanishing) {
    if (keys.find(key(from, offset), 0) != MarkingTable.ABSENT) {
      return true;
    }
    long needed = 2 + (words + 1L) * (exits.count - firstExit + vanishing.count - firstVanishing);
    if (used + needed + (long) words * keys.size() > mostCells) {
      boolean paid = hits > 4L * keys.size() && needed < mostCells;
      keys.clear();
      used = 0;
      hits = 0;
      return paid;
    }
    if (used + needed > cells.length) {
      cells = Arrays.copyOf(cells, 2 * (used + (int) needed));
    }
    starts = keys.size() < starts.length ? starts : Arrays.copyOf(starts, 2 * starts.length);
    int header = used;
    starts[keys.add(key, 0)] = header;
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
