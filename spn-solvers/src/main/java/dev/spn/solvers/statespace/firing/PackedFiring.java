package dev.spn.solvers.statespace.firing;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Incidence;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.solvers.statespace.marking.MarkingLayout;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Fires a transition on a packed marking, by a mask, a subtraction and an addition for each word
 * that it touches. Its arcs must be fixed, or be <em>reset arcs</em>: input arcs {@code (#P)*P},
 * which empty their place.
 */
public final class PackedFiring {
  private static final int WORD = 0;
  private static final int TAKEN = 1;
  private static final int GIVEN = 2;
  private static final int CARRIES = 3;
  private static final int RESET = 4;
  private static final int STEP = 5;

  private final int words;
  private final boolean[] canFire;
  private final boolean[] resets;
  private final long[] keptOfFirstWord;
  private final long[] takenFromFirstWord;
  private final long[] givenToFirstWord;

  /**
   * A step changes one word. It is five numbers: the word's index, the packed tokens taken, those
   * given, the bits on which a carry out of those fields would land, and the bits of the places
   * that are reset.
   */
  private final long[] steps;

  /** For each transition, where its steps start. They end where the next transition's start. */
  private final int[] starts;

  PackedFiring(Net net, MarkingLayout layout) {
    words = layout.words();
    int transitions = net.transitions().size();
    starts = new int[transitions + 1];
    canFire = new boolean[transitions];
    resets = new boolean[transitions];
    keptOfFirstWord = new long[transitions];
    takenFromFirstWord = new long[transitions];
    givenToFirstWord = new long[transitions];
    List<long[]> all = new ArrayList<>();
    for (Transition transition : net.transitions()) {
      Map<Integer, long[]> byWord = new LinkedHashMap<>();
      canFire[transition.index()] = addSteps(transition, layout, byWord);
      long[] first = byWord.getOrDefault(0, new long[STEP]);
      for (long[] step : byWord.values()) {
        resets[transition.index()] |= step[RESET] != 0;
      }
      keptOfFirstWord[transition.index()] = ~first[RESET];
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

  /** Returns false if an arc is neither fixed nor a reset arc, or is too large for its field. */
  private static boolean addSteps(
      Transition transition, MarkingLayout layout, Map<Integer, long[]> byWord) {
    for (Incidence incidence : transition.incidences()) {
      int place = incidence.place().index();
      int taken = incidence.least();
      int refill = tokensAfterReset(incidence);
      boolean isReset = refill >= 0;
      int given = isReset ? refill : taken + incidence.change().orElse(0);
      if ((incidence.change().isEmpty() && !isReset)
          || !layout.fits(place, taken)
          || !layout.fits(place, given)) {
        return false;
      }
      if (taken > 0 || given > 0 || isReset) {
        long[] step =
            byWord.computeIfAbsent(layout.wordOf(place), word -> new long[] {word, 0, 0, 0, 0});
        step[TAKEN] |= layout.field(place, taken);
        step[GIVEN] |= layout.field(place, given);
        step[CARRIES] |= layout.carryBit(place);
        step[RESET] |= isReset ? layout.field(place, layout.maxTokens(place)) : 0;
      }
    }
    return true;
  }

  /**
   * The tokens that a firing leaves in a place that it resets. It is -1 unless there is a reset
   * arc, and the tokens given are fixed and within the capacity.
   */
  private static int tokensAfterReset(Incidence incidence) {
    if (!(incidence.taken() instanceof Expression.Tokens tokens)
        || tokens.place() != incidence.place().index()) {
      return -1;
    }
    int given = new Arc(incidence.place(), incidence.given()).fixedWeight().orElse(-1);
    return given <= incidence.place().capacityTokens().orElse(Integer.MAX_VALUE) ? given : -1;
  }

  /** Whether this class covers a transition's arcs, and they fit in their fields. */
  boolean canFire(int transition) {
    return canFire[transition];
  }

  /** Whether a transition that this class covers has a reset arc, so that its change varies. */
  public boolean resets(int transition) {
    return resets[transition];
  }

  /** The bits of word 0 that a transition does not reset, for callers with one-word markings. */
  public long keptOfFirstWord(int transition) {
    return keptOfFirstWord[transition];
  }

  /** The packed tokens that a transition's fixed arcs take from word 0. */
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
   * @return false if the arcs are not covered or a field overflows; the caller must then use the
   *     firing rule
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
      long rest = (to[at] & ~steps[step + RESET]) - steps[step + TAKEN];
      long sum = rest + steps[step + GIVEN];
      carries |= (rest ^ steps[step + GIVEN] ^ sum) & steps[step + CARRIES];
      to[at] = sum;
    }
    return carries == 0;
  }
}
