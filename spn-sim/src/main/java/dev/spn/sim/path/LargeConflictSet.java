package dev.spn.sim.path;

import dev.spn.sim.firing.TieBreaking;
import dev.spn.sim.firing.TransitionRule;
import dev.spn.sim.random.RandomStream;
import dev.spn.sim.random.SumTree;
import java.util.BitSet;
import java.util.List;

/**
 * A conflict set of any size, with a tree of weights for each priority. A change and a choice both
 * cost O(log n).
 */
final class LargeConflictSet extends ConflictSet {
  private final PriorityLevel[] levels;
  private final PriorityLevel[] levelOf;
  private final int[] leafOf;
  private final boolean[] isNewcomer;

  /** The priority levels that have a candidate, the highest priority first. */
  private final BitSet occupied = new BitSet();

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

  /** For the transitions of each priority, the highest first. */
  LargeConflictSet(
      List<int[]> byPriority, TieBreaking ties, PathStreams streams, boolean[] wasEnabled) {
    super(ties, streams, wasEnabled);
    levels = new PriorityLevel[byPriority.size()];
    levelOf = new PriorityLevel[weights.length];
    leafOf = new int[weights.length];
    isNewcomer = new boolean[weights.length];
    int rank = 0;
    for (int[] members : byPriority) {
      PriorityLevel level = new PriorityLevel(rank, members);
      levels[rank++] = level;
      for (int leaf = 0; leaf < level.members.length; leaf++) {
        levelOf[level.members[leaf]] = level;
        leafOf[level.members[leaf]] = leaf;
      }
    }
  }

  @Override
  void set(int transition, double weight) {
    double before = weights[transition];
    if (weight == before) {
      return;
    }
    PriorityLevel level = levelOf[transition];
    int leaf = leafOf[transition];
    weights[transition] = weight;
    level.weights.set(leaf, weight);
    if ((weight == 0) == (before == 0)) {
      return;
    }
    int change = weight == 0 ? -1 : 1;
    size += change;
    level.count += change;
    level.sole ^= transition;
    if (levels.length > 1) {
      occupied.set(level.rank, level.count > 0);
    }
    if (streams.isSeeded(transition)) {
      level.seeded.flip(leaf);
    }
    if (!wasEnabled[transition] && !isNewcomer[transition]) {
      isNewcomer[transition] = true;
      level.newcomers[level.newcomerCount++] = transition;
    }
  }

  @Override
  int choose() {
    PriorityLevel level = levels[levels.length == 1 ? 0 : occupied.nextSetBit(0)];
    if (!(level.weights.total() < Double.POSITIVE_INFINITY)) {
      return TransitionRule.INVALID;
    }
    while (level.newcomerCount > 0) {
      int transition = level.newcomers[--level.newcomerCount];
      isNewcomer[transition] = false;
      wasEnabled[transition] |= weights[transition] != 0;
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
      recordTie(
          winner,
          level.members[level.weights.pick(0)],
          level.members[level.weights.pick(Math.nextDown(1.0))]);
    }
    return winner;
  }
}
