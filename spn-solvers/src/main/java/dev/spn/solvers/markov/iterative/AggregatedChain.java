package dev.spn.solvers.markov.iterative;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.runtime.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The chain between the groups of a partition, with each state weighted by its share of its group.
 */
final class AggregatedChain {
  /** Keeps the states that have underflowed connected to the rest. */
  static final double LEAST_PROBABILITY = 1e-290;

  /** A flow this small is made up by that floor, and says nothing. */
  private static final double LEAST_FLOW = 1e-270;

  private static final double NEGLIGIBLE = 1e-200;

  private static final int MEMBERS_A_TASK = 1 << 14;

  /** The probability of each group, for the next level to improve. */
  final double[] x;

  private final Partition partition;
  private final int[] members;
  private final int[] memberEnds;
  private final double[] mass;
  private final double[] exitRates;
  private final Workers workers;

  /** Runs of groups with enough members for a task. */
  private final List<Run> runs = new ArrayList<>();

  private final int[] starts;
  private int[] sources = new int[0];
  private double[] rates = new double[0];
  private final Gatherer[] gatherers;
  private boolean cutOff;

  AggregatedChain(Partition partition, Workers workers) {
    this.partition = partition;
    this.workers = workers;
    int groups = partition.groups;
    x = new double[groups];
    mass = new double[groups];
    exitRates = new double[groups];
    starts = new int[groups + 1];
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
    for (int first = 0, group = 0; group < groups; group++) {
      if (group == groups - 1 || memberEnds[group] - firstMember(first) >= MEMBERS_A_TASK) {
        runs.add(new Run(first, group + 1));
        first = group + 1;
      }
    }
    gatherers = new Gatherer[Math.min(workers.count(), runs.size())];
    Arrays.setAll(gatherers, lane -> new Gatherer());
  }

  private int firstMember(int group) {
    return group == 0 ? 0 : memberEnds[group - 1];
  }

  /**
   * The coarse generator for the fine distribution as it is now. It is valid until the next call.
   */
  Generator restrict(Generator fine, double[] fineX) {
    Arrays.fill(mass, 0);
    for (int state = 0; state < fineX.length; state++) {
      mass[partition.groupOf[state]] += fineX[state];
    }
    AtomicInteger next = new AtomicInteger();
    workers.run(
        gatherers.length,
        lane -> {
          for (int i = next.getAndIncrement(); i < runs.size(); i = next.getAndIncrement()) {
            gatherers[lane].gather(runs.get(i), fine, fineX);
          }
        });
    if (sources.length == 0) {
      join();
    }
    Arrays.fill(exitRates, 0);
    for (int entry = 0; entry < sources.length; entry++) {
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
    return SparseGenerator.ofColumns(starts, sources, rates, exitRates);
  }

  /** The first restriction shows which entries there are. Later ones write straight into them. */
  private void join() {
    long total = runs.stream().mapToLong(run -> run.groups.length).sum();
    requireRoom(total);
    sources = new int[Math.toIntExact(total)];
    rates = new double[sources.length];
    for (Run run : runs) {
      int start = starts[run.first];
      System.arraycopy(run.groups, 0, sources, start, run.groups.length);
      System.arraycopy(run.flows, 0, rates, start, run.flows.length);
      for (int group = run.first; group < run.end; group++) {
        starts[group + 1] += start;
      }
      run.groups = new int[0];
      run.flows = new double[0];
    }
  }

  private static void requireRoom(long entries) {
    Memory.require(12.0 * entries, "aggregating the chain", AnalysisException.Reason.METHOD_FAILED);
  }

  /** Whether only states that have underflowed lead from one group that matters to another. */
  boolean isCutOff() {
    return cutOff;
  }

  /** Consecutive groups, with their entries until those are joined. */
  private static final class Run {
    final int first;
    final int end;
    int[] groups = new int[0];
    double[] flows = new double[0];

    Run(int first, int end) {
      this.first = first;
      this.end = end;
    }
  }

  /** What one thread adds up the flows between groups with. */
  private final class Gatherer {
    /** For each group, its entry in the column at hand. What it holds is checked, not cleared. */
    private final int[] entryOf = new int[x.length];

    private int[] groups = new int[16];
    private double[] flows = new double[16];
    private int count;

    void gather(Run run, Generator fine, double[] fineX) {
      boolean isFirst = sources.length == 0;
      count = 0;
      for (int group = run.first; group < run.end; group++) {
        int firstOfColumn = count;
        for (int member = firstMember(group); member < memberEnds[group]; member++) {
          addInflows(fine.columns(members[member]), members[member], fineX, firstOfColumn);
        }
        if (isFirst) {
          starts[group + 1] = count;
        }
      }
      if (isFirst) {
        requireRoom(count);
        run.groups = Arrays.copyOf(groups, count);
        run.flows = Arrays.copyOf(flows, count);
      } else {
        System.arraycopy(flows, 0, rates, starts[run.first], count);
      }
    }

    private void addInflows(
        Generator.Columns columns, int state, double[] fineX, int firstOfColumn) {
      int[] groupOf = partition.groupOf;
      for (int entry = columns.begin(state), end = columns.end(state); entry != end; entry++) {
        int source = columns.source(entry);
        int group = groupOf[source];
        if (group != groupOf[state]) {
          int at = entryOf[group];
          at = at >= firstOfColumn && at < count && groups[at] == group ? at : append(group);
          flows[at] += fineX[source] * columns.rate(entry);
        }
      }
    }

    private int append(int group) {
      if (count == groups.length) {
        requireRoom(2L * count);
        groups = Arrays.copyOf(groups, Math.multiplyExact(2, count));
        flows = Arrays.copyOf(flows, groups.length);
      }
      entryOf[group] = count;
      groups[count] = group;
      flows[count] = 0;
      return count++;
    }
  }

  /** Scales the states of each group to the probability that the group now has. */
  void prolong(double[] fineX) {
    for (int state = 0; state < fineX.length; state++) {
      int group = partition.groupOf[state];
      fineX[state] = fineX[state] / mass[group] * x[group];
    }
  }
}
