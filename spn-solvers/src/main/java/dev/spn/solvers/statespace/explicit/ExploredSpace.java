package dev.spn.solvers.statespace.explicit;

import dev.spn.api.net.Net;
import dev.spn.api.statespace.StateCounts;
import dev.spn.api.statespace.StateSpace;
import dev.spn.solvers.statespace.firing.PackedNet;
import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.marking.MarkingLayout;
import dev.spn.solvers.statespace.marking.MarkingTable;
import dev.spn.solvers.statespace.successor.Expander;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The markings that were found. Edges are not stored: the firing rule gives them again on demand.
 */
public final class ExploredSpace implements StateSpace {
  public final PackedNet packedNet;
  public final MarkingTable table;
  private final double[] initial;
  private final StateCounts counts;
  private @Nullable Expander expander;

  /** The initial states are the first ones, with these probabilities. */
  ExploredSpace(PackedNet packedNet, MarkingTable table, double[] initial, StateCounts counts) {
    this.packedNet = packedNet;
    this.table = table;
    this.initial = initial;
    this.counts = counts;
  }

  /** The same markings, as those of a net with other rates and weights. */
  public ExploredSpace with(PackedNet other, double[] otherInitial) {
    return new ExploredSpace(other, table, otherInitial, counts);
  }

  public int initialStates() {
    return initial.length;
  }

  @Override
  public Net net() {
    return packedNet.net;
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
    MarkingLayout layout = packedNet.layout;
    if (marking.length != layout.places()) {
      throw new IllegalArgumentException(
          "a marking has " + layout.places() + " places, not " + marking.length);
    }
    for (int place = 0; place < marking.length; place++) {
      if (!layout.fits(place, marking[place])) {
        return OptionalInt.empty();
      }
    }
    long[] packed = new long[layout.words];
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
    SuccessorList successors = expander.successors;
    successors.count = 0;
    expander.expand(table, Objects.checkIndex(state, size()), Expander.Observer.NONE);
    List<Edge> edges = new ArrayList<>();
    for (int i = 0; i < successors.count; i++) {
      edges.add(
          new Edge(
              net().transitions().get(successors.transitions[i]),
              table.find(successors.markings, i * successors.words),
              successors.probabilities[i]));
    }
    return List.copyOf(edges);
  }
}
