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
 * What is known of each place and transition, from a graph that may be partial and from the
 * structure.
 */
final class BoundsAndDeadTransitions {
  /**
   * The tokens that each place is known to reach, and known not to pass. Either may be infinite.
   */
  final double[] reached;

  final double[] limit;
  final BitSet firing = new BitSet();
  final BitSet dead = new BitSet();

  private final Net net;

  BoundsAndDeadTransitions(
      CompiledNet compiled,
      @Nullable ReachabilityGraph graph,
      Supplier<StructuralBounds> structure,
      Cancellation cancellation) {
    net = compiled.net();
    reached = IntStream.of(net.initialMarking()).asDoubleStream().toArray();
    limit = new double[reached.length];
    if (graph != null) {
      note(
          place -> graph.isUnbounded(place) ? Double.POSITIVE_INFINITY : graph.mostTokens(place),
          graph::fires);
      if (graph.whyPartial().isEmpty()) {
        close();
        return;
      }
    }
    StructuralBounds limits = structure.get();
    Arrays.setAll(limit, place -> limits.most(net.places().get(place)));
    net.transitions()
        .forEach(transition -> dead.set(transition.index(), limits.isDead(transition)));
    if (graph != null && DoubleStream.of(limit).anyMatch(Double::isInfinite)) {
      KarpMillerGraph cover = new KarpMillerGraph(compiled, cancellation);
      note(cover::reached, cover::fires);
      if (cover.complete) {
        close();
      }
    }
  }

  private void note(ToDoubleFunction<Place> tokens, Predicate<Transition> fires) {
    Arrays.setAll(
        reached, place -> Math.max(reached[place], tokens.applyAsDouble(net.places().get(place))));
    net.transitions().stream().filter(fires).forEach(transition -> firing.set(transition.index()));
  }

  /** All that can happen was seen. */
  private void close() {
    System.arraycopy(reached, 0, limit, 0, limit.length);
    dead.set(0, net.transitions().size());
    dead.andNot(firing);
  }

  Optional<Boolean> bounded() {
    return DoubleStream.of(reached).anyMatch(Double::isInfinite)
        ? Optional.of(false)
        : Optional.of(true).filter(all -> DoubleStream.of(limit).allMatch(Double::isFinite));
  }
}
