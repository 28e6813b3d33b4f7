package dev.spn.solvers.stationary;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.chain.Memory;
import dev.spn.solvers.chain.SparseGenerator;
import java.util.Arrays;

/**
 * The chain between the groups of a partition, with each state weighted by its share of its group.
 */
final class CoarseChain {
  /** Keeps the states that have underflowed connected to the rest. */
  static final double LEAST_PROBABILITY = 1e-290;

  /** A flow this small is made up by that floor, and says nothing. */
  private static final double LEAST_FLOW = 1e-270;

  private static final double NEGLIGIBLE = 1e-200;

  /** The probability of each group, for the next level to improve. */
  final double[] x;

  private final Partition partition;
  private final int[] members;
  private final int[] memberEnds;
  private final double[] mass;
  private final int[] ends;
  private final double[] exitRates;
  private final int[] entryOf;
  private int[] sources = new int[16];
  private double[] rates = new double[16];
  private boolean cutOff;

  CoarseChain(Partition partition) {
    this.partition = partition;
    int groups = partition.groups;
    x = new double[groups];
    mass = new double[groups];
    ends = new int[groups];
    exitRates = new double[groups];
    entryOf = new int[groups];
    members = new int[partition.groupOf.length];
    memberEnds = new int[groups + 1];
    for (int group : partition.groupOf) {
      memberEnds[group + 1]++;
    }
    for (int group = 1; group < groups; group++) {
      memberEnds[group] += memberEnds[group - 1];
    }
    for (int state = 0; state < members.length; state++) {
      members[memberEnds[partition.groupOf[state]]++] = state;
    }
  }

  /**
   * The coarse generator for the fine distribution as it is now. It is valid until the next call.
   */
  Generator restrict(Generator fine, double[] fineX) {
    Arrays.fill(mass, 0);
    for (int state = 0; state < fineX.length; state++) {
      mass[partition.groupOf[state]] += fineX[state];
    }
    Arrays.fill(entryOf, -1);
    int entries = 0;
    int member = 0;
    for (int group = 0; group < x.length; group++) {
      int first = entries;
      for (; member < memberEnds[group]; member++) {
        entries = addInflows(fine.columns(members[member]), members[member], fineX, first, entries);
      }
      ends[group] = entries;
    }
    Arrays.fill(exitRates, 0);
    for (int entry = 0; entry < entries; entry++) {
      rates[entry] = Math.max(rates[entry] / mass[sources[entry]], LEAST_PROBABILITY);
      exitRates[sources[entry]] += rates[entry];
    }
    int relevant = 0;
    boolean isolated = false;
    for (int group = 0; group < x.length; group++) {
      if (mass[group] > NEGLIGIBLE) {
        relevant++;
        isolated |= mass[group] * exitRates[group] < LEAST_FLOW;
      }
    }
    cutOff = isolated && relevant > 1;
    System.arraycopy(mass, 0, x, 0, x.length);
    return SparseGenerator.ofColumns(ends, sources, rates, exitRates);
  }

  /** Whether only states that have underflowed lead from one group that matters to another. */
  boolean isCutOff() {
    return cutOff;
  }

  private int addInflows(
      Generator.Columns columns, int state, double[] fineX, int firstOfColumn, int entries) {
    int[] groupOf = partition.groupOf;
    int count = entries;
    for (int entry = columns.begin(state), end = columns.end(state); entry < end; entry++) {
      int source = columns.source(entry);
      int group = groupOf[source];
      if (group != groupOf[state]) {
        if (entryOf[group] < firstOfColumn) {
          if (count == sources.length) {
            grow();
          }
          entryOf[group] = count;
          sources[count] = group;
          rates[count++] = 0;
        }
        rates[entryOf[group]] += fineX[source] * columns.rate(entry);
      }
    }
    return count;
  }

  private void grow() {
    int length = (int) Math.min(Integer.MAX_VALUE - 8, sources.length * 3L / 2);
    Memory.require(12.0 * length, "aggregating the chain", AnalysisException.Reason.METHOD_FAILED);
    sources = Arrays.copyOf(sources, length);
    rates = Arrays.copyOf(rates, length);
  }

  /** Scales the states of each group to the probability that the group now has. */
  void prolong(double[] fineX) {
    for (int state = 0; state < fineX.length; state++) {
      int group = partition.groupOf[state];
      fineX[state] = fineX[state] / mass[group] * x[group];
    }
  }
}
