package dev.spn.solvers.statespace.explicit;

import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.marking.MarkingTable;
import java.util.Arrays;

/**
 * The markings that a chunk is to add to a table, in the order in which they were met. A small
 * direct-mapped cache removes most duplicates, so that the one thread that inserts sees few.
 */
final class InsertionBuffer {
  private static final int CACHE_BITS = 13;

  /**
   * For each marking, its number in the table, or {@link MarkingTable#ABSENT} until that is known.
   */
  int[] numbers = new int[0];

  /** For each marking, the index of the successor in which it first occurred. */
  int[] firstOccurrences = new int[0];

  private int count;

  private long[] markings = new long[0];
  private long[] hashes = new long[0];
  private int words;

  /**
   * A cache for {@link #gather}, for one thread. Each hit is verified, so it never needs clearing.
   */
  static int[] newCache(int markings) {
    return new int[Math.min(1 << CACHE_BITS, Integer.highestOneBit(8 * markings + 1))];
  }

  /**
   * Replaces the content by some of the successors.
   *
   * @param indices the indices of those successors, in its first {@code listed} entries
   * @param positions receives, at each such index, the bitwise complement of the position in this
   *     buffer
   */
  void gather(SuccessorList successors, int[] indices, int listed, int[] cache, int[] positions) {
    words = successors.words();
    if (numbers.length <= listed) {
      numbers = new int[2 * listed + 1];
      firstOccurrences = new int[numbers.length];
      hashes = new long[numbers.length];
      markings = new long[numbers.length * words];
    }
    long[] from = successors.markings();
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
      firstOccurrences[distinct] = index;
      // The marking is appended tentatively. Without a branch, it is kept only if it differs from
      // the cached one, or the cache points at or past the end.
      int cached = Math.min(cache[slot], distinct);
      long difference =
          MarkingTable.difference(kept, cached * length, from, index * length, length);
      int position = cached + ((distinct - cached) & (int) ((difference | -difference) >> 63));
      cache[slot] = position;
      positions[index] = ~position;
      distinct += (distinct - position - 1) >>> 31;
    }
    count = distinct;
    Arrays.fill(numbers, 0, count, MarkingTable.ABSENT);
  }

  int size() {
    return count;
  }

  /** Finds the numbers of those that are among the first {@code known} markings of the table. */
  void lookUp(MarkingTable table, int known) {
    table.findAll(markings, hashes, count, known, numbers);
  }

  /** Inserts the markings that have no number yet, and so gives all of them one. */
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
