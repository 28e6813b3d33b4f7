package dev.spn.solvers.statespace.marking;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Where each place's tokens lie in the words of a packed marking. The widths are a guess from the
 * net's structure; when a place outgrows its field, exploration goes on with a wider layout.
 */
public final class MarkingLayout {
  /** The top bit stays free, to catch the carry out of the last field. */
  private static final int WORD_BITS = 63;

  private static final int MOST_WIDTH = 31;
  private static final int SINGLE_WIDENINGS = 8;
  private static final int MOST_REARRANGEMENTS = 4;

  public final int words;
  private final int[] needed;
  private final int[] word;
  private final int[] shift;
  private final int[] mask;
  private final long[] carries;
  private final int widenings;
  private final int rearrangements;

  /** Thrown when a marking does not fit. It is part of normal work, so it has no stack trace. */
  public static final class Overflow extends RuntimeException {
    final int place;
    final int tokens;

    public Overflow(int place, int tokens) {
      super(null, null, false, false);
      this.place = place;
      this.tokens = tokens;
    }
  }

  private MarkingLayout(int[] needed, int widenings, int rearrangements) {
    this.rearrangements = rearrangements;
    this.needed = needed;
    this.widenings = widenings;
    word = new int[needed.length];
    shift = new int[needed.length];
    mask = new int[needed.length];
    int count = 0;
    int first = 0;
    do {
      int end = first;
      int used = 0;
      while (end < needed.length && used + needed[end] <= WORD_BITS) {
        used += needed[end++];
      }
      fillWord(count++, first, end, WORD_BITS - used);
      first = end;
    } while (first < needed.length);
    words = count;
    carries = new long[words];
    for (int place = 0; place < needed.length; place++) {
      carries[word[place]] |= carryBit(place);
    }
  }

  /** Spare bits cost nothing. Each goes to the narrowest field, which is the likeliest to fill. */
  private void fillWord(int index, int first, int end, int spare) {
    int[] widths = Arrays.copyOfRange(needed, first, end);
    int left = spare;
    for (int width = 0; width < MOST_WIDTH && left > 0; width++) {
      for (int i = 0; i < widths.length && left > 0; i++) {
        if (widths[i] == width) {
          widths[i]++;
          left--;
        }
      }
    }
    int at = 0;
    for (int place = first; place < end; place++) {
      word[place] = index;
      shift[place] = at;
      mask[place] = (int) ((1L << widths[place - first]) - 1);
      at += widths[place - first];
    }
  }

  /** For a table of keys that are no markings. */
  public static MarkingLayout ofWords(int words) {
    int[] widths = new int[WORD_BITS / MOST_WIDTH * words];
    Arrays.fill(widths, MOST_WIDTH);
    return new MarkingLayout(widths, 0, 0);
  }

  /** Guesses that a place gets as many tokens as one transition could move there in a burst. */
  public static MarkingLayout guess(Net net) {
    int[] most = net.initialMarking();
    int largest = 1;
    for (int tokens : most) {
      largest = Math.max(largest, tokens);
    }
    for (int pass = 0; pass < 4; pass++) {
      for (Transition transition : net.transitions()) {
        long firings = largest;
        for (Arc arc : transition.inputs()) {
          firings =
              Math.min(
                  firings, most[arc.place().index()] / Math.max(1, arc.fixedWeight().orElse(1)));
        }
        for (Arc arc : transition.outputs()) {
          int moved = (int) Math.min(largest, firings * arc.fixedWeight().orElse(1));
          most[arc.place().index()] = Math.max(most[arc.place().index()], moved);
        }
      }
    }
    int[] widths = new int[most.length];
    for (Place place : net.places()) {
      widths[place.index()] =
          bits(Math.min(most[place.index()], place.capacityTokens().orElse(Integer.MAX_VALUE)));
    }
    return new MarkingLayout(widths, 0, 0);
  }

  /**
   * A layout with room for the marking that did not fit. If that keeps happening, all narrower
   * places grow too, so that a net of thousands of places is not repacked once for each.
   *
   * @param held for each place, a number with as many bits as the most tokens that it has held
   */
  public MarkingLayout widen(Overflow overflow, int[] held) {
    int[] widths = new int[needed.length];
    int width = bits(overflow.tokens);
    int ample = Math.min(MOST_WIDTH, width + width / 2);
    // Another word slows every step, so the spare bits that no place has used are taken first.
    if (rearrangements < MOST_REARRANGEMENTS) {
      Arrays.setAll(widths, place -> Math.max(needed[place], bits(held[place])));
      for (int tried = ample; tried >= width; tried--) {
        widths[overflow.place] = tried;
        MarkingLayout rearranged = new MarkingLayout(widths, widenings, rearrangements + 1);
        if (rearranged.words <= words) {
          return rearranged;
        }
      }
    }
    for (int place = 0; place < widths.length; place++) {
      widths[place] =
          Math.max(Integer.bitCount(mask[place]), widenings < SINGLE_WIDENINGS ? 0 : width);
    }
    widths[overflow.place] = ample;
    return new MarkingLayout(widths, widenings + 1, rearrangements);
  }

  private static int bits(int tokens) {
    return Math.max(1, Integer.SIZE - Integer.numberOfLeadingZeros(tokens));
  }

  public int places() {
    return mask.length;
  }

  public boolean fits(int place, int tokens) {
    return (tokens & ~mask[place]) == 0;
  }

  public int wordOf(int place) {
    return word[place];
  }

  public int shiftOf(int place) {
    return shift[place];
  }

  /** The most tokens that a place's field holds. */
  public int most(int place) {
    return mask[place];
  }

  /** The bits that carries out of a word's fields land on. */
  public long carryBits(int index) {
    return carries[index];
  }

  /** So many tokens in a place, as bits of its word. */
  public long field(int place, int tokens) {
    return (long) tokens << shift[place];
  }

  /** For each word, the bits of these places. */
  public long[] mask(BitSet places) {
    long[] bits = new long[words];
    for (int place = places.nextSetBit(0); place >= 0; place = places.nextSetBit(place + 1)) {
      bits[word[place]] |= field(place, mask[place]);
    }
    return bits;
  }

  /** The bit that a carry out of the place's field lands on. */
  public long carryBit(int place) {
    return (mask[place] + 1L) << shift[place];
  }

  public void pack(int[] marking, long[] packed, int offset) {
    for (int i = 0; i < words; i++) {
      packed[offset + i] = 0;
    }
    for (int place = 0; place < mask.length; place++) {
      if (!fits(place, marking[place])) {
        throw new Overflow(place, marking[place]);
      }
      packed[offset + word[place]] |= field(place, marking[place]);
    }
  }

  public void unpack(long[] packed, int offset, int[] marking) {
    for (int place = 0; place < mask.length; place++) {
      marking[place] = (int) (packed[offset + word[place]] >>> shift[place]) & mask[place];
    }
  }
}
