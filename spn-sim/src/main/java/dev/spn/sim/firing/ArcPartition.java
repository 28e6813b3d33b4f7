package dev.spn.sim.firing;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Incidence;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.sim.expression.ExpressionGraphBuilder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Separates a transition's arcs into the fixed ones, which become tables of its {@link
 * TransitionRule}, and the varying ones.
 */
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
    Set<Place> hasVaryingInhibitor = new HashSet<>();
    for (Arc arc : transition.inhibitors()) {
      int threshold = graph.add(arc.weight());
      if (!isFixed(threshold)) {
        inhibitors.add(new VaryingArcs.Inhibitor(arc.place().index(), threshold));
        hasVaryingInhibitor.add(arc.place());
      }
    }
    for (Incidence incidence : transition.incidences()) {
      addFlow(incidence);
      if (!hasVaryingInhibitor.contains(incidence.place())) {
        addCeiling(ceilings, incidence.place(), incidence.mostUninhibited());
      }
    }
  }

  boolean canBeBlocked() {
    return blocksAfter()
        && transition.outputs().stream().anyMatch(arc -> arc.place().capacity().isPresent());
  }

  @Nullable VaryingArcs varying() {
    return flows.isEmpty() && inhibitors.isEmpty()
        ? null
        : new VaryingArcs(flows, inhibitors, blocksAfter());
  }

  private boolean blocksAfter() {
    return transition.blocksAfter() && !transition.isImmediate();
  }

  private void addFlow(Incidence incidence) {
    Place place = incidence.place();
    int taken = graph.add(incidence.taken());
    int given = graph.add(incidence.given());
    if (isFixed(taken) && incidence.least() > 0) {
      inputs.add(place.index()).add(incidence.least());
    }
    if (!isFixed(taken) || !isFixed(given)) {
      OptionalInt capacity = place.capacityTokens();
      flows.add(
          new VaryingArcs.Flow(
              place.index(),
              taken,
              given,
              capacity.isPresent() ? capacity.getAsInt() : Long.MAX_VALUE,
              isFixed(taken) && incidence.least() == 0));
      return;
    }
    int change = incidence.change().orElseThrow();
    if (change != 0) {
      changes.add(place.index()).add(change);
    }
    addCeiling(blocksAfter() ? blockingCeilings : ceilings, place, incidence.mostWithRoom());
  }

  private static void addCeiling(IntStream.Builder pairs, Place place, int most) {
    if (most < Integer.MAX_VALUE) {
      pairs.add(place.index()).add(most);
    }
  }

  /** A weight that names a parameter is not fixed where the parameters can be set on the way. */
  private boolean isFixed(int register) {
    return graph.constantValue(register).isPresent();
  }
}
