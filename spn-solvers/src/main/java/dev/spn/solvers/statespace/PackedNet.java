package dev.spn.solvers.statespace;

import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;

/** A compiled net with a layout for its markings. It is immutable, and shared between threads. */
final class PackedNet {
  final CompiledNet compiled;
  final Net net;
  final MarkingLayout layout;
  final PackedFiring firing;
  final Sieve sieve;
  final FixedRates fixedRates;
  final Influence influence;

  /** For each transition, whether firing it in a tangible marking can enable an immediate one. */
  final boolean[] mayVanish;

  PackedNet(CompiledNet compiled, MarkingLayout layout) {
    this(compiled, layout, new Influence(compiled.net()));
  }

  private PackedNet(CompiledNet compiled, MarkingLayout layout, Influence influence) {
    this.compiled = compiled;
    this.net = compiled.net();
    this.layout = layout;
    this.firing = new PackedFiring(net, layout);
    this.sieve = new Sieve(net, layout);
    this.fixedRates = new FixedRates(compiled, layout, firing);
    this.influence = influence;
    mayVanish = new boolean[net.transitions().size()];
    for (Transition transition : net.transitions()) {
      mayVanish[transition.index()] = influence.mayVanish(transition);
    }
  }

  PackedNet widen(MarkingLayout.Overflow overflow, int[] held) {
    return new PackedNet(compiled, layout.widen(overflow, held), influence);
  }
}
