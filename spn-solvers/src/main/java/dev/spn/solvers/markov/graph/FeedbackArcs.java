package dev.spn.solvers.markov.graph;

import dev.spn.api.statespace.Generator;
import java.util.Arrays;

/**
 * The jumps that an order of the states may let lead backward. Every cycle needs one, and the best
 * choice is NP-hard to find, so these are guesses that suit common kinds of chain.
 */
public final class FeedbackArcs {
  /** Which jumps they are. */
  public enum Kind {
    /**
     * The jumps back over at least half as many breadth-first levels as the longest. If the chain
     * goes round and round, like a server that polls its queues, these end a round.
     */
    FAR_BACKWARD,
    /** The unlikely jumps, such as the failures of a system that is quickly repaired. */
    UNLIKELY
  }

  /** A jump is likely if it has at least this share of the rate out of its state. */
  private static final double LIKELY = 0.1;

  private static final int SAMPLED_STATES = 256;

  private final Generator chain;
  private final double minProbability;

  /** From how many breadth-first levels a jump back is a feedback arc. */
  private final int minLevels;

  private final int[] levelEnds;

  private FeedbackArcs(Generator chain, double minProbability, int minLevels, int[] levelEnds) {
    this.chain = chain;
    this.minProbability = minProbability;
    this.minLevels = minLevels;
    this.levelEnds = levelEnds;
  }

  static FeedbackArcs of(Generator chain, Kind kind) {
    return kind == Kind.UNLIKELY
        ? new FeedbackArcs(chain, LIKELY, Integer.MAX_VALUE, new int[0])
        : farBackward(chain);
  }

  private static FeedbackArcs farBackward(Generator chain) {
    int[] levelEnds = BreadthFirstLevels.ends(chain);
    int longest = 0;
    for (int sample = 0; sample < SAMPLED_STATES; sample++) {
      int state = sampledState(chain, sample);
      Generator.Columns columns = chain.columns(state);
      int last = state;
      for (int entry = columns.begin(state), end = columns.end(state); entry < end; entry++) {
        last = Math.max(last, columns.source(entry));
      }
      longest = Math.max(longest, levelsBack(levelEnds, last, state));
    }
    return new FeedbackArcs(chain, 0, (longest + 1) / 2, levelEnds);
  }

  /** Whether it has the jump between two states, which has this probability. */
  boolean contains(int from, int to, double probability) {
    return probability < minProbability
        || (from > to && levelsBack(levelEnds, from, to) >= minLevels);
  }

  /**
   * How far these arcs stay below a share of the jumps that lead backward in the stored order. That
   * is a sum of probabilities over the number of states, estimated from a sample.
   */
  double slack(double share) {
    double sum = 0;
    for (int sample = 0; sample < SAMPLED_STATES; sample++) {
      int state = sampledState(chain, sample);
      Generator.Columns columns = chain.columns(state);
      for (int entry = columns.begin(state), end = columns.end(state); entry < end; entry++) {
        int source = columns.source(entry);
        double probability = columns.rate(entry) / chain.exitRate(source);
        sum += source > state ? share * probability : 0;
        sum -= contains(source, state, probability) ? probability : 0;
      }
    }
    return sum / SAMPLED_STATES;
  }

  /** Multiples of the golden ratio spread evenly, and fall in step with no period of the states. */
  private static int sampledState(Generator chain, int sample) {
    return (int) ((sample + 1) * 0.6180339887498949 % 1 * chain.size());
  }

  private static int levelsBack(int[] levelEnds, int from, int to) {
    return level(levelEnds, from) - level(levelEnds, to);
  }

  private static int level(int[] levelEnds, int state) {
    int found = Arrays.binarySearch(levelEnds, state);
    return found < 0 ? ~found : found;
  }
}
