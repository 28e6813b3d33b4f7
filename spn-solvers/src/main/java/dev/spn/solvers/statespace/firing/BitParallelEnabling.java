package dev.spn.solvers.statespace.firing;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.solvers.statespace.marking.MarkingLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;

/**
 * Tests the fixed arcs, inhibitors and capacities of the timed transitions on many packed markings
 * at once. One subtraction compares all the fields of a word, for a field that is too small
 * borrows. The loop over the markings has no branch, so the compiler vectorizes it.
 */
public final class BitParallelEnabling {
  /** Transitions go in groups of 64, each with a bit. */
  public final int groups;

  private final MarkingLayout layout;
  private final long[] timed;
  private final Test[] tests;

  /** For each transition, its first test. */
  private final int[] starts;

  /** Each field of the word, or of its complement, must hold at least what it does in least. */
  private record Test(int transition, int word, long complement, long least) {}

  BitParallelEnabling(Net net, MarkingLayout layout) {
    this.layout = layout;
    groups = Math.max(1, (net.transitions().size() + Long.SIZE - 1) / Long.SIZE);
    timed = new long[groups];
    starts = new int[net.transitions().size() + 1];
    List<Test> all = new ArrayList<>();
    for (Transition transition : net.transitions()) {
      if (!transition.isImmediate()
          && addTests(transition, 0, leastTokens(transition), all)
          && addTests(transition, -1, leastRoom(transition), all)) {
        timed[transition.index() / Long.SIZE] |= 1L << transition.index();
      }
      starts[transition.index() + 1] = all.size();
    }
    tests = all.toArray(new Test[0]);
  }

  private static Map<Integer, Long> leastTokens(Transition transition) {
    Map<Integer, Long> least = new HashMap<>();
    for (Arc arc : transition.inputs()) {
      least.put(arc.place().index(), (long) arc.fixedWeight().orElse(0));
    }
    return least;
  }

  /** How far each place must be from filling its field. */
  private Map<Integer, Long> leastRoom(Transition transition) {
    Map<Integer, Long> least = new HashMap<>();
    for (Arc arc : transition.inhibitors()) {
      if (arc.fixedWeight().isPresent()) {
        int place = arc.place().index();
        least.merge(place, layout.most(place) + 1L - arc.fixedWeight().getAsInt(), Math::max);
      }
    }
    Map<Integer, OptionalInt> taken = new HashMap<>();
    for (Arc arc : transition.inputs()) {
      taken.put(arc.place().index(), arc.fixedWeight());
    }
    for (Arc arc : transition.outputs()) {
      int place = arc.place().index();
      OptionalInt capacity = arc.place().capacityTokens();
      OptionalInt back = taken.getOrDefault(place, OptionalInt.of(0));
      if (capacity.isPresent() && arc.fixedWeight().isPresent() && back.isPresent()) {
        long change = (long) arc.fixedWeight().getAsInt() - back.getAsInt();
        if (change > 0) {
          least.merge(place, layout.most(place) + change - capacity.getAsInt(), Math::max);
        }
      }
    }
    return least;
  }

  /** False if no marking of this layout can pass. */
  private boolean addTests(
      Transition transition, long complement, Map<Integer, Long> least, List<Test> all) {
    Map<Integer, Long> byWord = new TreeMap<>();
    for (Map.Entry<Integer, Long> entry : least.entrySet()) {
      int place = entry.getKey();
      if (entry.getValue() > layout.most(place)) {
        return false;
      }
      if (entry.getValue() > 0) {
        int word = layout.wordOf(place);
        byWord.put(
            word, byWord.getOrDefault(word, 0L) | layout.field(place, entry.getValue().intValue()));
      }
    }
    for (Map.Entry<Integer, Long> entry : byWord.entrySet()) {
      all.add(new Test(transition.index(), entry.getKey(), complement, entry.getValue()));
    }
    return true;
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
   * Sets a bit for each transition that passes.
   *
   * @param words for each word of the layout, its value in each marking
   * @param passed for each group, its bits in each marking
   */
  public void sift(long[][] words, int markings, long[][] passed) {
    for (int group = 0; group < groups; group++) {
      Arrays.fill(passed[group], 0, markings, timed[group]);
    }
    for (Test test : tests) {
      sift(
          words[test.word],
          markings,
          test.complement,
          test.least,
          layout.carryBits(test.word),
          1L << test.transition,
          passed[test.transition / Long.SIZE]);
    }
  }

  private static void sift(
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
