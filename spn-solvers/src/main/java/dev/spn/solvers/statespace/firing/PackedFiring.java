package dev.spn.solvers.statespace.firing;

import dev.spn.api.net.Incidence;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.solvers.statespace.marking.MarkingLayout;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Fires a transition with fixed arcs on a packed marking, by one subtraction and one addition for
 * each word that it touches.
 */
public final class PackedFiring {
  private static final int WORD = 0;
  private static final int TAKEN = 1;
  private static final int GIVEN = 2;
  private static final int CARRIES = 3;
  private static final int STEP = 4;

  private final int words;
  private final boolean[] canFire;
  private final long[] takenFromFirstWord;
  private final long[] givenToFirstWord;

  /**
   * A step changes one word. It is four numbers: the word's index, the packed tokens taken, those
   * given, and the bits on which a carry out of those fields would land.
   */
  private final long[] steps;

  /** For each transition, where its steps start. They end where the next transition's start. */
  private final int[] starts;

  PackedFiring(Net net, MarkingLayout layout) {
    words = layout.words();
    int transitions = net.transitions().size();
    starts = new int[transitions + 1];
    canFire = new boolean[transitions];
    takenFromFirstWord = new long[transitions];
    givenToFirstWord = new long[transitions];
    List<long[]> all = new ArrayList<>();
    for (Transition transition : net.transitions()) {
      Map<Integer, long[]> byWord = new LinkedHashMap<>();
      canFire[transition.index()] = addSteps(transition, layout, byWord);
      long[] first = byWord.getOrDefault(0, new long[STEP]);
      takenFromFirstWord[transition.index()] = first[TAKEN];
      givenToFirstWord[transition.index()] = first[GIVEN];
      all.addAll(byWord.values());
      starts[transition.index() + 1] = STEP * all.size();
    }
    steps = new long[STEP * all.size()];
    for (int i = 0; i < all.size(); i++) {
      System.arraycopy(all.get(i), 0, steps, STEP * i, STEP);
    }
  }

  /** Returns false if an arc's weight depends on the marking, or is too large for its field. */
  private static boolean addSteps(
      Transition transition, MarkingLayout layout, Map<Integer, long[]> byWord) {
    for (Incidence incidence : transition.incidences()) {
      int place = incidence.place().index();
      int taken = incidence.least();
      int given = taken + incidence.change().orElse(0);
      if (incidence.change().isEmpty()
          || !layout.fits(place, taken)
          || !layout.fits(place, given)) {
        return false;
      }
      if (taken > 0 || given > 0) {
        long[] step =
            byWord.computeIfAbsent(layout.wordOf(place), word -> new long[] {word, 0, 0, 0});
        step[TAKEN] |= layout.field(place, taken);
        step[GIVEN] |= layout.field(place, given);
        step[CARRIES] |= layout.carryBit(place);
      }
    }
    return true;
  }

  /** Whether a transition's arcs are fixed, and fit in their fields. */
  boolean canFire(int transition) {
    return canFire[transition];
  }

  /** The packed tokens that a transition takes from word 0, for callers with one-word markings. */
  public long takenFromFirstWord(int transition) {
    return takenFromFirstWord[transition];
  }

  /** The packed tokens that a transition gives to word 0. */
  public long givenToFirstWord(int transition) {
    return givenToFirstWord[transition];
  }

  /**
   * Writes the marking after the firing of an enabled transition.
   *
   * @return false if the arcs vary or a field overflows; the caller must then use the firing rule
   */
  public boolean fire(int transition, long[] from, int fromOffset, long[] to, int toOffset) {
    if (!canFire[transition]) {
      return false;
    }
    to[toOffset] = from[fromOffset];
    for (int i = 1; i != words; i++) {
      to[toOffset + i] = from[fromOffset + i];
    }
    long carries = 0;
    for (int step = starts[transition], end = starts[transition + 1]; step != end; step += STEP) {
      int at = toOffset + (int) steps[step + WORD];
      long rest = to[at] - steps[step + TAKEN];
      long sum = rest + steps[step + GIVEN];
      carries |= (rest ^ steps[step + GIVEN] ^ sum) & steps[step + CARRIES];
      to[at] = sum;
    }
    return carries == 0;
  }
}
