package dev.spn.sim.path;

import dev.spn.sim.firing.TieBreaking;
import dev.spn.sim.firing.TransitionRule;
import dev.spn.sim.random.RandomStream;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A conflict set of up to 64 transitions, each a bit of one word, the highest priority lowest. A
 * change costs O(1), and a choice looks at each candidate of the highest priority.
 */
final class SmallConflictSet extends ConflictSet {
  /** The transition at each position, and the bits of all that have its priority. */
  private final int[] members;

  private final long[] levelAt;

  /** The position of each transition. */
  private final byte[] positions;

  /** The bits of the transitions that have a random stream of their own. */
  private final long seeded;

  private long candidates;

  /** For the transitions of each priority, the highest first. */
  SmallConflictSet(
      List<int[]> levels, TieBreaking ties, PathStreams streams, boolean[] wasEnabled) {
    super(ties, streams, wasEnabled);
    members = levels.stream().flatMapToInt(IntStream::of).toArray();
    levelAt = new long[members.length];
    positions = new byte[wasEnabled.length];
    long ownStreams = 0;
    int position = 0;
    for (int[] level : levels) {
      long bits = -1L >>> (Long.SIZE - level.length) << position;
      for (int transition : level) {
        ownStreams |= streams.isSeeded(transition) ? 1L << position : 0;
        levelAt[position] = bits;
        positions[transition] = (byte) position++;
      }
    }
    seeded = ownStreams;
  }

  @Override
  void set(int transition, double weight) {
    long bit = 1L << positions[transition];
    weights[transition] = weight;
    candidates = weight == 0 ? candidates & ~bit : candidates | bit;
    size = Long.bitCount(candidates);
  }

  @Override
  int choose() {
    int position = Long.numberOfTrailingZeros(candidates);
    long rivals = candidates & levelAt[position];
    if (Long.bitCount(rivals) > 1) {
      return chooseByWeight(rivals);
    }
    int sole = members[position];
    wasEnabled[sole] = true;
    return weights[sole] < Double.POSITIVE_INFINITY ? sole : TransitionRule.INVALID;
  }

  private int chooseByWeight(long rivals) {
    double total = 0;
    for (long rest = rivals; rest != 0; rest &= rest - 1) {
      wasEnabled[first(rest)] = true;
      total += weights[first(rest)];
    }
    if (!(total < Double.POSITIVE_INFINITY)) {
      return TransitionRule.INVALID;
    }
    streams.madeDiscreteChoice = true;
    RandomStream random =
        (rivals & seeded) == 0 ? streams.shared : streams.of(first(rivals & seeded));
    int winner = pick(rivals, random.nextDouble() * total);
    if (ties.watches(winner)) {
      recordTie(winner, first(rivals), pick(rivals, Math.nextDown(1.0) * total));
    }
    return winner;
  }

  /** The first rival at which the sum of the weights exceeds a target, or else the last. */
  private int pick(long rivals, double target) {
    long last = Long.highestOneBit(rivals);
    long rest = rivals;
    double sum = weights[first(rest)];
    while (rest != last && sum <= target) {
      rest &= rest - 1;
      sum += weights[first(rest)];
    }
    return first(rest);
  }

  /** The transition of the lowest bit. */
  private int first(long bits) {
    return members[Long.numberOfTrailingZeros(bits)];
  }
}
