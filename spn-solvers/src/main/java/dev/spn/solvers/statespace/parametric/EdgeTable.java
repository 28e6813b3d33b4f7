package dev.spn.solvers.statespace.parametric;

import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.FiringRule;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.runtime.Memory;
import dev.spn.solvers.statespace.explicit.ExploredCtmc;
import dev.spn.solvers.statespace.explicit.ExploredSpace;
import dev.spn.solvers.statespace.firing.PackedNet;
import dev.spn.solvers.statespace.firing.RateRange;
import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.marking.MarkingLayout;
import dev.spn.solvers.statespace.successor.Expander;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The edges of a state space in the order that the firing rule gives them, each with its entry in
 * the generator. With it, a net of the same {@link StructuralSignature} gets its chain without a
 * search, and with exactly the digits that a search would give.
 */
public final class EdgeTable {
  /** The entry of an edge that returns to its own state, which the generator leaves out. */
  public static final int SELF_LOOP = -1;

  static final double BYTES_PER_EDGE = 40;
  private static final int CHECK_EVERY = 1 << 12;

  private final ExploredSpace space;

  /** The states in which the net can start, in the order that {@link Expander#start} lists them. */
  private final int[] startStates;

  private final int[] ends;
  private final int[] targets;
  private final int[] transitions;
  private final double[] probabilities;
  private final int[] entries;
  private final int[] columnStarts;
  private final int[] sources;

  /** A net with the same signature of weights has the same {@link #probabilities}. */
  private final String weights;

  /** Lists the edges by expanding every state once more. */
  public EdgeTable(ExploredSpace space, Cancellation cancellation) {
    this.space = space;
    weights = StructuralSignature.ofWeights(space.net());
    ends = new int[space.size()];
    IntStream.Builder allTargets = IntStream.builder();
    IntStream.Builder allTransitions = IntStream.builder();
    DoubleStream.Builder allProbabilities = DoubleStream.builder();
    Expander expander = new Expander(space.packedNet(), cancellation);
    SuccessorList successors = expander.successors();
    expander.start(Expander.Observer.NONE);
    startStates = statesOf(successors);
    for (int state = 0; state < ends.length; state++) {
      checkNowAndThen(state, cancellation);
      successors.clear();
      expander.expand(space.table(), state, Expander.Observer.NONE);
      for (int i = 0; i < successors.size(); i++) {
        allTargets.add(numberOf(successors, i));
        allTransitions.add(successors.transition(i));
        allProbabilities.add(successors.probability(i));
      }
      ends[state] = Math.addExact(begin(state), successors.size());
    }
    targets = allTargets.build().toArray();
    transitions = allTransitions.build().toArray();
    probabilities = allProbabilities.build().toArray();
    entries = new int[targets.length];
    columnStarts = new int[ends.length + 1];
    sources = placeInColumns();
  }

  /** Whether the table of a chain fits in arrays and in the memory. */
  public static boolean fits(Ctmc chain) {
    double edges = (double) chain.generator().entries() + (double) chain.states().counts().edges();
    return edges < Integer.MAX_VALUE - 8 && Memory.hasRoomFor(BYTES_PER_EDGE * edges);
  }

  /** A state's first edge. */
  public int begin(int state) {
    return state == 0 ? 0 : ends[state - 1];
  }

  /** One past a state's last edge. */
  public int end(int state) {
    return ends[state];
  }

  /** The states. */
  public ExploredSpace space() {
    return space;
  }

  /** The number of edges. */
  public int size() {
    return targets.length;
  }

  /** The state to which an edge leads. */
  public int target(int edge) {
    return targets[edge];
  }

  /** An edge's timed transition. The edges of one firing are consecutive. */
  public int transition(int edge) {
    return transitions[edge];
  }

  /** The probability that the immediate firings after that transition end in the edge's target. */
  public double probability(int edge) {
    return probabilities[edge];
  }

  /** An edge's entry in the columns of the generator, or {@link #SELF_LOOP}. */
  public int entry(int edge) {
    return entries[edge];
  }

  /** The number of entries. */
  public int entryCount() {
    return sources.length;
  }

  /** The first entry of a state's column. Within a column, the sources ascend. */
  public int columnStart(int state) {
    return columnStarts[state];
  }

  /** The state from which an entry's rate comes. */
  public int source(int entry) {
    return sources[entry];
  }

  /**
   * Turns a value for each marking that {@link Expander#start} lists into a value for each state up
   * to the last initial one.
   */
  public double[] byInitialState(double[] byStartMarking) {
    double[] byState = new double[space.initialEnd()];
    for (int i = 0; i < byStartMarking.length; i++) {
      byState[startStates[i]] = byStartMarking[i];
    }
    return byState;
  }

