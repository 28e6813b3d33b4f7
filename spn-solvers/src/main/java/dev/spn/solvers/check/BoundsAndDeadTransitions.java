package dev.spn.solvers.check;

import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.solvers.statespace.coverability.KarpMillerGraph;
import dev.spn.solvers.statespace.explicit.ReachabilityGraph;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What is proved about each place's bound and about which transitions can fire. A complete
 * reachability graph settles both. A partial one is combined with the structural bounds, and with
 * the Karp-Miller graph if some place still has no bound.
 */
final class BoundsAndDeadTransitions {

  /** For each place, a number of tokens that it is known to reach; infinite if it is unbounded. */
  final double[] lowerBound;

  /**
   * For each place, a number of tokens that it is known never to exceed; infinite if none is known.
   */
  final double[] upperBound;

  /**
   * The transitions that are known to fire, and those that are known never to. Some may be in
   * neither.
   */
  final BitSet fired = new BitSet();

  final BitSet dead = new BitSet();

  private final Net net;

  BoundsAndDeadTransitions(
      CompiledNet compiled,
      @Nullable ReachabilityGraph graph,
      Supplier<StructuralBounds> structure,
      Cancellation cancellation) {
    net = compiled.net();
    lowerBound = IntStream.of(net.initialMarking()).asDoubleStream().toArray();
    upperBound = new double[lowerBound.length];
    if (graph != null) {
      addObserved(
          place -> graph.isUnbounded(place) ? Double.POSITIVE_INFINITY : graph.maxTokens(place),
          graph::fires);
      if (graph.whyPartial().isEmpty()) {
        markExhaustive();
        return;
      }
    }
    StructuralBounds bounds = structure.get();
    Arrays.setAll(upperBound, place -> bounds.upperBound(net.places().get(place)));
    net.transitions()
        .forEach(transition -> dead.set(transition.index(), bounds.isDead(transition)));
    if (graph != null && DoubleStream.of(upperBound).anyMatch(Double::isInfinite)) {
      KarpMillerGraph coverability = new KarpMillerGraph(compiled, cancellation);
      addObserved(coverability::reached, coverability::fires);
      if (coverability.isComplete()) {
        markExhaustive();
      }
    }
  }

  private void addObserved(ToDoubleFunction<Place> tokens, Predicate<Transition> fires) {
    Arrays.setAll(
        lowerBound,
        place -> Math.max(lowerBound[place], tokens.applyAsDouble(net.places().get(place))));
    net.transitions().stream().filter(fires).forEach(transition -> fired.set(transition.index()));
  }

  /** After an exhaustive search, what was not seen cannot happen. */
  private void markExhaustive() {
    System.arraycopy(lowerBound, 0, upperBound, 0, upperBound.length);
    dead.set(0, net.transitions().size());
    dead.andNot(fired);
  }

  /** Whether the net is bounded, if that is known. */
  Optional<Boolean> bounded() {
    return DoubleStream.of(lowerBound).anyMatch(Double::isInfinite)
        ? Optional.of(false)
        : Optional.of(true).filter(all -> DoubleStream.of(upperBound).allMatch(Double::isFinite));
  }
}
