package dev.spn.solvers.statespace.firing;

import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.solvers.statespace.marking.MarkingLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Tests the {@link TokenRanges} of the timed transitions on packed markings. One subtraction
 * compares all the fields of a word with their lower limits, since a field that is too small
 * borrows from the next. Upper limits are lower limits on the complement of the word.
 *
 * <p>A transition that fails is disabled. One that passes may still be disabled by the rest of its
 * guard, an arc that depends on the marking, or a rate of 0.
 */
public final class BitParallelEnabling {
  private final int groups;

  private final MarkingLayout layout;

  /**
   * For each group, a bit for each timed transition that can pass in some marking of this layout.
   */
  private final long[] timed;

  private final Test[] tests;

  /** For each transition, its first test. */
  private final int[] starts;

  /**
   * Each field of the word must be at least that of {@code least}. A {@code complement} of -1
   * inverts the word first, and one of 0 leaves it.
   */
  private record Test(int transition, int word, long complement, long least) {}

  BitParallelEnabling(Net net, List<TokenRanges> ranges, MarkingLayout layout) {
    this.layout = layout;
    groups = Math.max(1, (net.transitions().size() + Long.SIZE - 1) / Long.SIZE);
    timed = new long[groups];
    starts = new int[net.transitions().size() + 1];
    List<Test> all = new ArrayList<>();
    for (Transition transition : net.transitions()) {
      if (!transition.isImmediate() && addTests(transition, ranges.get(transition.index()), all)) {
        timed[transition.index() / Long.SIZE] |= 1L << transition.index();
      }
      starts[transition.index() + 1] = all.size();
    }
    tests = all.toArray(new Test[0]);
  }

  /** Returns false, and adds no test, if no marking of this layout can enable the transition. */
  private boolean addTests(Transition transition, TokenRanges ranges, List<Test> all) {
    Map<Integer, Long> leastTokens = new TreeMap<>();
    Map<Integer, Long> leastRoom = new TreeMap<>();
    for (TokenRanges.Range range : ranges.ranges()) {
      int place = range.place();
      if (range.least() > Math.min(range.most(), layout.maxTokens(place))) {
        return false;
      }
      addLimit(place, (int) range.least(), leastTokens);
      addLimit(place, layout.maxTokens(place) - (int) range.most(), leastRoom);
    }
    for (Map.Entry<Integer, Long> word : leastTokens.entrySet()) {
      all.add(new Test(transition.index(), word.getKey(), 0, word.getValue()));
    }
    for (Map.Entry<Integer, Long> word : leastRoom.entrySet()) {
      all.add(new Test(transition.index(), word.getKey(), -1, word.getValue()));
    }
    return true;
  }

  private void addLimit(int place, int least, Map<Integer, Long> byWord) {
    if (least > 0) {
      int word = layout.wordOf(place);
      byWord.put(word, byWord.getOrDefault(word, 0L) | layout.field(place, least));
    }
  }

  /** The number of groups of 64 transitions. Transition t has bit t % 64 of group t / 64. */
  public int groups() {
    return groups;
  }

  /** Whether one transition passes in one marking. */
  public boolean passes(int transition, long[] packed, int offset) {
    long borrows = ~timed[transition / Long.SIZE] & (1L << transition);
    for (int i = starts[transition], end = starts[transition + 1]; i != end; i++) {
      Test test = tests[i];
      long word = packed[offset + test.word] ^ test.complement;
      borrows |= ((word - test.least) ^ word ^ test.least) & layout.carryBits(test.word);
    }
    return borrows == 0;
  }

  /**
   * Tests all transitions in a batch of markings, and sets a bit for each that passes.
   *
   * @param words for each word of the layout, its value in each marking
   * @param passed receives, for each group, its bits in each marking
   */
  public void testAll(long[][] words, int markings, long[][] passed) {
    for (int group = 0; group < groups; group++) {
      Arrays.fill(passed[group], 0, markings, timed[group]);
    }
    for (Test test : tests) {
      clearFailures(
          words[test.word],
          markings,
          test.complement,
          test.least,
          layout.carryBits(test.word),
          1L << test.transition,
          passed[test.transition / Long.SIZE]);
    }
  }

  /**
   * Clears one transition's bit where it fails one test. Without a branch, the JIT compiler
   * vectorizes the loop.
   */
  private static void clearFailures(
      long[] words,
      int markings,
      long complement,
      long least,
      long carries,
      long bit,
      long[] passed) {
    long others = ~bit;
    for (int i = 0; i < markings; i++) {
      long word = words[i] ^ complement;
      long borrows = (((word - least) ^ word ^ least) & carries) >>> 1;
      // With no borrow, this takes 1 from 0, and every bit is set.
      passed[i] &= others | (0 - ((borrows - 1) >>> 63));
    }
  }
}
