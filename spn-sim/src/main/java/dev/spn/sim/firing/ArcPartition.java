package dev.spn.sim.firing;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.sim.expression.ExpressionGraphBuilder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sorts a transition's arcs into the tables of its {@link TransitionRule}. */
final class ArcPartition {
  final IntStream.Builder inputs = IntStream.builder();
  final IntStream.Builder ceilings = IntStream.builder();
  final IntStream.Builder blockingCeilings = IntStream.builder();
  final IntStream.Builder changes = IntStream.builder();

  private final Transition transition;
  private final ExpressionGraphBuilder graph;
  private final List<VaryingArcs.Flow> flows = new ArrayList<>();
  private final List<VaryingArcs.Inhibitor> inhibitors = new ArrayList<>();

  ArcPartition(Transition transition, ExpressionGraphBuilder graph) {
    this.transition = transition;
    this.graph = graph;
    int zero = graph.add(new Expression.Constant(0));
    Map<Place, int[]> weights = new LinkedHashMap<>();
    for (Arc arc : transition.inputs()) {
      weights.put(arc.place(), new int[] {graph.add(arc.weight()), zero});
    }
    for (Arc arc : transition.outputs()) {
      weights.computeIfAbsent(arc.place(), place -> new int[] {zero, zero})[1] =
          graph.add(arc.weight());
    }
    weights.forEach((place, pair) -> addFlow(place, pair[0], pair[1]));
    for (Arc arc : transition.inhibitors()) {
      int threshold = graph.add(arc.weight());
      if (isFixed(threshold)) {
        ceilings.add(arc.place().index()).add(tokens(threshold) - 1);
      } else {
        inhibitors.add(new VaryingArcs.Inhibitor(arc.place().index(), threshold));
      }
    }
  }

  boolean canBeBlocked() {
    return waitsForRoom()
        && transition.outputs().stream().anyMatch(arc -> arc.place().capacity().isPresent());
  }

  @Nullable VaryingArcs varying() {
    return flows.isEmpty() && inhibitors.isEmpty()
        ? null
        : new VaryingArcs(flows, inhibitors, waitsForRoom());
  }

  private boolean waitsForRoom() {
    return transition.blocksAfter() && !transition.isImmediate();
  }

  private void addFlow(Place place, int taken, int given) {
    OptionalInt capacity = place.capacityTokens();
    int index = place.index();
    if (isFixed(taken) && tokens(taken) > 0) {
      inputs.add(index).add(tokens(taken));
    }
    if (!isFixed(taken) || !isFixed(given)) {
      flows.add(
          new VaryingArcs.Flow(
              index, taken, given, capacity.isPresent() ? capacity.getAsInt() : Long.MAX_VALUE));
      return;
    }
    int change = tokens(given) - tokens(taken);
    if (change != 0) {
      changes.add(index).add(change);
    }
    if (change > 0 && capacity.isPresent()) {
      (waitsForRoom() ? blockingCeilings : ceilings)
          .add(index)
          .add(Math.max(-1, capacity.getAsInt() - change));
    }
  }

  private boolean isFixed(int register) {
    return graph.constantValue(register).isPresent();
  }

  private int tokens(int register) {
    return (int) Math.round(graph.constantValue(register).orElseThrow());
  }
}
