package dev.spn.sim.path;

import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.firing.TieBreaking;
import dev.spn.sim.firing.TransitionRule;
import dev.spn.sim.random.RandomStream;
import dev.spn.sim.random.SumTree;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The immediate transitions that are enabled, or the timed ones whose delays are over. It resolves
 * their conflict by priority, and then at random by weight, in O(log n).
 */
final class ConflictSet {

  private final TieBreaking ties;
  private final PathStreams streams;
  private final boolean[] wasEnabled;
  private final PriorityLevel[] levels;
  private final PriorityLevel[] levelOf;
  private final int[] leafOf;
  private final boolean[] isNewcomer;

  /** The priority levels that have a candidate, the highest priority first. */
  private final BitSet occupied = new BitSet();

  private int candidates;

  /** The transitions of one priority. */
  private static final class PriorityLevel {
    final int rank;
    final int[] members;
    final SumTree weights;

    /** The candidates that have a random stream of their own, by leaf. */
    final BitSet seeded = new BitSet();

    /**
     * The candidates that have not yet been in a choice. A transition has had a chance to fire only
     * once its level is the highest.
     */
    final int[] newcomers;

    int newcomerCount;
    int count;

    /** The exclusive or of the candidates' indices, which is the candidate if there is just one. */
    int sole;

    PriorityLevel(int rank, int[] members) {
      this.rank = rank;
      this.members = members;
      weights = new SumTree(members.length);
      newcomers = new int[members.length];
    }
  }

  /** Each transition that takes part in a choice is marked in {@code wasEnabled}. */
  ConflictSet(
      FiringTables tables, TransitionRule.Kind kind, PathStreams streams, boolean[] wasEnabled) {
    TransitionRule[] rules = tables.rules;
    ties = tables.ties;
    this.streams = streams;
    this.wasEnabled = wasEnabled;
    Map<Long, IntStream.Builder> byPriority = new TreeMap<>(Comparator.reverseOrder());
    for (TransitionRule rule : rules) {
      if (rule.kind == kind) {
        int index = rule.transition.index();
        long priority =
            (TransitionRule.wholeValue(rule.transition.priority()) << Integer.SIZE)
                + ties.rank(index);
        byPriority.computeIfAbsent(priority, key -> IntStream.builder()).add(index);
      }
    }
    levels = new PriorityLevel[byPriority.size()];
    levelOf = new PriorityLevel[rules.length];
    leafOf = new int[rules.length];
    isNewcomer = new boolean[rules.length];
    int rank = 0;
    for (IntStream.Builder members : byPriority.values()) {
      PriorityLevel level = new PriorityLevel(rank, members.build().toArray());
      levels[rank++] = level;
      for (int leaf = 0; leaf < level.members.length; leaf++) {
        levelOf[level.members[leaf]] = level;
        leafOf[level.members[leaf]] = leaf;
      }
    }
  }

  boolean isEmpty() {
    return candidates == 0;
  }

  /** Sets a transition's weight: 0 if it cannot fire, and NaN if the weight is invalid. */
  void set(int transition, double weight) {
    PriorityLevel level = levelOf[transition];
    int leaf = leafOf[transition];
    double before = level.weights.get(leaf);
    if (weight == before) {
      return;
    }
    level.weights.set(leaf, weight);
    if ((weight == 0) == (before == 0)) {
      return;
    }
    int change = weight == 0 ? -1 : 1;
    candidates += change;
    level.count += change;
    level.sole ^= transition;
    if (levels.length > 1) {
      occupied.set(level.rank, level.count > 0);
    }
    if (!streams.of(transition).equals(streams.shared)) {
      level.seeded.flip(leaf);
    }
    if (!wasEnabled[transition] && !isNewcomer[transition]) {
      isNewcomer[transition] = true;
      level.newcomers[level.newcomerCount++] = transition;
    }
  }

  /**
   * One of the candidates, or {@link TransitionRule#INVALID}. The draw comes from the stream of the
   * first candidate that has its own, or else from the shared one.
   */
  int choose() {
    PriorityLevel level = levels[levels.length == 1 ? 0 : occupied.nextSetBit(0)];
    if (!(level.weights.total() < Double.POSITIVE_INFINITY)) {
      return TransitionRule.INVALID;
    }
    while (level.newcomerCount > 0) {
      int transition = level.newcomers[--level.newcomerCount];
      isNewcomer[transition] = false;
      wasEnabled[transition] |= level.weights.get(leafOf[transition]) != 0;
    }
    if (level.count == 1) {
      return level.sole;
    }
    streams.madeDiscreteChoice = true;
    RandomStream random =
        level.seeded.isEmpty()
            ? streams.shared
            : streams.of(level.members[level.seeded.nextSetBit(0)]);
    int winner = level.members[level.weights.pick(random.nextDouble())];
    if (ties.watches(winner)) {
      recordTie(level, winner);
    }
    return winner;
  }

  /** Records the first and the last candidate as the winner's rivals. */
  private void recordTie(PriorityLevel level, int winner) {
    for (int end = 0; end < 2; end++) {
      int rival = level.members[level.weights.pick(end * Math.nextDown(1.0))];
      if (rival != winner && ties.watches(rival)) {
        ties.recordTie(winner, rival);
      }
    }
  }
}
