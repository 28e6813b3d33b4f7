package dev.spn.solvers.statespace;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The distinct changes that a timed firing, with the immediate ones after it, makes to a packed
 * marking. Taking one back gives a possible predecessor, whatever the arcs and guards are.
 */
final class Moves {
  private final MarkingLayout layout;
  private final List<Move> found = new ArrayList<>();
  private final @Nullable MarkingTable[] byTransition;
  private final long[] change;

  /** One change of one transition. */
  static final class Move {
    final int transition;
    private final long[] change;

    /** The fields that it raises, by as much. */
    private final long[] gain;

    private Move(int transition, long[] change, long[] gain) {
      this.transition = transition;
      this.change = change;
      this.gain = gain;
    }

    /**
     * Writes the marking before the move; false if a place has too few tokens for there to be one.
     */
    boolean undo(MarkingLayout layout, long[] after, int offset, long[] before, int at) {
      long borrows = 0;
      int word = 0;
      do {
        long bits = after[offset + word];
        borrows |= ((bits - gain[word]) ^ bits ^ gain[word]) & layout.carryBits(word);
        before[at + word] = bits - change[word];
      } while (++word != change.length);
      return borrows == 0;
    }
  }

  Moves(PackedNet net) {
    layout = net.layout;
    byTransition = new MarkingTable[net.mayVanish.length];
    change = new long[layout.words];
  }

  /** Notes the move between two different markings. */
  void add(int transition, long[] before, int at, long[] after, int offset) {
    for (int word = 0; word != change.length; word++) {
      change[word] = after[offset + word] - before[at + word];
    }
    if (isNew(transition, change)) {
      int[] less = new int[layout.places()];
      int[] more = new int[less.length];
      layout.unpack(before, at, less);
      layout.unpack(after, offset, more);
      for (int place = 0; place < more.length; place++) {
        more[place] = Math.max(0, more[place] - less[place]);
      }
      long[] gain = new long[change.length];
      layout.pack(more, gain, 0);
      found.add(new Move(transition, change.clone(), gain));
    }
  }

  private boolean isNew(int transition, long[] words) {
    MarkingTable known = byTransition[transition];
    if (known == null) {
      known = new MarkingTable(layout);
      byTransition[transition] = known;
    }
    int before = known.size();
    return known.add(words, 0) == before;
  }

  void addAll(Moves others) {
    others.found.stream().filter(move -> isNew(move.transition, move.change)).forEach(found::add);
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
