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
import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.generator.GeneratorRows;
import dev.spn.solvers.statespace.marking.MarkingLayout;
import dev.spn.solvers.statespace.successor.Expander;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The edges of a state space, in the order that the firing rule gives them, each with its place in
 * the generator. With it, a net of the same {@link StructuralSignature} gets its chain with no
 * search, and with the very numbers that a search would give.
 */
public final class EdgeTable {
  static final double BYTES_AN_EDGE = 40;

  public static final int LOOP = -1;
  private static final int CHECK_EVERY = 1 << 12;

  public final ExploredSpace space;

  /** For each state, the end of its edges. */
  public final int[] ends;

  public final int[] targets;

  public final int[] transitions;
  public final double[] probabilities;

  /** For each edge, its place in the columns of the generator. */
  public final int[] entries;

  public final int[] columnStarts;
  public final int[] sources;
  private final String weights;

  public EdgeTable(ExploredSpace space, Cancellation cancellation) {
    this.space = space;
    weights = StructuralSignature.ofWeights(space.net());
    ends = new int[space.size()];
    IntStream.Builder allTargets = IntStream.builder();
    IntStream.Builder allTransitions = IntStream.builder();
    DoubleStream.Builder allProbabilities = DoubleStream.builder();
    Expander expander = new Expander(space.packedNet, cancellation);
    SuccessorList successors = expander.successors;
    for (int state = 0; state < ends.length; state++) {
      check(state, cancellation);
      successors.count = 0;
      expander.expand(space.table, state, Expander.Observer.NONE);
      for (int i = 0; i < successors.count; i++) {
        allTargets.add(space.table.find(successors.markings, i * successors.words));
        allTransitions.add(successors.transitions[i]);
        allProbabilities.add(successors.probabilities[i]);
      }
      ends[state] = Math.addExact(begin(state), successors.count);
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
    return edges < Integer.MAX_VALUE - 8 && Memory.hasRoomFor(BYTES_AN_EDGE * edges);
  }

  public int begin(int state) {
    return state == 0 ? 0 : ends[state - 1];
  }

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
        entries[edge] = targets[edge] == state ? LOOP : columnStarts[targets[edge] + 1]++;
        if (entries[edge] != LOOP) {
          sourceOf[entries[edge]] = state;
        }
      }
    }
    return sourceOf;
  }

  /** The chain of a net of the same structure, unless a rate or a weight of 0 changes its edges. */
  public Optional<ExploredCtmc> chainOf(CompiledNet compiled, Cancellation cancellation) {
    PackedNet net = new PackedNet(compiled, space.packedNet.layout);
    Expander expander = new Expander(net, cancellation);
    double[] rates = new double[targets.length];
    try {
      expander.start(Expander.Observer.NONE);
      double[] initial = expander.initialProbabilities();
      boolean same = initial.length == space.initialStates();
      for (int i = 0; same && i < initial.length; i++) {
        same = numberOf(expander.successors, i) == i;
      }
      same =
          same
              && (weights.equals(StructuralSignature.ofWeights(net.net))
                  ? rateTimedFirings(compiled, rates, cancellation)
                  : rateAllFirings(expander, rates, cancellation));
      return same
          ? Optional.of(new ExploredCtmc(space.with(net, initial), generator(rates), cancellation))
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
        if (entries[edge] != LOOP) {
          byEntry[entries[edge]] = GeneratorRows.stored(rates[edge]);
          exitRate += GeneratorRows.stored(rates[edge]);
        }
      }
      exitRates[state] = GeneratorRows.finite(exitRate);
    }
    return SparseGenerator.ofColumns(columnStarts, sources, byEntry, exitRates);
  }

  private boolean rateTimedFirings(
      CompiledNet compiled, double[] rates, Cancellation cancellation) {
    FiringRule rule = compiled.newRule();
    int[] marking = new int[space.packedNet.layout.places()];
    int[] enabled = new int[compiled.net().transitions().size()];
    double[] intensities = new double[enabled.length];
    for (int state = 0; state < ends.length; state++) {
      check(state, cancellation);
      space.packedNet.layout.unpack(space.table.page(state), space.table.offset(state), marking);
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

  private boolean rateAllFirings(Expander expander, double[] rates, Cancellation cancellation) {
    SuccessorList successors = expander.successors;
    for (int state = 0; state < ends.length; state++) {
      check(state, cancellation);
      successors.count = 0;
      expander.expand(space.table, state, Expander.Observer.NONE);
      if (successors.count != ends[state] - begin(state)) {
        return false;
      }
      for (int i = 0, edge = begin(state); i < successors.count; i++, edge++) {
        if (successors.transitions[i] != transitions[edge]
            || numberOf(successors, i) != targets[edge]) {
          return false;
        }
        rates[edge] = successors.rates[i] * successors.probabilities[i];
      }
    }
    return true;
  }

  private int numberOf(SuccessorList successors, int index) {
    return space.table.find(successors.markings, index * successors.words);
  }

  public static void check(int state, Cancellation cancellation) {
    if (state % CHECK_EVERY == 0) {
      cancellation.check();
    }
  }
}
