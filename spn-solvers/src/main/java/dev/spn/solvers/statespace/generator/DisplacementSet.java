package dev.spn.solvers.statespace.generator;

import dev.spn.solvers.statespace.firing.PackedNet;
import dev.spn.solvers.statespace.marking.MarkingLayout;
import dev.spn.solvers.statespace.marking.MarkingTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * The distinct displacements of a net: the differences between a packed marking and its tangible
 * successor, by timed transition. Subtracting one from a marking gives a candidate predecessor,
 * with no need to invert arcs, guards or immediate firings.
 */
final class DisplacementSet {
  private final MarkingLayout layout;
  private final List<Displacement> found = new ArrayList<>();

  /**
   * Numbers the displacements by their keys: the difference, with the transition as one more word.
   */
  private final MarkingTable numbers;

  private final long[] key;
  private final long[] undone;

  /** One difference that one transition can make. */
  static final class Displacement {
    final int transition;
    private final long[] change;

    /**
     * The fewest tokens that each place was seen to hold after it, which rules out most candidates
     * without a look-up. The difference alone does not give them, since a loss in one field with a
     * gain in the next can make the same word as another change.
     */
    private final long[] least;

    private Displacement(int transition, long[] change, long[] least) {
      this.transition = transition;
      this.change = change;
      this.least = least;
    }

    /** Writes the candidate predecessor; false if the marking has too few tokens to have one. */
    boolean undo(MarkingLayout layout, long[] after, int offset, long[] before, int at) {
      long borrows = 0;
      int word = 0;
      do {
        long bits = after[offset + word];
        borrows |= ((bits - least[word]) ^ bits ^ least[word]) & layout.carryBits(word);
        before[at + word] = bits - change[word];
      } while (++word != change.length);
      return borrows == 0;
    }
  }

  DisplacementSet(PackedNet net) {
    layout = net.layout();
    numbers = new MarkingTable(MarkingLayout.ofWords(layout.words() + 1));
    key = new long[layout.words() + 1];
    undone = new long[layout.words()];
  }

  /** Records the displacement between two different markings. */
  void add(int transition, long[] before, int at, long[] after, int offset) {
    for (int word = 0; word != layout.words(); word++) {
      key[word] = after[offset + word] - before[at + word];
    }
    include(transition, after, offset);
  }

  void addAll(DisplacementSet others) {
    for (Displacement displacement : others.found) {
      System.arraycopy(displacement.change, 0, key, 0, layout.words());
      include(displacement.transition, displacement.least, 0);
    }
  }

  /**
   * Adds the displacement in {@link #key} if it is new, and lowers its least tokens to this
   * marking's.
   */
  private void include(int transition, long[] after, int offset) {
    key[layout.words()] = transition;
    int number = numbers.add(key, 0);
    if (number == found.size()) {
      long[] least = Arrays.copyOfRange(after, offset, offset + layout.words());
      found.add(new Displacement(transition, Arrays.copyOf(key, layout.words()), least));
    }
    Displacement displacement = found.get(number);
    if (!displacement.undo(layout, after, offset, undone, 0)) {
      int[] least = new int[layout.places()];
      int[] tokens = new int[least.length];
      layout.unpack(displacement.least, 0, least);
      layout.unpack(after, offset, tokens);
      Arrays.setAll(least, place -> Math.min(least[place], tokens[place]));
      layout.pack(least, displacement.least, 0);
    }
  }

  int size() {
    return found.size();
  }

  /** The displacements, in the order of their transitions. */
  Displacement[] toArray() {
    return found.stream()
        .sorted(Comparator.comparingInt(displacement -> displacement.transition))
        .toArray(Displacement[]::new);
  }
}
