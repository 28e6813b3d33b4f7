package dev.spn.solvers.statespace.explicit;

import dev.spn.api.net.Net;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.statespace.StateCounts;
import dev.spn.api.statespace.StateSpace;
import dev.spn.solvers.statespace.firing.PackedNet;
import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.marking.MarkingLayout;
import dev.spn.solvers.statespace.marking.MarkingTable;
import dev.spn.solvers.statespace.successor.Expander;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The tangible markings that a search found. Edges are not stored: the firing rule gives them again
 * on demand.
 */
public final class ExploredSpace implements StateSpace {
  private final PackedNet packedNet;
  private final MarkingTable table;
  private final double[] initial;
  private final StateCounts counts;
  private @Nullable Expander expander;

  /** The array holds the initial probabilities of the first states; those of the others are 0. */
  ExploredSpace(PackedNet packedNet, MarkingTable table, double[] initial, StateCounts counts) {
    this.packedNet = packedNet;
    this.table = table;
    this.initial = initial;
    this.counts = counts;
  }

  /**
   * Packs the states of any builder, under that builder's numbers. For a state space of this class
   * there is nothing to do. Any other is explored again, which finds a layout that holds the
   * vanishing markings too, and verifies the states.
   *
   * @throws AnalysisException if the states are not the net's reachable tangible markings
   */
  public static ExploredSpace of(StateSpace states, Context context) {
    if (states instanceof ExploredSpace packed) {
      return packed;
    }
    CompiledNet compiled = context.service(NetCompiler.class).compile(states.net());
    return new BreadthFirstSearch(compiled, context, BreadthFirstSearch.Purpose.MARKINGS)
        .explore()
        .numberedAs(states);
  }

  private ExploredSpace numberedAs(StateSpace other) {
    if (other.size() != size()) {
      throw otherMarkings();
    }
    MarkingTable renumbered = new MarkingTable(packedNet.layout());
    double[] probabilities = new double[size()];
    int initialEnd = 0;
    for (int state = 0; state < size(); state++) {
      int own = find(other.marking(state)).orElseThrow(ExploredSpace::otherMarkings);
      if (renumbered.add(table.page(own), table.offset(own)) != state) {
        throw otherMarkings();
      }
      probabilities[state] = initialProbability(own);
      initialEnd = probabilities[state] > 0 ? state + 1 : initialEnd;
    }
    return new ExploredSpace(
        packedNet, renumbered, Arrays.copyOf(probabilities, initialEnd), counts);
  }

  private static AnalysisException otherMarkings() {
    return new AnalysisException(
        AnalysisException.Reason.UNSUPPORTED,
        "the states that the StateSpaceBuilder gives are not the reachable tangible markings of the"
            + " net",
        "use a builder that lists each of them once, such as spn's own");
  }

  /**
   * The same markings, for a net with other rates and weights and so other initial probabilities.
   */
  public ExploredSpace with(PackedNet other, double[] otherInitial) {
    return new ExploredSpace(other, table, otherInitial, counts);
  }

  /** The net, in the layout of the {@link #table}. */
  public PackedNet packedNet() {
    return packedNet;
  }

  /** The packed markings, by state. */
  public MarkingTable table() {
    return table;
  }

  /** One past the last state in which the net can start. A search numbers those states first. */
  public int initialEnd() {
    return initial.length;
  }

  @Override
  public Net net() {
    return packedNet.net();
  }

  @Override
  public int size() {
    return table.size();
  }

  @Override
  public StateCounts counts() {
    return counts;
  }

  @Override
  public int[] marking(int state) {
    return table.marking(Objects.checkIndex(state, size()));
  }

  @Override
  public OptionalInt find(int[] marking) {
    MarkingLayout layout = packedNet.layout();
    if (marking.length != layout.places()) {
      throw new IllegalArgumentException(
          "a marking has " + layout.places() + " places, not " + marking.length);
    }
    for (int place = 0; place < marking.length; place++) {
      if (!layout.fits(place, marking[place])) {
        return OptionalInt.empty();
      }
    }
    long[] packed = new long[layout.words()];
    layout.pack(marking, packed, 0);
    int state = table.find(packed, 0);
    return state == MarkingTable.ABSENT ? OptionalInt.empty() : OptionalInt.of(state);
  }

  @Override
  public double initialProbability(int state) {
    return Objects.checkIndex(state, size()) < initial.length ? initial[state] : 0;
  }

  @Override
  public synchronized List<Edge> edges(int state) {
    if (expander == null) {
      expander = new Expander(packedNet, () -> {});
    }
    SuccessorList successors = expander.successors();
    successors.clear();
    expander.expand(table, Objects.checkIndex(state, size()), Expander.Observer.NONE);
    List<Edge> edges = new ArrayList<>();
    for (int i = 0; i < successors.size(); i++) {
      edges.add(
          new Edge(
              net().transitions().get(successors.transition(i)),
              table.find(successors.markings(), successors.offset(i)),
              successors.probability(i)));
    }
    return List.copyOf(edges);
  }
}
