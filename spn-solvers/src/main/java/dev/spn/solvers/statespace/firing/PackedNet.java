package dev.spn.solvers.statespace.firing;

import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import dev.spn.solvers.statespace.marking.MarkingLayout;

/** A compiled net with a layout for its markings. It is immutable, and shared between threads. */
public final class PackedNet {
  public final CompiledNet compiled;
  public final Net net;
  public final MarkingLayout layout;
  public final PackedFiring firing;
  public final BitParallelEnabling sieve;
  public final FixedRates fixedRates;
  public final ImmediateDependencies influence;

  /** For each transition, whether firing it in a tangible marking can enable an immediate one. */
  public final boolean[] mayVanish;

  public PackedNet(CompiledNet compiled, MarkingLayout layout) {
    this(compiled, layout, new ImmediateDependencies(compiled.net()));
  }

  private PackedNet(CompiledNet compiled, MarkingLayout layout, ImmediateDependencies influence) {
    this.compiled = compiled;
    this.net = compiled.net();
    this.layout = layout;
    this.firing = new PackedFiring(net, layout);
    this.sieve = new BitParallelEnabling(net, layout);
    this.fixedRates = new FixedRates(compiled, layout, firing);
    this.influence = influence;
    mayVanish = new boolean[net.transitions().size()];
    for (Transition transition : net.transitions()) {
      mayVanish[transition.index()] = influence.mayVanish(transition);
    }
  }

  public PackedNet widen(MarkingLayout.Overflow overflow, int[] held) {
    return new PackedNet(compiled, layout.widen(overflow, held), influence);
  }
}
