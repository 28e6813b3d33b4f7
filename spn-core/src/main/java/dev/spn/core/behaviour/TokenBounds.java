package dev.spn.core.behaviour;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import java.util.BitSet;

/**
 * Bounds on the tokens in all markings that are reachable from one, by a fixed point on the arcs
 * and no search. A place's tokens can only fall, or rise, once a transition that may fire takes
 * from it, or adds to it. So an empty siphon stays empty, however large the rest of the net is.
 */
final class TokenBounds {
  private static final Estimate ANY =
      new Estimate(0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Accuracy.BOUNDED);

  /** The transitions that are not ruled out. */
  final BitSet mayFire = new BitSet();

  private final CompiledNet compiled;
  private final int[] marking;
  private final BitSet mayFall = new BitSet();
  private final BitSet mayRise = new BitSet();

  TokenBounds(CompiledNet compiled, int[] marking) {
    this.compiled = compiled;
    this.marking = marking;
    for (int before = -1; before < mayFire.cardinality(); ) {
      before = mayFire.cardinality();
      for (Transition each : compiled.net().transitions()) {
        if (!mayFire.get(each.index()) && mayBeEnabled(each)) {
          mayFire.set(each.index());
          mayFall.or(TokenFlow.taken(each));
          mayRise.or(TokenFlow.given(each));
        }
      }
    }
  }

  /** Whether a formula is 0 in all those markings, at any time. */
  boolean isZero(Expression formula) {
    Estimate bounds = of(formula);
    return bounds.lower() == 0 && bounds.upper() == 0;
  }

  private boolean mayBeEnabled(Transition transition) {
    return transition.inputs().stream()
            .allMatch(arc -> tokens(arc.place().index()).upper() >= of(arc.weight()).lower())
        && transition.inhibitors().stream()
            .allMatch(arc -> tokens(arc.place().index()).lower() < of(arc.weight()).upper())
        && transition.outputs().stream().allMatch(arc -> mayHaveRoom(arc, transition))
        && transition.guard().filter(this::isZero).isEmpty()
        && (transition.isImmediate()
            ? !isZero(transition.weight())
            : compiled.rate(transition).filter(this::isZero).isEmpty());
  }

  private boolean mayHaveRoom(Arc output, Transition transition) {
    return transition.inputs().stream().anyMatch(arc -> arc.place().equals(output.place()))
        || tokens(output.place().index()).lower() + of(output.weight()).lower()
            <= output.place().capacityTokens().orElse(Integer.MAX_VALUE);
  }

  private Estimate of(Expression formula) {
    return formula.estimate(
        leaf -> leaf instanceof Expression.Tokens tokens ? tokens(tokens.place()) : ANY);
  }

  private Estimate tokens(int place) {
    int now = marking[place];
    return new Estimate(
        now,
        mayFall.get(place) ? 0 : now,
        mayRise.get(place) ? Integer.MAX_VALUE : now,
        Accuracy.BOUNDED);
  }
}