  /** Sorts the edges into columns by counting, and returns the source of each entry. */
  private int[] placeInColumns() {
    int count = 0;
    for (int state = 0; state < ends.length; state++) {
      for (int edge = begin(state); edge < ends[state]; edge++) {
        columnStarts[targets[edge] + 1] += targets[edge] == state ? 0 : 1;
      }
    }
    for (int state = 0; state < ends.length; state++) {
      int length = columnStarts[state + 1];
      columnStarts[state + 1] = count;
      count += length;
    }
    int[] sourceOf = new int[count];
    for (int state = 0; state < ends.length; state++) {
      for (int edge = begin(state); edge < ends[state]; edge++) {
        entries[edge] = targets[edge] == state ? SELF_LOOP : columnStarts[targets[edge] + 1]++;
        if (entries[edge] != SELF_LOOP) {
          sourceOf[entries[edge]] = state;
        }
      }
    }
    return sourceOf;
  }

  /**
   * The chain of a net of the same signature; empty if a rate or a weight that is 0 in only one of
   * the two nets gives it other edges.
   */
  public Optional<ExploredCtmc> chainOf(CompiledNet compiled, Cancellation cancellation) {
    PackedNet net = new PackedNet(compiled, space.packedNet().layout());
    Expander expander = new Expander(net, cancellation);
    double[] rates = new double[targets.length];
    try {
      expander.start(Expander.Observer.NONE);
      double[] initial = expander.initialProbabilities();
      boolean same =
          Arrays.equals(statesOf(expander.successors()), startStates)
              && (weights.equals(StructuralSignature.ofWeights(net.net()))
                  ? rateTimedFirings(compiled, rates, cancellation)
                  : rateAllFirings(expander, rates, cancellation));
      return same
          ? Optional.of(
              new ExploredCtmc(
                  space.with(net, byInitialState(initial)), generator(rates), cancellation))
          : Optional.empty();
    } catch (MarkingLayout.Overflow newMarking) {
      return Optional.empty();
    }
  }

  /** The generator with these rates on the edges. */
  private Generator generator(double[] rates) {
    double[] byEntry = new double[sources.length];
    double[] exitRates = new double[ends.length];
    for (int state = 0, edge = 0; state < ends.length; state++) {
      double exitRate = 0;
      for (; edge < ends[state]; edge++) {
        if (entries[edge] != SELF_LOOP) {
          byEntry[entries[edge]] = RateRange.positive(rates[edge]);
          exitRate += RateRange.positive(rates[edge]);
        }
      }
      exitRates[state] = RateRange.requireFinite(exitRate);
    }
    return SparseGenerator.ofColumns(columnStarts, sources, byEntry, exitRates);
  }

  /**
   * Writes the edges' rates where the weights are unchanged, so that no vanishing marking is
   * visited. False if the enabled transitions differ.
   */
  private boolean rateTimedFirings(
      CompiledNet compiled, double[] rates, Cancellation cancellation) {
    FiringRule rule = compiled.newRule();
    int[] marking = new int[space.packedNet().layout().places()];
    int[] enabled = new int[compiled.net().transitions().size()];
    double[] intensities = new double[enabled.length];
    for (int state = 0; state < ends.length; state++) {
      checkNowAndThen(state, cancellation);
      space.table().unpack(state, marking);
      if (!rateState(
          state, rule.timed(marking, enabled, intensities), enabled, intensities, rates)) {
        return false;
      }
    }
    return true;
  }

  private boolean rateState(
      int state, int count, int[] enabled, double[] intensities, double[] rates) {
    int edge = begin(state);
    for (int i = 0; i < count; i++) {
      int first = edge;
      for (; edge < ends[state] && transitions[edge] == enabled[i]; edge++) {
        rates[edge] = intensities[i] * probabilities[edge];
      }
      if (edge == first) {
        return false;
      }
    }
    return edge == ends[state];
  }

  /** Writes the edges' rates by expanding every state. False if the edges differ. */
  private boolean rateAllFirings(Expander expander, double[] rates, Cancellation cancellation) {
    SuccessorList successors = expander.successors();
    for (int state = 0; state < ends.length; state++) {
      checkNowAndThen(state, cancellation);
      successors.clear();
      expander.expand(space.table(), state, Expander.Observer.NONE);
      if (successors.size() != ends[state] - begin(state)) {
        return false;
      }
      for (int i = 0, edge = begin(state); i < successors.size(); i++, edge++) {
        if (successors.transition(i) != transitions[edge]
            || numberOf(successors, i) != targets[edge]) {
          return false;
        }
        rates[edge] = successors.rate(i) * successors.probability(i);
      }
    }
    return true;
  }

  private int[] statesOf(SuccessorList successors) {
    return IntStream.range(0, successors.size()).map(i -> numberOf(successors, i)).toArray();
  }

  private int numberOf(SuccessorList successors, int index) {
    return space.table().find(successors.markings(), successors.offset(index));
  }

  private static void checkNowAndThen(int state, Cancellation cancellation) {
    if (state % CHECK_EVERY == 0) {
      cancellation.check();
    }
  }
}
