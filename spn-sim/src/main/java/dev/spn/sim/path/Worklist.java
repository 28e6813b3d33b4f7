package dev.spn.sim.path;

import java.util.Arrays;
import java.util.BitSet;

/**
 * A set of task numbers that yields the lowest first. It has a bit for each task, and a summary bit
 * for each word of those, so a large net is not scanned.
 */
final class Worklist {
  static final int EMPTY = -1;

  /** What a task awaits if each register that it reads can matter. */
  static final int ANY = -1;

  /** A bit for each task. Compiled tasks work on these alone, and nothing is polled after them. */
  final long[] words;

  private final long[] summary;
  private final long[] allWords;
  private final long[] allSummary;

  /** For each task, the one register whose change can matter to it, or {@link #ANY}. */
  private final int[] awaited;

  Worklist(BitSet tasks, int size) {
    words = new long[size / Long.SIZE + 1];
    summary = new long[words.length / Long.SIZE + 1];
    for (int task = tasks.nextSetBit(0); task >= 0; task = tasks.nextSetBit(task + 1)) {
      add(task);
    }
    awaited = new int[size];
    awaitAny();
    allWords = words.clone();
    allSummary = summary.clone();
  }

  void add(int task) {
    words[task >> 6] |= 1L << task;
    summary[task >> 12] |= 1L << (task >> 6);
  }

  /** Adds the tasks in a range that read a register, but for those that await another. */
  void addReaders(int register, int[] tasks, int from, int to) {
    for (int at = from; at != to; at++) {
      int task = tasks[at];
      if (awaited[task] == ANY || awaited[task] == register) {
        add(task);
      }
    }
  }

  /**
   * Has a task ignore the changes of all registers but one, like a watched literal in a SAT solver.
   * A transition that lacks tokens in one place stays disabled until that place changes.
   */
  void await(int task, int register) {
    awaited[task] = register;
  }

  /** Has every task heed all the registers that it reads. */
  void awaitAny() {
    Arrays.fill(awaited, ANY);
  }

  /** Adds every task that there is. */
  void fill() {
    System.arraycopy(allWords, 0, words, 0, words.length);
    System.arraycopy(allSummary, 0, summary, 0, summary.length);
  }

  /** Removes and returns the lowest task, or returns {@link #EMPTY} if none is below the limit. */
  int poll(int limit) {
    for (int g = 0; g < summary.length; g++) {
      long summaryWord = summary[g];
      if (summaryWord != 0) {
        int w = (g << 6) + Long.numberOfTrailingZeros(summaryWord);
        long word = words[w];
        int task = (w << 6) + Long.numberOfTrailingZeros(word);
        if (task >= limit) {
          return EMPTY;
        }
        word &= word - 1;
        words[w] = word;
        summary[g] = summaryWord ^ (((word - 1) & ~word) >>> 63 << w);
        return task;
      }
    }
    return EMPTY;
  }
}
