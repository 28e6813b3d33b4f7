package dev.spn.solvers.statespace.successor;

import dev.spn.api.net.Transition;
import dev.spn.api.service.Cancellation;
import dev.spn.solvers.statespace.firing.BitParallelEnabling;
import dev.spn.solvers.statespace.firing.FixedRates;
import dev.spn.solvers.statespace.firing.PackedNet;
import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.marking.MarkingTable;
import dev.spn.solvers.statespace.vanishing.VanishingGraph;
import java.util.BitSet;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Gives the successors that an {@link Expander} gives, for a batch of markings (the <em>rows</em>)
 * and mostly without unpacking them. A {@linkplain PackedNet#isDirect direct} transition is fired
 * by arithmetic on the words, and any other is looked up in its {@link SuccessorCache}. A row that
 * misses a cache or overflows a field goes to the expander, whose result fills the caches.
 *
 * <p>The order of use is {@link #clear}, {@link #load} for each row, {@link #testEnabling}, and
 * {@link #expand} for each row. Each thread needs its own.
 */
public final class BatchExpander {

  /** The most rows that callers put in a batch. */
  public static final int MAX_ROWS = 512;

  /** Caching starts after this many rows have gone to the expander; a small net is done by then. */
  private static final int CACHE_AFTER = 256;

  /** The words that the caches of all transitions may take together. */
  private static final int MAX_CELLS = 1 << 22;

  private final SuccessorList successors;

  private final SuccessorList vanishing;

  private final PackedNet net;
  private final int words;
  private final BitParallelEnabling enabling;
  private final FixedRates fixedRates;
  private final Expander expander;
  private final Expander.Observer observer;

  /** For each group of 64 transitions, a bit for each direct one. */
  private final long[] direct;

  private final @Nullable SuccessorCache[] caches;

  /** The transitions that were considered for a cache. One that has none now never gets one. */
  private final BitSet considered = new BitSet();

  /** The rows one after another, and the same transposed for the enabling test. */
  private final long[] markings;

  private final long[][] byWord;

  /** For each group and row, a bit for each transition that passed the enabling test. */
  private final long[][] passed;

  private int rows;
  private long unpacked;

  /**
   * For batches of up to {@code maxRows} markings.
   *
   * @param listsVanishing whether to fill {@link #vanishingMarkings}
   */
  public BatchExpander(
      PackedNet net, boolean listsVanishing, int maxRows, Cancellation cancellation) {
    this.net = net;
    words = net.layout().words();
    enabling = net.enabling();
    fixedRates = net.fixedRates();
    expander = new Expander(net, cancellation);
    successors = expander.successors();
    vanishing = new SuccessorList(words);
    observer = listsVanishing ? (graph, rate) -> listVanishing(graph) : Expander.Observer.NONE;
    direct = new long[enabling.groups()];
    for (int t = 0; t < net.transitionCount(); t++) {
      direct[t / Long.SIZE] |= net.isDirect(t) ? 1L << t : 0;
    }
    caches = new SuccessorCache[net.transitionCount()];
    markings = new long[maxRows * words];
    byWord = new long[words][maxRows];
    passed = new long[enabling.groups()][maxRows];
  }

  private void listVanishing(VanishingGraph graph) {
    graph.appendVanishing(successors.transition(successors.size() - 1), vanishing);
  }

  /** The list to which the successors are appended. */
  public SuccessorList successors() {
    return successors;
  }

  /** The vanishing markings on the way to them, with repeats; empty unless they were asked for. */
  public SuccessorList vanishingMarkings() {
    return vanishing;
  }

  /** How many rows have gone to the {@link Expander}. */
  long unpackedRows() {
    return unpacked;
  }

  /**
   * Lists as successors the markings in which the net can start, and returns their probabilities.
   */
  public double[] start() {
    clear();
    expander.start(observer);
    return expander.initialProbabilities();
  }

  /** Forgets the rows and their successors. */
  public void clear() {
    rows = 0;
    successors.clear();
    vanishing.clear();
  }

  /** Adds a state as the next row. */
  public void load(MarkingTable table, int state) {
    long[] page = table.page(state);
    int offset = table.offset(state);
    int word = 0;
    do {
      markings[rows * words + word] = page[offset + word];
      byWord[word][rows] = page[offset + word];
    } while (++word != words);
    rows++;
  }

  /** Runs the bit-parallel enabling test on all rows. */
  public void testEnabling() {
    enabling.testAll(byWord, rows, passed);
  }

  /** Appends a row's successors, and returns how many timed transitions it enables. */
  public int expand(int row) {
    int first = successors.size();
    int firstVanishing = vanishing.size();
    int enabled = 0;
    int group = 0;
    do {
      enabled += fire(row, group, passed[group][row]);
    } while (enabled >= 0 && ++group != passed.length);
    return enabled >= 0 ? enabled : expandUnpacked(row, first, firstVanishing);
  }

  /**
   * Appends the successors by one transition, in a batch of one row that needs no {@link
   * #testEnabling}. The successors by other transitions may be appended too.
   */
  public void expandOnly(int transition) {
    if (enabling.passes(transition, markings, 0)
        && fire(0, transition / Long.SIZE, 1L << transition) < 0) {
      testEnabling();
      expandUnpacked(0, 0, 0);
    }
  }

  /**
   * Fires the transitions of a group that passed the enabling test, and returns how many were
   * enabled. If the row must go to the expander, the result is so negative that any sum with it is
   * too.
   */
  private int fire(int row, int group, long bits) {
    if (words == 1 && (bits & ~direct[group]) == 0) {
      return fireInOneWord(row, group * Long.SIZE, bits);
    }
    int enabled = 0;
    int offset = row * words;
    for (long left = bits; left != 0; left &= left - 1) {
      int t = group * Long.SIZE + Long.numberOfTrailingZeros(left);
      int fired;
      if ((direct[group] & left & -left) != 0) {
        int at = successors.add(t, fixedRates.rate(t, markings, offset), 1);
        fired = net.firing().fire(t, markings, offset, successors.markings(), at) ? 1 : -1;
      } else {
        SuccessorCache cache = caches[t];
        fired = cache == null ? -1 : cache.appendCached(markings, offset, successors, vanishing);
      }
      if (fired < 0) {
        return Integer.MIN_VALUE;
      }
      enabled += fired;
    }
    return enabled;
  }

  /** As {@link #fire}, where a marking is one word and all the transitions are direct. */
  private int fireInOneWord(int row, int firstTransition, long bits) {
    int enabled = Long.bitCount(bits);
    int at = successors.extend(enabled);
    long word = markings[row];
    long carries = 0;
    for (long left = bits; left != 0; left &= left - 1, at++) {
      int t = firstTransition + Long.numberOfTrailingZeros(left);
      long rest = (word & net.firing().keptOfFirstWord(t)) - net.firing().takenFromFirstWord(t);
      long given = net.firing().givenToFirstWord(t);
      carries |= rest ^ given ^ (rest + given);
      successors.setOneWord(at, t, fixedRates.rate(t, markings, row), rest + given);
    }
    return (carries & net.layout().carryBits(0)) == 0 ? enabled : Integer.MIN_VALUE;
  }

  /** Discards the row's successors so far, which start at these indices, and asks the expander. */
  private int expandUnpacked(int row, int first, int firstVanishing) {
    successors.truncate(first);
    vanishing.truncate(firstVanishing);
    int enabled = expander.expand(markings, row * words, observer);
    if (++unpacked > CACHE_AFTER) {
      for (int group = 0; group < passed.length; group++) {
        for (long left = passed[group][row] & ~direct[group]; left != 0; left &= left - 1) {
          updateCache(
              group * Long.SIZE + Long.numberOfTrailingZeros(left), row, first, firstVanishing);
        }
      }
    }
    return enabled;
  }

  private void updateCache(int t, int row, int first, int firstVanishing) {
    if (!considered.get(t)) {
      considered.set(t);
      Transition transition = net.net().transitions().get(t);
      // A general delay gets no cache, so that the firing rule sees each marking in which it runs,
      // and can refuse one in which two run at once.
      Optional<BitSet> places =
          net.compiled().rate(transition).isPresent()
              ? net.dependencies().relevantPlaces(transition)
              : Optional.empty();
      if (places.isPresent()) {
        caches[t] = new SuccessorCache(t, places.get(), net.layout(), MAX_CELLS / caches.length);
      }
    }
    SuccessorCache cache = caches[t];
    if (cache != null
        && !cache.put(markings, row * words, successors, first, vanishing, firstVanishing)) {
      caches[t] = null;
    }
  }
}
