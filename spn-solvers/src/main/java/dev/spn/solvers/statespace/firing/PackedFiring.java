package dev.spn.solvers.statespace.firing;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.solvers.statespace.marking.MarkingLayout;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/** Fires a transition on a packed marking, by one subtraction and one addition for each word. */
public final class PackedFiring {
  /** For each transition, the bits that it takes from word 0 and gives to it. */
  public final long[] takenFromFirstWord;

  public final long[] givenToFirstWord;

  private final int words;

  /** For each transition, its steps in {@code steps}; none if its arcs depend on the marking. */
  private final int[] starts;

  private final boolean[] usable;

  /**
   * Four numbers a step: the word, the bits taken, the bits given, and where carries would land.
   */
  private final long[] steps;

  PackedFiring(Net net, MarkingLayout layout) {
    words = layout.words;
    int transitions = net.transitions().size();
    starts = new int[transitions + 1];
    usable = new boolean[transitions];
    takenFromFirstWord = new long[transitions];
    givenToFirstWord = new long[transitions];
    List<long[]> all = new ArrayList<>();
    for (Transition transition : net.transitions()) {
      Map<Integer, long[]> byWord = new LinkedHashMap<>();
      usable[transition.index()] =
          gather(transition.inputs(), 1, layout, byWord)
              && gather(transition.outputs(), 2, layout, byWord);
      long[] first = byWord.getOrDefault(0, new long[4]);
      takenFromFirstWord[transition.index()] = first[1];
      givenToFirstWord[transition.index()] = first[2];
      all.addAll(byWord.values());
      starts[transition.index() + 1] = 4 * all.size();
    }
    steps = new long[4 * all.size()];
    for (int i = 0; i < all.size(); i++) {
      System.arraycopy(all.get(i), 0, steps, 4 * i, 4);
    }
  }

  private static boolean gather(
      List<Arc> arcs, int part, MarkingLayout layout, Map<Integer, long[]> byWord) {
    for (Arc arc : arcs) {
      int place = arc.place().index();
      OptionalInt weight = arc.fixedWeight();
      if (weight.isEmpty() || !layout.fits(place, weight.getAsInt())) {
        return false;
      }
      long[] step =
          byWord.computeIfAbsent(layout.wordOf(place), word -> new long[] {word, 0, 0, 0});
      step[part] |= layout.field(place, weight.getAsInt());
      step[3] |= layout.carryBit(place);
    }
    return true;
  }

  /** Whether a transition's arcs are fixed, and fit in their fields. */
  boolean canFire(int transition) {
    return usable[transition];
  }

  /**
   * Writes the successor; false if the arcs vary or a field overflows, and the slow way is needed.
   */
  public boolean fire(int transition, long[] from, int fromOffset, long[] to, int toOffset) {
    if (!usable[transition]) {
      return false;
    }
    to[toOffset] = from[fromOffset];
    for (int i = 1; i != words; i++) {
      to[toOffset + i] = from[fromOffset + i];
    }
    long carries = 0;
    for (int step = starts[transition], end = starts[transition + 1]; step != end; step += 4) {
      int at = toOffset + (int) steps[step];
      long rest = to[at] - steps[step + 1];
      long sum = rest + steps[step + 2];
      carries |= (rest ^ steps[step + 2] ^ sum) & steps[step + 3];
      to[at] = sum;
    }
    return carries == 0;
  }
}
