package dev.spn.solvers.statespace.explicit;

import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.marking.MarkingTable;
import java.util.Arrays;

/**
 * The markings that a chunk has for a table, in the order that they were met. A small cache weeds
 * out most repeats, so that the one thread that adds to the table sees few.
 */
public final class InsertionBuffer {
  private static final int CACHE_BITS = 13;

  /** For each, its number once that is known, and the index of the successor that it first was. */
  public int[] numbers = new int[0];

  int[] firsts = new int[0];
  int count;

  private long[] markings = new long[0];
  private long[] hashes = new long[0];
  private int words;

  /** One thread's cache. What it holds is checked, so it is never cleared. */
  static int[] newCache(int markings) {
    return new int[Math.min(1 << CACHE_BITS, Integer.highestOneBit(8 * markings + 1))];
  }

  /**
   * Takes the successors with the first so many of the given indices. For each, it writes the
   * complement of its place in this list.
   */
  void gather(SuccessorList successors, int[] indices, int listed, int[] cache, int[] places) {
    words = successors.words;
    if (numbers.length <= listed) {
      numbers = new int[2 * listed + 1];
      firsts = new int[numbers.length];
      hashes = new long[numbers.length];
      markings = new long[numbers.length * words];
    }
    long[] from = successors.markings;
    long[] kept = markings;
    int length = words;
    int distinct = 0;
    for (int i = 0; i < listed; i++) {
      int index = indices[i];
      long hash = MarkingTable.hash(from, index * length, length);
      int slot = (int) (hash >>> 40) & (cache.length - 1);
      int word = 0;
      do {
        kept[distinct * length + word] = from[index * length + word];
      } while (++word != length);
      hashes[distinct] = hash;
      firsts[distinct] = index;
      int cached = Math.min(cache[slot], distinct);
      long difference =
          MarkingTable.difference(kept, cached * length, from, index * length, length);
      int place = cached + ((distinct - cached) & (int) ((difference | -difference) >> 63));
      cache[slot] = place;
      places[index] = ~place;
      distinct += (distinct - place - 1) >>> 31;
    }
    count = distinct;
    Arrays.fill(numbers, 0, count, MarkingTable.ABSENT);
  }

  /** Finds the numbers of those that are among the known markings. */
  void lookUp(MarkingTable table, int known) {
    table.findAll(markings, hashes, count, known, numbers);
  }

  /** Gives the rest their numbers. */
  void addTo(MarkingTable table) {
    for (int from = 0; from < count; from += 256) {
      int to = Math.min(count, from + 256);
      table.prefetch(hashes, numbers, from, to);
      for (int i = from; i < to; i++) {
        if (numbers[i] == MarkingTable.ABSENT) {
          numbers[i] = table.add(hashes[i], markings, i * words);
        }
      }
    }
  }
}
