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
 * The transitions of one kind that could fire at this instant. It chooses by priority, then by
 * weight.
 */
final class ConflictSet {

  private final TieBreaking ties;
  private final PathStreams streams;
  private final boolean[] wasEnabled;
  private final Level[] levels;
  private final Level[] levelOf;
  private final int[] leafOf;
  private final boolean[] unnoted;
  private final BitSet occupied = new BitSet();
  private int candidates;

  /** The transitions of one priority. */
  private static final class Level {
    final int rank;
    final int[] members;
    final SumTree weights;
    final BitSet seeded = new BitSet();

    /** Those that became candidates since the last choice here, and were never one in a choice. */
    final int[] newcomers;

    int newcomerCount;
    int count;

    /** The exclusive or of the candidates, which is the candidate when there is just one. */
    int sole;

    Level(int rank, int[] members) {
      this.rank = rank;
      this.members = members;
      weights = new SumTree(members.length);
      newcomers = new int[members.length];
    }
  }

  /** Each transition that takes part in a choice is noted in {@code wasEnabled}. */
  ConflictSet(
      FiringTables blueprint, TransitionRule.Kind kind, PathStreams streams, boolean[] wasEnabled) {
    TransitionRule[] rules = blueprint.rules;
    ties = blueprint.ties;
    this.streams = streams;
    this.wasEnabled = wasEnabled;
    Map<Long, IntStream.Builder> byPriority = new TreeMap<>(Comparator.reverseOrder());
    for (TransitionRule rule : rules) {
      if (rule.kind == kind) {
        int index = rule.transition.index();
        long priority =
            (TransitionRule.whole(rule.transition.priority()) << Integer.SIZE) + ties.rank(index);
        byPriority.computeIfAbsent(priority, key -> IntStream.builder()).add(index);
      }
    }
    levels = new Level[byPriority.size()];
    levelOf = new Level[rules.length];
    leafOf = new int[rules.length];
    unnoted = new boolean[rules.length];
    int rank = 0;
    for (IntStream.Builder members : byPriority.values()) {
      Level level = new Level(rank, members.build().toArray());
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

  /** Sets a transition's weight: 0 if it cannot fire, and NaN for a fault. */
  void set(int transition, double weight) {
    Level level = levelOf[transition];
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
    if (!wasEnabled[transition] && !unnoted[transition]) {
      unnoted[transition] = true;
      level.newcomers[level.newcomerCount++] = transition;
    }
  }

  /**
   * One of the candidates, or {@link TransitionRule#FAULT}. The first that has a stream of its own
   * draws.
   */
  int choose() {
    Level level = levels[levels.length == 1 ? 0 : occupied.nextSetBit(0)];
    if (!(level.weights.total() < Double.POSITIVE_INFINITY)) {
      return TransitionRule.FAULT;
    }
    while (level.newcomerCount > 0) {
      int transition = level.newcomers[--level.newcomerCount];
      unnoted[transition] = false;
      wasEnabled[transition] |= level.weights.get(leafOf[transition]) != 0;
    }
    if (level.count == 1) {
      return level.sole;
    }
    streams.tossed = true;
    RandomStream random =
        level.seeded.isEmpty()
            ? streams.shared
            : streams.of(level.members[level.seeded.nextSetBit(0)]);
    int winner = level.members[level.weights.pick(random.nextDouble())];
    if (ties.watches(winner)) {
      noteTie(level, winner);
    }
    return winner;
  }

  /** Notes the first and the last candidate as the winner's rivals. */
  private void noteTie(Level level, int winner) {
    for (int end = 0; end < 2; end++) {
      int rival = level.members[level.weights.pick(end * Math.nextDown(1.0))];
      if (rival != winner && ties.watches(rival)) {
        ties.note(winner, rival);
      }
    }
  }
}
