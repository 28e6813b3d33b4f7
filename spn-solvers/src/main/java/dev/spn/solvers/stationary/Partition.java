package dev.spn.solvers.stationary;

import dev.spn.api.statespace.Generator;
import java.util.Arrays;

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
   */
  static Partition basins(Generator chain, double[] x) {
    int size = chain.size();
    double[] largest = new double[size];
    int[] partner = new int[size];
    Arrays.fill(largest, -1);
    for (int state = 0; state < size; state++) {
      offerInflows(chain.columns(state), state, x, largest, partner);
    }
    int[] groupOf = new int[size];
    Arrays.fill(groupOf, NONE);
    int groups = 0;
    for (int state = 0; state < size; state++) {
      // Follow the partners to a known group, or round a loop, which starts a new one.
      int end = state;
      while (groupOf[end] == NONE) {
        groupOf[end] = groups;
        end = partner[end];
      }
      int group = groupOf[end];
      for (int member = state; group != groups && member != end; member = partner[member]) {
        groupOf[member] = group;
      }
      groups += group == groups ? 1 : 0;
    }
    return new Partition(groupOf, groups);
  }

  private static void offerInflows(
      Generator.Columns columns, int state, double[] x, double[] largest, int[] partner) {
    for (int entry = columns.begin(state), end = columns.end(state); entry < end; entry++) {
      int source = columns.source(entry);
      double flow = x[source] * columns.rate(entry);
      if (flow > largest[state]) {
        largest[state] = flow;
        partner[state] = source;
      }
      if (flow > largest[source]) {
        largest[source] = flow;
        partner[source] = state;
      }
    }
  }

  /**
   * Pairs each state with a free one that feeds it strongly, or else adds it to its main source's
   * group.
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
