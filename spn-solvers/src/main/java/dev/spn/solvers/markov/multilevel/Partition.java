package dev.spn.solvers.markov.multilevel;

import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.ParallelReduction;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Groups the states of a chain along its largest probability flows. A rare passage is the weakest
 * flow around, so it is the last to fall inside a group, whether its rate is small or its source is
 * unlikely. Each group has at least two states.
 */
final class Partition {
  private static final int NONE = -1;

  /** The share of a state's largest inflow from which another counts as strong. */
  private static final double STRONG = 0.25;

  final int[] groupOf;
  final int groups;

  private Partition(int[] groupOf, int groups) {
    this.groupOf = groupOf;
    this.groups = groups;
  }

  /**
   * Joins each state to the one that it has its largest flow with, in or out: one step of Boruvka's
   * spanning-tree algorithm. The groups are the basins around the likely states, and they are few.
   *
   * <p>The reads are scattered. Reading ahead saves 15% of an aggregation on the kanban net and
   * nothing on manufacturing, which is too little for the code that it takes.
   */
  static Partition basins(Generator chain, double[] x, Workers workers) {
    int size = chain.size();
    AtomicLongArray largest = new AtomicLongArray(size);
    new ParallelReduction(size, 0, 16, workers)
        .run(
            (from, to, sums) -> {
              for (int state = from; state < to; state++) {
                recordInflows(chain.columns(state), state, x, largest);
              }
            });
    int[] groupOf = new int[size];
    Arrays.fill(groupOf, NONE);
    int groups = 0;
    for (int state = 0; state < size; state++) {
      // Follow the partners to a known group, or round a loop, which starts a new one.
      int end = state;
      while (groupOf[end] == NONE) {
        groupOf[end] = groups;
        end = partner(largest.getPlain(end));
      }
      int group = groupOf[end];
      for (int member = state;
          group != groups && member != end;
          member = partner(largest.getPlain(member))) {
        groupOf[member] = group;
      }
      groups += group == groups ? 1 : 0;
    }
    return new Partition(groupOf, groups);
  }

  /**
   * Records each flow into a state at both of its ends. A key has the leading 32 bits of the flow
   * above the complement of the other end, and the greatest key stays, in whatever order the
   * threads come.
   */
  private static void recordInflows(
      Generator.Columns columns, int state, double[] x, AtomicLongArray largest) {
    long most = 0;
    for (int entry = columns.begin(state), end = columns.end(state); entry != end; entry++) {
      int source = columns.source(entry);
      long flow = Double.doubleToRawLongBits(x[source] * columns.rate(entry)) & -1L << Integer.SIZE;
      most = Math.max(most, flow | Integer.toUnsignedLong(~source));
      raise(largest, source, flow | Integer.toUnsignedLong(~state));
    }
    raise(largest, state, most);
  }

  private static void raise(AtomicLongArray largest, int state, long key) {
    for (long held = largest.getPlain(state); key > held; held = largest.get(state)) {
      largest.compareAndSet(state, held, key);
    }
  }

  private static int partner(long key) {
    return ~(int) key;
  }

  /**
   * Pairwise aggregation: pairs each state with an ungrouped one that has a strong flow into it, or
   * else adds it to the group of the state with the largest such flow.
   */
  static Partition pairs(Generator chain, double[] x) {
    int[] groupOf = new int[chain.size()];
    Arrays.fill(groupOf, NONE);
    int groups = 0;
    for (int state = 0; state < groupOf.length; state++) {
      if (groupOf[state] != NONE) {
        continue;
      }
      Generator.Columns columns = chain.columns(state);
      int main = NONE;
      int free = NONE;
      double mainFlow = -1;
      double freeFlow = -1;
      for (int entry = columns.begin(state); entry < columns.end(state); entry++) {
        int source = columns.source(entry);
        double flow = x[source] * columns.rate(entry);
        if (flow > mainFlow) {
          mainFlow = flow;
          main = source;
        }
        if (flow > freeFlow && groupOf[source] == NONE) {
          freeFlow = flow;
          free = source;
        }
      }
      if (freeFlow >= STRONG * mainFlow) {
        groupOf[free] = groups;
        groupOf[state] = groups++;
      } else {
        groupOf[state] = groupOf[main];
      }
    }
    return new Partition(groupOf, groups);
  }
}
