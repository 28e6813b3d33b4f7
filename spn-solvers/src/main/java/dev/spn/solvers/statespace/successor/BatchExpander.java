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
 * Gives what an {@link Expander} gives, for many markings at a time and mostly without unpacking
 * them. A plain transition is fired by arithmetic on the words. Any other is replayed from its
 * {@link SuccessorCache}, which are learnt from the expander. Each thread has its own.
 */
public final class BatchExpander {
  public static final int MOST_ROWS = 512;

  /** A small net is done before remembering would pay. */
  private static final int LEARN_AFTER = 256;

  /** The words that the outcomes of all transitions may take. */
  private static final int MOST_CELLS = 1 << 22;

  public final SuccessorList successors;

  /** The vanishing markings on the way, if they are wanted; some of them several times. */
  public final SuccessorList vanishing;

  private final PackedNet net;
  private final int words;
  private final BitParallelEnabling sieve;
  private final FixedRates fixedRates;
  private final Expander expander;
  private final Expander.Observer observer;

  /** A bit for each transition that is plain, and leads straight to a tangible marking. */
  private final long[] direct;

  private final @Nullable SuccessorCache[] outcomes;
  private final BitSet tried = new BitSet();
  private final long[] markings;
  private final long[][] byWord;
  private final long[][] passed;
  private int rows;
  private long unpacked;

  public BatchExpander(
      PackedNet net, boolean listsVanishing, int mostRows, Cancellation cancellation) {
    this.net = net;
    words = net.layout.words;
    sieve = net.sieve;
    fixedRates = net.fixedRates;
    expander = new Expander(net, cancellation);
    successors = expander.successors;
    vanishing = new SuccessorList(words);
    observer = listsVanishing ? (graph, rate) -> listVanishing(graph) : Expander.Observer.NONE;
    direct = new long[sieve.groups];
    for (int t = 0; t < net.mayVanish.length; t++) {
      direct[t / Long.SIZE] |= fixedRates.has(t) && !net.mayVanish[t] ? 1L << t : 0;
    }
    outcomes = new SuccessorCache[net.mayVanish.length];
    markings = new long[mostRows * words];
    byWord = new long[words][mostRows];
    passed = new long[sieve.groups][mostRows];
  }

  private void listVanishing(VanishingGraph graph) {
    int transition = successors.transitions[successors.count - 1];
    for (int node = 0; node < graph.nodes.size(); node++) {
      if (graph.isVanishing(node)) {
        int at = vanishing.add(transition, 0, 0);
        System.arraycopy(
            graph.nodes.page(node), graph.nodes.offset(node), vanishing.markings, at, words);
      }
    }
  }

  /** Lists the markings that the net starts in, and gives their chances. */
  public double[] start() {
    clear();
    expander.start(observer);
    return expander.initialProbabilities();
  }

  /** Forgets the rows and their successors. */
  public void clear() {
    rows = 0;
    successors.count = 0;
    vanishing.count = 0;
  }

  /** Takes a state as the next row. */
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

  /** Comes between loading the rows and expanding them. */
  public void sift() {
    sieve.sift(byWord, rows, passed);
  }

  /** Appends a row's successors, and returns how many timed transitions it enables. */
  public int expand(int row) {
    int first = successors.count;
    int firstVanishing = vanishing.count;
    int enabled = 0;
    int group = 0;
    do {
      enabled += fire(row, group, passed[group][row]);
    } while (enabled >= 0 && ++group != passed.length);
    return enabled >= 0 ? enabled : expandSlowly(row, first, firstVanishing);
  }

  /**
   * Appends the successors by one transition of the only row, which need not be sifted. Those by
   * others may be appended too.
   */
  public void expandOnly(int transition) {
    if (sieve.passes(transition, markings, 0)
        && fire(0, transition / Long.SIZE, 1L << transition) < 0) {
      sift();
      expandSlowly(0, 0, 0);
    }
  }

  /** How many of these transitions are enabled; very negative if the slow way is needed. */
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
        fired = net.firing.fire(t, markings, offset, successors.markings, at) ? 1 : -1;
      } else {
        SuccessorCache known = outcomes[t];
        fired = known == null ? -1 : known.replay(markings, offset, successors, vanishing);
      }
      if (fired < 0) {
        return Integer.MIN_VALUE;
      }
      enabled += fired;
    }
    return enabled;
  }

  private int fireInOneWord(int row, int firstTransition, long bits) {
    int enabled = Long.bitCount(bits);
    int at = successors.extend(enabled);
    long word = markings[row];
    long carries = 0;
    for (long left = bits; left != 0; left &= left - 1, at++) {
      int t = firstTransition + Long.numberOfTrailingZeros(left);
      long rest = word - net.firing.takenFromFirstWord[t];
      long given = net.firing.givenToFirstWord[t];
      carries |= rest ^ given ^ (rest + given);
      successors.markings[at] = rest + given;
      successors.transitions[at] = t;
      successors.rates[at] = fixedRates.rate(t, markings, row);
      successors.probabilities[at] = 1;
    }
    return (carries & net.layout.carryBits(0)) == 0 ? enabled : Integer.MIN_VALUE;
  }

  private int expandSlowly(int row, int first, int firstVanishing) {
    successors.count = first;
    vanishing.count = firstVanishing;
    int enabled = expander.expand(markings, row * words, observer);
    if (++unpacked > LEARN_AFTER) {
      for (int group = 0; group < passed.length; group++) {
        for (long left = passed[group][row] & ~direct[group]; left != 0; left &= left - 1) {
          learn(group * Long.SIZE + Long.numberOfTrailingZeros(left), row, first, firstVanishing);
        }
      }
    }
    return enabled;
  }

  private void learn(int t, int row, int first, int firstVanishing) {
    if (!tried.get(t)) {
      tried.set(t);
      Transition transition = net.net.transitions().get(t);
      // The rule may have to see each marking in which a general delay runs.
      Optional<BitSet> scope =
          net.compiled.rate(transition).isPresent()
              ? net.influence.scope(transition)
              : Optional.empty();
      if (scope.isPresent()) {
        outcomes[t] = new SuccessorCache(t, scope.get(), net.layout, MOST_CELLS / outcomes.length);
      }
    }
    SuccessorCache known = outcomes[t];
    if (known != null
        && !known.learn(markings, row * words, successors, first, vanishing, firstVanishing)) {
      outcomes[t] = null;
    }
  }
}
