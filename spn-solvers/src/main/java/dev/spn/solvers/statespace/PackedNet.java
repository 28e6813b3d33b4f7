package dev.spn.solvers.statespace;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import java.util.BitSet;
import java.util.List;

/** A compiled net with a layout for its markings. It is immutable, and shared between threads. */
final class PackedNet {
  final CompiledNet compiled;
  final Net net;
  final MarkingLayout layout;
  final PackedFiring firing;

  /** For each transition, whether firing it in a tangible marking can enable an immediate one. */
  final boolean[] mayVanish;

  PackedNet(CompiledNet compiled, MarkingLayout layout) {
    this.compiled = compiled;
    this.net = compiled.net();
    this.layout = layout;
    this.firing = new PackedFiring(net, layout);
    BitSet whenGiven = new BitSet();
    BitSet whenTaken = new BitSet();
    for (Transition transition : net.transitions()) {
      if (transition.isImmediate()) {
        addWatchedPlaces(transition, whenGiven, whenTaken);
      }
    }
    mayVanish = new boolean[net.transitions().size()];
    for (Transition transition : net.transitions()) {
      mayVanish[transition.index()] =
          touches(transition.outputs(), whenGiven) || touches(transition.inputs(), whenTaken);
    }
  }

  private static void addWatchedPlaces(Transition immediate, BitSet whenGiven, BitSet whenTaken) {
    immediate.inputs().forEach(arc -> whenGiven.set(arc.place().index()));
    immediate.inhibitors().forEach(arc -> whenTaken.set(arc.place().index()));
    for (Arc arc : immediate.outputs()) {
      if (arc.place().capacity().isPresent()) {
        whenTaken.set(arc.place().index());
      }
    }
    for (Expression expression : immediate.expressions()) {
      BitSet read = expression.places();
      whenGiven.or(read);
      whenTaken.or(read);
    }
  }

  private static boolean touches(List<Arc> arcs, BitSet places) {
    for (Arc arc : arcs) {
      if (places.get(arc.place().index())) {
        return true;
      }
    }
    return false;
  }
}
