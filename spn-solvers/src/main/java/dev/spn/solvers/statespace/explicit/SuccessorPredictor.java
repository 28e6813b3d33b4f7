package dev.spn.solvers.statespace.explicit;

import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.marking.MarkingTable;

/**
 * Predicts the state numbers of successors, to save look-ups in the hash table. A firing largely
 * preserves breadth-first order, so a transition's next successor is usually the state after its
 * last one. Checking that reads the markings in sequence, whereas a look-up is a cache miss. Each
 * transition has a <em>cursor</em>, which holds its prediction.
 */
final class SuccessorPredictor {

  /**
   * The cursors of one transition, for firings that end in several markings. It is a power of 2.
   */
  private static final int OUTCOMES = 4;

  private static final int MAX_BACKOFF = 64;

  private final int[] cursors;

  /** For each cursor, the wrong predictions still to let pass before a look-up resets it. */
  private final int[] waits;

  /** For each cursor, the length of its latest such wait. */
  private final int[] backoffs;

  /** For each cursor, the state that its latest look-up found. */
  private final int[] lastFound;

  SuccessorPredictor(int transitions) {
    cursors = new int[OUTCOMES * transitions];
    waits = new int[cursors.length];
    backoffs = new int[cursors.length];
    lastFound = new int[cursors.length];
  }

  /**
   * Writes into {@code numbers} the state of each successor that it finds among the first {@code
   * known} markings. It lists the indices of the others in {@code missed}, and returns their count.
   * Masks take the place of branches that would often be mispredicted.
   */
  int predict(
      SuccessorList successors, MarkingTable table, int known, int[] numbers, int[] missed) {
    long[] markings = successors.markings();

    int words = successors.words();
    int misses = 0;
    int last = -1;
    int outcome = 0;
    for (int i = 0, count = successors.size(); i < count; i++) {
      // Counts the successors in a row by the same transition, from 0.
      int other = successors.transition(i) ^ last;
      outcome = (outcome + 1) & (OUTCOMES - 1) & ~((other | -other) >> 31);
      last = successors.transition(i);
      int cursor = OUTCOMES * last + outcome;
      int guess = Math.min(cursors[cursor], known - 1);
      long difference = table.difference(guess, markings, i * words);
      int wrong = (int) ((difference | -difference) >>> 63);
      numbers[i] = guess;
      cursors[cursor] = guess + 1 - wrong;
      missed[misses] = i;
      misses += wrong;
      if ((waits[cursor] -= wrong) < 0) {
        numbers[i] = resetCursor(cursor, table.find(markings, i * words, known));
        misses -= numbers[i] == MarkingTable.ABSENT ? 0 : 1;
      }
    }
    return misses;
  }

  /**
   * Resets a cursor to a state that was looked up. Where that seldom leads to right predictions, it
   * backs off exponentially.
   */
  private int resetCursor(int cursor, int found) {
    boolean wasUseful = cursors[cursor] > lastFound[cursor] + 2;
    backoffs[cursor] = wasUseful ? 0 : Math.min(MAX_BACKOFF, 2 * backoffs[cursor] + 1);
    waits[cursor] = backoffs[cursor];
    lastFound[cursor] = found;
    cursors[cursor] = found + 1;
    return found;
  }
}
