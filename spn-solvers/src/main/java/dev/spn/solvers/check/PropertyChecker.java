package dev.spn.solvers.check;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.source.Names;
import dev.spn.solvers.statespace.explicit.ReachabilityGraph;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks the qualitative properties of one net, from its incidence matrix and as much of its
 * reachability graph as the limits allow. A property is reported only if it is proved; the rest are
 * listed as unknown.
 */
final class PropertyChecker {

  /**
   * The default limit on tangible markings. It is lower than a solver's, since every edge is stored
   * and a partial graph still proves much.
   */
  private static final long DEFAULT_MAX_STATES = 5_000_000;

  /**
   * Lowers that limit for a large net: the markings, times its places and transitions, stay below
   * this.
   */
  private static final long DEFAULT_MAX_WORK = 500_000_000;

  /** The keys of the properties, in the order of the output. */
  private static final List<String> PROPERTIES =
      List.of(
          "bounded",
          "bounds",
          "live",
          "reversible",
          "deadlocks",
          "shortestDeadlock",
          "deadTransitions",
          "placeInvariants",
          "transitionInvariants");

  private final CompiledNet compiled;
  private final Net net;
  private final Context context;
  private final Cancellation cancellation;
  private final Map<String, Object> facts = new HashMap<>();

  /** The properties that have an answer for only some places or transitions. */
  private final Set<String> incomplete = new HashSet<>();

  PropertyChecker(CompiledNet compiled, Context context) {
    this.compiled = compiled;
    this.net = compiled.net();
    this.context = context;
    cancellation = context.service(Cancellation.class);
  }

  /** Runs the check, and returns the facts by their keys. */
  Map<String, Object> facts() {
    IncidenceMatrix incidence = new IncidenceMatrix(net, cancellation);
    List<SparseIntegerVector> invariants = invariants(incidence);
    ReachabilityGraph graph = graph();
    BoundsAndDeadTransitions proved =
        new BoundsAndDeadTransitions(
            compiled, graph, () -> new StructuralBounds(net, incidence, invariants), cancellation);
    recordBounds(proved);
    facts.put("deadTransitions", names(proved.dead.stream()));
    if (proved.dead.cardinality() + proved.fired.cardinality() < net.transitions().size()) {
      incomplete.add("deadTransitions");
    }
    if (!proved.dead.isEmpty()) {
      facts.put("live", false);
    }
    if (net.transitions().stream().anyMatch(this::isAlwaysEnabled)) {
      facts.putAll(Map.of("deadlocks", 0L, "shortestDeadlock", List.of()));
    }
    if (graph != null) {
      recordBehaviour(graph);
    }
    Map<String, Object> ordered = new LinkedHashMap<>();
    Stream.concat(
            PROPERTIES.stream(), Stream.of("upperBounds", "deadlockMarking", "nonLiveTransitions"))
        .filter(facts::containsKey)
        .forEach(key -> ordered.put(key, Objects.requireNonNull(facts.get(key))));
    ordered.put(
        "unknown",
        PROPERTIES.stream()
            .filter(key -> !facts.containsKey(key) || incomplete.contains(key))
            .toList());
    return ordered;
  }

  /**
   * Explores the net; null if it depends on the time, so that markings alone do not say what fires.
   */
  private @Nullable ReachabilityGraph graph() {
    if (net.transitions().stream()
        .flatMap(transition -> transition.expressions().stream())
        .anyMatch(Expression::readsTime)) {
      context.warn(
          "the net depends on "
              + (net.variables().isEmpty() ? "the time" : "continuous variables")
              + ", so only its structure is checked");
      return null;
    }
    compiled
        .whyNotMarkovian()
        .ifPresent(
            why ->
                context.warn(
                    "clocks are left aside, so the delays may rule out some of these markings and"
                        + " firings: "
                        + why));
    long defaultLimit =
        Math.min(
            DEFAULT_MAX_STATES,
            DEFAULT_MAX_WORK / (1 + net.transitions().size() + net.places().size()));
    ReachabilityGraph graph =
        new ReachabilityGraph(
            compiled, context.options().maxStates().orElse(defaultLimit), context);
    graph.whyPartial().ifPresent(why -> context.warn("not every marking was visited: " + why));
    return graph;
  }

  /** Records the place and transition invariants, and returns the former. */
  private List<SparseIntegerVector> invariants(IncidenceMatrix incidence) {
    Optional<List<SparseIntegerVector>> ofPlaces = incidence.placeInvariants();
    Optional<List<SparseIntegerVector>> ofTransitions = incidence.transitionInvariants();
    ofPlaces.ifPresent(
        all -> facts.put("placeInvariants", all.stream().map(this::placeInvariant).toList()));
    ofTransitions.ifPresent(
        all ->
            facts.put(
                "transitionInvariants",
                all.stream()
                    .map(
                        each ->
                            Map.of(
                                "weights",
                                weights(each, index -> net.transitions().get(index).name())))
                    .toList()));
    if (ofPlaces.isEmpty() || ofTransitions.isEmpty()) {
      context.warn("the invariants are too many or too large to work out");
    }
    List<String> varying =
        net.transitions().stream()
            .filter(IncidenceMatrix::hasVaryingArcs)
            .map(Transition::toString)
            .toList();
    if (!varying.isEmpty()) {
      context.warn(
          "the invariants are those that hold whatever the varying arcs of "
              + Names.some(varying)
              + " move");
    }
    return ofPlaces.orElse(List.of());
  }

