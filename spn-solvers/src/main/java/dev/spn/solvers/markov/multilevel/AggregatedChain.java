package dev.spn.solvers.markov.multilevel;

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
 * The chain between the groups of a partition. The rate from one group to another is the flow
 * between them over the probability of the first, so it follows the distribution within each group.
 */
final class AggregatedChain {

  /** The floor of probabilities and rates, which keeps states that have underflowed connected. */
  static final double MIN_PROBABILITY = 1e-290;

  /** A flow this small may come from that floor alone. */
  private static final double MIN_FLOW = 1e-270;

  /** A group that is less likely than this may be disconnected with no harm. */
  private static final double NEGLIGIBLE = 1e-200;

  private static final int MEMBERS_PER_TASK = 1 << 14;

  /** The probability of each group, for the next level to improve. */
  final double[] x;

  private final Partition partition;

  /** The states in the order of their groups, and for each group the end of its states. */
  private final int[] members;

  private final int[] memberEnds;

  /** The probability of each group when it was aggregated. */
  private final double[] mass;

  private final double[] exitRates;
  private final Workers workers;

  /** The tasks for the threads. */
  private final List<GroupRange> ranges = new ArrayList<>();

  private final int[] starts;
  private int[] sources = new int[0];
  private double[] rates = new double[0];
  private final List<FlowAccumulator> accumulators = new ArrayList<>();
  private boolean disconnected;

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
      if (group == groups - 1 || memberEnds[group] - firstMember(first) >= MEMBERS_PER_TASK) {
        ranges.add(new GroupRange(first, group + 1));
        first = group + 1;
      }
    }
  }

  private int firstMember(int group) {
    return group == 0 ? 0 : memberEnds[group - 1];
  }

  /** The aggregated generator for this distribution. It is valid until the next call. */
  Generator aggregate(Generator fine, double[] fineX) {
    Arrays.fill(mass, 0);
    for (int state = 0; state < fineX.length; state++) {
      mass[partition.groupOf[state]] += fineX[state];
    }
    while (accumulators.size() < Math.min(workers.count(), ranges.size())) {
      accumulators.add(new FlowAccumulator());
    }
    AtomicInteger next = new AtomicInteger();
    workers.run(
        accumulators.size(),
        thread -> {
          for (int i = next.getAndIncrement(); i < ranges.size(); i = next.getAndIncrement()) {
            accumulators.get(thread).accumulate(ranges.get(i), fine, fineX);
          }
        });
    if (sources.length == 0) {
      joinRanges();
    }
    Arrays.fill(exitRates, 0);
    for (int entry = 0; entry < sources.length; entry++) {
      rates[entry] = Math.max(rates[entry] / mass[sources[entry]], MIN_PROBABILITY);
      exitRates[sources[entry]] += rates[entry];
    }
    int relevant = 0;
    boolean isolated = false;
    for (int group = 0; group < x.length; group++) {
      if (mass[group] > NEGLIGIBLE) {
        relevant++;
        isolated |= mass[group] * exitRates[group] < MIN_FLOW;
      }
    }
    disconnected = isolated && relevant > 1;
    System.arraycopy(mass, 0, x, 0, x.length);
    return SparseGenerator.ofColumns(starts, sources, rates, exitRates);
  }

  /** Joins the entries that the first aggregation found. Later ones write straight into them. */
  private void joinRanges() {
    long total = ranges.stream().mapToLong(range -> range.groups.length).sum();
    requireRoom(total);
    sources = new int[Math.toIntExact(total)];
    rates = new double[sources.length];
    for (GroupRange range : ranges) {
      int start = starts[range.first];
      System.arraycopy(range.groups, 0, sources, start, range.groups.length);
      System.arraycopy(range.flows, 0, rates, start, range.flows.length);
      for (int group = range.first; group < range.end; group++) {
        starts[group + 1] += start;
      }
      range.groups = new int[0];
      range.flows = new double[0];
    }
  }

  private static void requireRoom(long entries) {
    Memory.require(12.0 * entries, "aggregating the chain", AnalysisException.Reason.METHOD_FAILED);
  }

  /** Whether only states that have underflowed lead out of one of several likely groups. */
  boolean isDisconnectedByUnderflow() {
    return disconnected;
  }

  /** Consecutive groups, with their entries until those are joined. */
  private static final class GroupRange {
    final int first;
    final int end;
    int[] groups = new int[0];
    double[] flows = new double[0];

    GroupRange(int first, int end) {
      this.first = first;
      this.end = end;
    }
  }

  /** Adds up the flows between groups, a column at a time, for one thread. */
  private final class FlowAccumulator {
    private static final int NO_ENTRY = 0;

    /** The entry that takes the flows within a group, so that the inner loop need not skip them. */
    private static final int INNER = 1;

    private static final int FIRST_ENTRY = 2;

    /** For each group, its entry in the current column. */
    private final int[] entryOf = new int[x.length];

    private int[] groups = new int[16];
    private double[] flows = new double[16];
    private int count;

    void accumulate(GroupRange range, Generator fine, double[] fineX) {
      boolean isFirst = sources.length == 0;
      count = FIRST_ENTRY;
      for (int group = range.first; group < range.end; group++) {
        addColumn(group, fine, fineX);
        if (isFirst) {
          starts[group + 1] = count - FIRST_ENTRY;
        }
      }
      if (isFirst) {
        requireRoom(count);
        range.groups = Arrays.copyOfRange(groups, FIRST_ENTRY, count);
        range.flows = Arrays.copyOfRange(flows, FIRST_ENTRY, count);
      } else {
        System.arraycopy(flows, FIRST_ENTRY, rates, starts[range.first], count - FIRST_ENTRY);
      }
    }

    private void addColumn(int group, Generator fine, double[] fineX) {
      int firstOfColumn = count;
      entryOf[group] = INNER;
      for (int member = firstMember(group); member < memberEnds[group]; member++) {
        int state = members[member];
        Generator.Columns columns = fine.columns(state);
        int begin = columns.begin(state);
        int end = columns.end(state);
        if (end - begin > groups.length - count) {
          grow((long) count + end - begin);
        }
        addInflows(columns, begin, end, fineX);
      }
      entryOf[group] = NO_ENTRY;
      for (int entry = firstOfColumn; entry < count; entry++) {
        entryOf[groups[entry]] = NO_ENTRY;
      }
    }

    private void addInflows(Generator.Columns columns, int begin, int end, double[] fineX) {
      int[] groupOf = partition.groupOf;
      for (int entry = begin; entry != end; entry++) {
        int source = columns.source(entry);
        int group = groupOf[source];
        int at = entryOf[group];
        if (at == NO_ENTRY) {
          at = count++;
          entryOf[group] = at;
          groups[at] = group;
          flows[at] = 0;
        }
        flows[at] += fineX[source] * columns.rate(entry);
      }
    }

    private void grow(long entries) {
      requireRoom(2 * entries);
      groups = Arrays.copyOf(groups, Math.toIntExact(2 * entries));
      flows = Arrays.copyOf(flows, groups.length);
    }
  }

  /** Scales the states of each group to the probability that the group now has. */
  void disaggregate(double[] fineX) {
    for (int state = 0; state < fineX.length; state++) {
      int group = partition.groupOf[state];
      fineX[state] = fineX[state] / mass[group] * x[group];
    }
  }
}
