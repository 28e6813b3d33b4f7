package dev.spn.solvers.statespace.firing;

import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import dev.spn.solvers.statespace.marking.MarkingLayout;
import java.util.ArrayList;
import java.util.List;

/**
 * A compiled net with a layout for its markings, and the tables that run it on packed markings. It
 * is immutable, and shared between threads.
 */
public final class PackedNet {
  private final CompiledNet compiled;
  private final MarkingLayout layout;
  private final PackedFiring firing;
  private final BitParallelEnabling enabling;
  private final FixedRates fixedRates;
  private final ImmediateDependencies dependencies;
  private final boolean[] mayVanish;

  /** Builds the tables of a net for one layout. */
  public PackedNet(CompiledNet compiled, MarkingLayout layout) {
    this(compiled, layout, new ImmediateDependencies(compiled.net()));
  }

  private PackedNet(
      CompiledNet compiled, MarkingLayout layout, ImmediateDependencies dependencies) {
    Net net = compiled.net();
    this.compiled = compiled;
    this.layout = layout;
    List<TokenRanges> ranges = new ArrayList<>();
    for (Transition transition : net.transitions()) {
      ranges.add(new TokenRanges(transition));
    }
    this.firing = new PackedFiring(net, layout);
    this.enabling = new BitParallelEnabling(net, ranges, layout);
    this.fixedRates = new FixedRates(compiled, ranges, layout, firing);
    this.dependencies = dependencies;
    mayVanish = new boolean[net.transitions().size()];
    for (Transition transition : net.transitions()) {
      mayVanish[transition.index()] = dependencies.mayVanish(transition);
    }
  }

  /** The same net in a {@linkplain MarkingLayout#widen wider} layout. */
  public PackedNet widen(MarkingLayout.Overflow overflow, int[] peakTokens) {
    return new PackedNet(compiled, layout.widen(overflow, peakTokens), dependencies);
  }

  /** The compiled net, whose firing rule covers what the packed forms do not. */
  public CompiledNet compiled() {
    return compiled;
  }

  /** The net. */
  public Net net() {
    return compiled.net();
  }

  /** The number of transitions, timed and immediate. */
  public int transitionCount() {
    return mayVanish.length;
  }

  /** How its markings are packed. */
  public MarkingLayout layout() {
    return layout;
  }

  /** The firing of transitions with fixed arcs and reset arcs. */
  public PackedFiring firing() {
    return firing;
  }

  /** The enabling test of the timed transitions. */
  public BitParallelEnabling enabling() {
    return enabling;
  }

  /** The rates that can be read from a packed marking. */
  public FixedRates fixedRates() {
    return fixedRates;
  }

  /** Which immediate transitions may follow a firing. */
  public ImmediateDependencies dependencies() {
    return dependencies;
  }

  /** Whether firing a transition in a tangible marking can lead to a vanishing one. */
  public boolean mayVanish(int transition) {
    return mayVanish[transition];
  }

  /**
   * Whether a transition has a fixed rate and always leads to a tangible marking, so that
   * arithmetic on the packed words gives its whole edge.
   */
  public boolean isDirect(int transition) {
    return fixedRates.has(transition) && !mayVanish[transition];
  }
}
