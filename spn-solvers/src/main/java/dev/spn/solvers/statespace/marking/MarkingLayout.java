package dev.spn.solvers.statespace.marking;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Packs a marking into {@code long} words, with a bit field for each place. No field spans two
 * words. The widths start as a guess from the net's structure; when a place outgrows its field, the
 * search continues with a {@linkplain #widen wider} layout.
 */
public final class MarkingLayout {
  /** The top bit stays free, to catch the carry out of the last field. */
  private static final int WORD_BITS = 63;

  private static final int MAX_WIDTH = 31;

  /** After this many widenings, each further one widens all the narrower fields too. */
  private static final int SINGLE_WIDENINGS = 8;

  /** How often a full field may take unused bits from the others, which adds no word. */
  private static final int MAX_REARRANGEMENTS = 4;

  private final int words;

  /** For each place: the bits that it needs, and its field's word, shift and unshifted mask. */
  private final int[] neededBits;

  private final int[] word;
  private final int[] shift;
  private final int[] mask;

  /** For each word, the {@link #carryBit} of each of its places. */
  private final long[] carries;

  private final int widenings;
  private final int rearrangements;

  /** Signals that a marking does not fit the layout. It is routine, so it has no stack trace. */
  public static final class Overflow extends RuntimeException {
    final int place;
    final int tokens;

    /** For a place that would hold this many tokens. */
    public Overflow(int place, int tokens) {
      super(null, null, false, false);
      this.place = place;
      this.tokens = tokens;
    }
  }

  private MarkingLayout(int[] neededBits, int widenings, int rearrangements) {
    this.rearrangements = rearrangements;
    this.neededBits = neededBits;
    this.widenings = widenings;
    word = new int[neededBits.length];
    shift = new int[neededBits.length];
    mask = new int[neededBits.length];
    int count = 0;
    int first = 0;
    do {
      int end = first;
      int used = 0;
      while (end < neededBits.length && used + neededBits[end] <= WORD_BITS) {
        used += neededBits[end++];
      }
      fillWord(count++, first, end, WORD_BITS - used);
      first = end;
    } while (first < neededBits.length);
    words = count;
    carries = new long[words];
    for (int place = 0; place < neededBits.length; place++) {
      carries[word[place]] |= carryBit(place);
    }
  }

  /** Lays out one word. Each spare bit goes to the narrowest field, the likeliest to overflow. */
  private void fillWord(int index, int first, int end, int spare) {
    int[] widths = Arrays.copyOfRange(neededBits, first, end);
    int left = spare;
    for (int width = 0; width < MAX_WIDTH && left > 0; width++) {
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

  /** A layout of this many words, for a {@link MarkingTable} whose keys are not markings. */
  public static MarkingLayout ofWords(int words) {
    int[] widths = new int[WORD_BITS / MAX_WIDTH * words];
    Arrays.fill(widths, MAX_WIDTH);
    return new MarkingLayout(widths, 0, 0);
  }

  /**
   * A first layout for a net. It guesses that a place receives as many tokens as one transition
   * could move there by firing repeatedly, and no more than any place holds initially.
   */
  public static MarkingLayout guess(Net net) {
    int[] expectedTokens = net.initialMarking();
    int largest = 1;
    for (int tokens : expectedTokens) {
      largest = Math.max(largest, tokens);
    }
    for (int pass = 0; pass < 4; pass++) {
      for (Transition transition : net.transitions()) {
        long firings = largest;
        for (Arc arc : transition.inputs()) {
          firings =
              Math.min(
                  firings,
                  expectedTokens[arc.place().index()] / Math.max(1, arc.fixedWeight().orElse(1)));
        }
        for (Arc arc : transition.outputs()) {
          int moved = (int) Math.min(largest, firings * arc.fixedWeight().orElse(1));
          expectedTokens[arc.place().index()] =
              Math.max(expectedTokens[arc.place().index()], moved);
        }
      }
    }
    int[] widths = new int[expectedTokens.length];
    for (Place place : net.places()) {
      widths[place.index()] =
          bits(
              Math.min(
                  expectedTokens[place.index()], place.capacityTokens().orElse(Integer.MAX_VALUE)));
    }
    return new MarkingLayout(widths, 0, 0);
  }

  /**
   * A layout with room for the marking that did not fit. If that keeps happening, all narrower
   * places grow too, so that a net of thousands of places is not repacked once for each.
   *
   * @param peakTokens for each place, a number with as many bits as the most tokens that it has
   *     held
   */
  public MarkingLayout widen(Overflow overflow, int[] peakTokens) {
    int[] widths = new int[neededBits.length];
    int width = bits(overflow.tokens);
    int generousWidth = Math.min(MAX_WIDTH, width + width / 2);
    // Another word slows every step, so the spare bits that no place has used are taken first.
    if (rearrangements < MAX_REARRANGEMENTS) {
      Arrays.setAll(widths, place -> Math.max(neededBits[place], bits(peakTokens[place])));
      for (int tried = generousWidth; tried >= width; tried--) {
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
    widths[overflow.place] = generousWidth;
    return new MarkingLayout(widths, widenings + 1, rearrangements);
  }

  private static int bits(int tokens) {
    return Math.max(1, Integer.SIZE - Integer.numberOfLeadingZeros(tokens));
  }

  /** The number of places. */
  public int places() {
    return mask.length;
  }

  /** The number of words in a packed marking. */
  public int words() {
    return words;
  }

  /** Whether the place's field can hold this many tokens. */
  public boolean fits(int place, int tokens) {
    return (tokens & ~mask[place]) == 0;
  }

  /** The index of the word that holds the place's field. */
  public int wordOf(int place) {
    return word[place];
  }

  /** The position of the lowest bit of the place's field. */
  public int shiftOf(int place) {
    return shift[place];
  }

  /** The most tokens that a place's field holds. */
  public int maxTokens(int place) {
    return mask[place];
  }

  /**
   * The {@link #carryBit} of every field of a word. For {@code c = a + b} or {@code c = a - b},
   * {@code a ^ b ^ c} has one of these bits set exactly if some field overflowed or borrowed.
   */
  public long carryBits(int index) {
    return carries[index];
  }

  /** The word that has this many tokens in the place's field, and none elsewhere. */
  public long field(int place, int tokens) {
    return (long) tokens << shift[place];
  }

  /** For each word, the bits of the fields of these places. */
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

  /**
   * Writes a marking as words, from an offset on.
   *
   * @throws Overflow if a place has more tokens than its field holds
   */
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

  /** Reads the packed marking at an offset into an array of tokens by place. */
  public void unpack(long[] packed, int offset, int[] marking) {
    for (int place = 0; place < mask.length; place++) {
      marking[place] = (int) (packed[offset + word[place]] >>> shift[place]) & mask[place];
    }
  }
}
