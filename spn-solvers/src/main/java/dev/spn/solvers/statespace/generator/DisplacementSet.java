package dev.spn.solvers.statespace.generator;

import dev.spn.solvers.statespace.firing.PackedNet;
import dev.spn.solvers.statespace.marking.MarkingLayout;
import dev.spn.solvers.statespace.marking.MarkingTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * The distinct changes that a timed firing, with the immediate ones after it, makes to a packed
 * marking. Taking one back gives a possible predecessor, whatever the arcs and guards are.
 */
final class DisplacementSet {
  private final MarkingLayout layout;
  private final List<Move> found = new ArrayList<>();

  /** Numbers the moves by their changes, with the transition as one more word. */
  private final MarkingTable numbers;

  private final long[] key;
  private final long[] undone;

  /** One change of one transition. */
  static final class Move {
    final int transition;
    private final long[] change;

    /**
     * The tokens that every marking after it holds. The change alone does not give them, since a
     * loss in one field and a gain in the next can add up to the same word as another change.
     */
    private final long[] least;

    private Move(int transition, long[] change, long[] least) {
      this.transition = transition;
      this.change = change;
      this.least = least;
    }

    /**
     * Writes the marking before the move; false if a place has too few tokens for there to be one.
     */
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
    layout = net.layout;
    numbers = new MarkingTable(MarkingLayout.ofWords(layout.words + 1));
    key = new long[layout.words + 1];
    undone = new long[layout.words];
  }

  /** Notes the move between two different markings. */
  void add(int transition, long[] before, int at, long[] after, int offset) {
    for (int word = 0; word != layout.words; word++) {
      key[word] = after[offset + word] - before[at + word];
    }
    admit(transition, after, offset);
  }

  void addAll(DisplacementSet others) {
    for (Move move : others.found) {
      System.arraycopy(move.change, 0, key, 0, layout.words);
      admit(move.transition, move.least, 0);
    }
  }

  /** Sees to it that the change in the key can be undone in this marking. */
  private void admit(int transition, long[] after, int offset) {
    key[layout.words] = transition;
    int number = numbers.add(key, 0);
    if (number == found.size()) {
      long[] least = Arrays.copyOfRange(after, offset, offset + layout.words);
      found.add(new Move(transition, Arrays.copyOf(key, layout.words), least));
    }
    Move move = found.get(number);
    if (!move.undo(layout, after, offset, undone, 0)) {
      int[] least = new int[layout.places()];
      int[] tokens = new int[least.length];
      layout.unpack(move.least, 0, least);
      layout.unpack(after, offset, tokens);
      Arrays.setAll(least, place -> Math.min(least[place], tokens[place]));
      layout.pack(least, move.least, 0);
    }
  }

  int size() {
    return found.size();
  }

  /** In the order of their transitions. */
  Move[] toArray() {
    return found.stream()
        .sorted(Comparator.comparingInt(move -> move.transition))
        .toArray(Move[]::new);
  }
}
