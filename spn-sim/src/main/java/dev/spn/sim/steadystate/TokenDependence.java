package dev.spn.sim.steadystate;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.sim.asymptotic.Asymptote;
import dev.spn.sim.asymptotic.AsymptoticAnalysis;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.reachability.ConeOfInfluence;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * How the transitions depend on the tokens of one place: which transitions do, and up to which
 * number of tokens their behaviour still changes.
 */
final class TokenDependence {
  private static final int MAX_LEVEL = 1 << 30;

  /** The highest level to test where each token has a clock of its own. */
  private static final int MAX_CLOCKS = 1 << 14;

  /** A level from which a place with no drift does not empty by chance during a short run. */
  static final int FAR_LEVEL = 4096;

  private static final double TOLERANCE = 1e-3;

  /** A formula is analysed once for each place that it reads, up to so many. */
  private static final int MAX_PLACES_PER_FORMULA = 32;

  private final Place place;
  private final Set<Transition> readers = new LinkedHashSet<>();
  private final Set<Place> jointlyRead = new LinkedHashSet<>();
  private Asymptote asymptote = Asymptote.CONSTANT;
  private int ceiling = MAX_LEVEL;

  private TokenDependence(Place place) {
    this.place = place;
  }

  /**
   * The dependence on each place of which more matters than whether it is marked, with the other
   * places as in the given marking. Places with a threshold come first.
   */
  static List<TokenDependence> of(SimulationContext context, ConeOfInfluence cone, int[] marking) {
    Map<Place, TokenDependence> all = new LinkedHashMap<>();
    for (Transition transition : cone.transitions()) {
      for (Expression formula : transition.expressions()) {
        List<Place> read = formula.places().stream().mapToObj(context.net.places()::get).toList();
        for (Place place : read.subList(0, Math.min(MAX_PLACES_PER_FORMULA, read.size()))) {
          TokenDependence each = all.computeIfAbsent(place, TokenDependence::new);
          each.add(
              transition,
              AsymptoticAnalysis.inTokens(formula, place, context.net, marking, TOLERANCE));
          read.stream()
              .limit(MAX_PLACES_PER_FORMULA)
              .filter(other -> !other.equals(place))
              .forEach(each.jointlyRead::add);
        }
      }
      for (Arc arc : transition.inhibitors()) {
        all.computeIfAbsent(arc.place(), TokenDependence::new)
            .addThreshold(transition, weight(arc, context, marking));
      }
      double servers =
          transition.isImmediate() ? 1 : transition.servers().constantValue().orElse(1);
      for (Arc arc : transition.inputs()) {
        TokenDependence each = all.computeIfAbsent(arc.place(), TokenDependence::new);
        each.addThreshold(transition, servers * weight(arc, context, marking));
        if (servers > MAX_CLOCKS && context.compiled.whyNotMarkovian().isPresent()) {
          each.ceiling = MAX_CLOCKS;
        }
      }
    }
    return all.values().stream()
        .filter(each -> !each.readers.isEmpty())
        .sorted(Comparator.comparing(each -> each.asymptote.lastChange() <= 1))
        .toList();
  }

  private static double weight(Arc arc, SimulationContext context, int[] marking) {
    if (arc.fixedWeight().isPresent()) {
      return arc.fixedWeight().getAsInt();
    }
    double[] value = new double[1];
    context.compiled.newEvaluator(List.of(arc.weight())).evaluate(marking, 0, value);
    return value[0];
  }

  private void addThreshold(Transition reader, double tokens) {
    boolean neverSettles = Double.isInfinite(tokens);
    if (tokens > 1) {
      add(reader, new Asymptote(neverSettles ? 0 : tokens, Set.of(), neverSettles));
    }
  }

  private void add(Transition reader, Asymptote other) {
    readers.add(reader);
    asymptote = asymptote.and(other);
  }

  Place place() {
    return place;
  }

  Set<Transition> readers() {
    return readers;
  }

  /** A level well past the last threshold; infinite if every further token counts. */
  double pastThresholds() {
    double period = asymptote.periods().stream().mapToDouble(Double::doubleValue).max().orElse(0);
    return asymptote.neverSettles()
        ? Double.POSITIVE_INFINITY
        : 4 * (asymptote.lastChange() + period);
  }

  /** Whether the last threshold lies at or above a level, and below the place's capacity. */
  boolean hasThresholdFrom(int level) {
    double last = asymptote.lastChange();
    return last >= Math.max(2, level) && last < place.capacityTokens().orElse(MAX_LEVEL);
  }

  /** The highest level to test. */
  int highestLevel() {
    return (int) Math.min(ceiling, Math.max(FAR_LEVEL, pastThresholds()));
  }

  /**
   * The next level to test. Past the thresholds the formulas are smooth, so the steps are longer.
   */
  long levelAfter(int level) {
    double dense = Math.max(2 * asymptote.lastChange(), asymptote.neverSettles() ? FAR_LEVEL : 0);
    return (level < Math.max(64, dense) ? 2L : 16L) * level + 2;
  }

  /** The other places that a formula reads together with this one. */
  Set<Place> jointlyRead() {
    return jointlyRead;
  }
}