  private Map<String, Object> placeInvariant(SparseIntegerVector weights) {
    Map<String, Object> invariant = new LinkedHashMap<>();
    invariant.put("weights", weights(weights, index -> net.places().get(index).name()));
    BigInteger tokens = StructuralBounds.tokens(weights, net);
    invariant.put(
        "tokens", tokens.bitLength() < Long.SIZE ? (Object) tokens.longValue() : tokens.toString());
    return invariant;
  }

  private static Map<String, Long> weights(SparseIntegerVector vector, IntFunction<String> names) {
    Map<String, Long> weights = new LinkedHashMap<>();
    IntStream.range(0, vector.size())
        .forEach(i -> weights.put(names.apply(vector.indices[i]), vector.values[i]));
    return weights;
  }

  private void recordBounds(BoundsAndDeadTransitions proved) {
    Map<String, Object> exact = new LinkedHashMap<>();
    Map<String, Object> upper = new LinkedHashMap<>();
    for (Place place : net.places()) {
      double upperBound = proved.upperBound[place.index()];
      if (proved.lowerBound[place.index()] == upperBound) {
        exact.put(
            place.name(),
            Double.isInfinite(upperBound) ? (Object) upperBound : (Object) (long) upperBound);
      } else if (Double.isFinite(upperBound)) {
        upper.put(place.name(), (long) upperBound);
      }
    }
    proved.bounded().ifPresent(bounded -> facts.put("bounded", bounded));
    facts.put("bounds", exact);
    if (exact.size() < net.places().size()) {
      incomplete.add("bounds");
      facts.put("upperBounds", upper);
    }
  }

  /** Whether nothing can disable a transition, which proves that there is no deadlock. */
  private boolean isAlwaysEnabled(Transition transition) {
    Expression intensity =
        transition.isImmediate()
            ? transition.weight()
            : compiled.rate(transition).orElse(transition.servers());
    return transition.inputs().isEmpty()
        && transition.inhibitors().isEmpty()
        && transition.guard().isEmpty()
        && transition.outputs().stream().allMatch(arc -> arc.place().capacity().isEmpty())
        && intensity.constantValue().orElse(0) > 0
        && transition.servers().constantValue().orElse(0) > 0;
  }

  private void recordBehaviour(ReachabilityGraph graph) {
    int[] deadlocks =
        IntStream.range(0, graph.size())
            .filter(marking -> graph.firstEdge(marking) == graph.firstEdge(marking + 1))
            .toArray();
    if (deadlocks.length > 0) {
      int[] tokens = graph.marking(deadlocks[0]);
      Map<String, Long> marking = new LinkedHashMap<>();
      net.places().stream()
          .filter(place -> tokens[place.index()] > 0)
          .forEach(place -> marking.put(place.name(), (long) tokens[place.index()]));
      facts.putAll(
          Map.of("live", false, "reversible", deadlocks[0] == 0, "deadlockMarking", marking));
      facts.put(
          "shortestDeadlock", graph.pathTo(deadlocks[0]).stream().map(Transition::name).toList());
    }
    if (graph.whyPartial().isPresent()) {
      return;
    }
    facts.put("deadlocks", (long) deadlocks.length);
    facts.putIfAbsent("shortestDeadlock", List.of());
    try {
      recordLiveness(graph, new LivenessAnalysis(graph, net.transitions().size(), cancellation));
    } catch (AnalysisException outOfTime) {
      context.warn("liveness was not worked out: " + outOfTime.problem());
    }
  }

  private void recordLiveness(ReachabilityGraph graph, LivenessAnalysis liveness) {
    List<String> notLive =
        names(
            IntStream.range(0, net.transitions().size())
                .filter(index -> !liveness.live.get(index)));
    facts.putAll(
        Map.of(
            "live",
            notLive.isEmpty(),
            "reversible",
            liveness.reversible,
            "nonLiveTransitions",
            notLive));
    if (liveness.timelessTrap >= 0) {
      List<String> path =
          graph.pathTo(liveness.timelessTrap).stream().map(Transition::toString).toList();
      context.warn(
          "there is a timeless trap: from "
              + net.describe(graph.marking(liveness.timelessTrap))
              + ", immediate transitions fire for ever; "
              + (path.isEmpty()
                  ? "that is the initial marking"
                  : "it is reached by firing " + Names.some(path)));
    }
  }

  private List<String> names(IntStream transitions) {
    return transitions.mapToObj(index -> net.transitions().get(index).name()).toList();
  }
}
