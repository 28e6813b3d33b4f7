package dev.spn.solvers.statespace.explicit;

import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.marking.MarkingTable;

/**
 * Guesses the numbers of successors. Breadth-first order is much the same before and after a
 * firing, so a transition's next successor is usually the state after its last one. Checking that
 * reads the markings in order, where a search would jump about in the index.
 */
public final class SuccessorPredictor {
  /** A firing with several outcomes has a cursor for each of the first few. */
  private static final int OUTCOMES = 4;

  private static final int MOST_PAUSE = 64;

  private final int[] guesses;

  /** The wrong guesses to let pass before a search sets a cursor anew, and the next such pause. */
  private final int[] waits;

  private final int[] pauses;
  private final int[] lastFound;

  SuccessorPredictor(int transitions) {
    guesses = new int[OUTCOMES * transitions];
    waits = new int[guesses.length];
    pauses = new int[guesses.length];
    lastFound = new int[guesses.length];
  }

  /**
   * Writes the numbers that it finds among the known markings. It lists the indices of the other
   * successors, and returns how many those are.
   */
  int guess(SuccessorList successors, MarkingTable table, int known, int[] numbers, int[] missed) {
    long[] markings = successors.markings;
    int[] transitions = successors.transitions;
    int words = successors.words;
    int misses = 0;
    int last = -1;
    int outcome = 0;
    for (int i = 0, count = successors.count; i < count; i++) {
      int other = transitions[i] ^ last;
      outcome = (outcome + 1) & (OUTCOMES - 1) & ~((other | -other) >> 31);
      last = transitions[i];
      int cursor = OUTCOMES * last + outcome;
      int guess = Math.min(guesses[cursor], known - 1);
      long difference = table.difference(guess, markings, i * words);
      int wrong = (int) ((difference | -difference) >>> 63);
      numbers[i] = guess;
      guesses[cursor] = guess + 1 - wrong;
      missed[misses] = i;
      misses += wrong;
      if ((waits[cursor] -= wrong) < 0) {
        numbers[i] = search(cursor, table.find(markings, i * words, known));
        misses -= numbers[i] == MarkingTable.ABSENT ? 0 : 1;
      }
    }
    return misses;
  }

  /** Searches that lead to few right guesses become ever rarer. */
  private int search(int cursor, int found) {
    boolean paid = guesses[cursor] > lastFound[cursor] + 2;
    pauses[cursor] = paid ? 0 : Math.min(MOST_PAUSE, 2 * pauses[cursor] + 1);
    waits[cursor] = pauses[cursor];
    lastFound[cursor] = found;
    guesses[cursor] = found + 1;
    return found;
  }
}
