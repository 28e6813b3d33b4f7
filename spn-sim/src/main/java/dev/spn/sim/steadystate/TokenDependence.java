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

/** Up to which level the tokens of a place change what the transitions do, and which those are. */
final class TokenDependence {
  private static final int HIGHEST = 1 << 30;

  /** Where each token has a clock of its own, no more are made up. */
  private static final int MOST_CLOCKS = 1 << 14;

  /** A place with no drift does not come down from here by chance. */
  static final int FAR = 4096;

  private static final double TOLERANCE = 1e-3;

  /** A formula is analysed once for each place that it reads, up to so many. */
  private static final int MOST_READ = 32;

  private final Place place;
  private final Set<Transition> readers = new LinkedHashSet<>();
  private final Set<Place> partners = new LinkedHashSet<>();
  private Asymptote asymptote = Asymptote.CONSTANT;
  private int ceiling = HIGHEST;

  private TokenDependence(Place place) {
    this.place = place;
  }

  /**
   * That of each place of which more counts than whether it is marked, with the other places as in
   * a marking. Those with a threshold come first.
   */
  static List<TokenDependence> of(SimulationContext lab, ConeOfInfluence cone, int[] marking) {
    Map<Place, TokenDependence> all = new LinkedHashMap<>();
    for (Transition transition : cone.transitions()) {
      for (Expression formula : transition.expressions()) {
        List<Place> read = formula.places().stream().mapToObj(lab.net.places()::get).toList();
        for (Place place : read.subList(0, Math.min(MOST_READ, read.size()))) {
          TokenDependence each = all.computeIfAbsent(place, TokenDependence::new);
          each.add(
              transition, AsymptoticAnalysis.inTokens(formula, place, lab.net, marking, TOLERANCE));
          read.stream()
              .limit(MOST_READ)
              .filter(other -> !other.equals(place))
              .forEach(each.partners::add);
        }
      }
      for (Arc arc : transition.inhibitors()) {
        all.computeIfAbsent(arc.place(), TokenDependence::new)
            .addThreshold(transition, weight(arc, lab, marking));
      }
      double servers =
          transition.isImmediate() ? 1 : transition.servers().constantValue().orElse(1);
      for (Arc arc : transition.inputs()) {
        TokenDependence each = all.computeIfAbsent(arc.place(), TokenDependence::new);
        each.addThreshold(transition, servers * weight(arc, lab, marking));
        if (servers > MOST_CLOCKS && lab.compiled.whyNotMarkovian().isPresent()) {
          each.ceiling = MOST_CLOCKS;
        }
      }
    }
    return all.values().stream()
        .filter(each -> !each.readers.isEmpty())
        .sorted(Comparator.comparing(each -> each.asymptote.lastChange() <= 1))
        .toList();
  }

  private static double weight(Arc arc, SimulationContext lab, int[] marking) {
    if (arc.fixedWeight().isPresent()) {
      return arc.fixedWeight().getAsInt();
    }
    double[] value = new double[1];
    lab.compiled.newEvaluator(List.of(arc.weight())).evaluate(marking, 0, value);
    return value[0];
  }

  private void addThreshold(Transition reader, double tokens) {
    boolean endless = Double.isInfinite(tokens);
    if (tokens > 1) {
      add(reader, new Asymptote(endless ? 0 : tokens, Set.of(), endless));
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
    return asymptote.endless() ? Double.POSITIVE_INFINITY : 4 * (asymptote.lastChange() + period);
  }

  /** Whether the last threshold lies at or above a level, and below the place's capacity. */
  boolean hasThresholdFrom(int level) {
    double last = asymptote.lastChange();
    return last >= Math.max(2, level) && last < place.capacityTokens().orElse(HIGHEST);
  }

  /** The last level to try. */
  int highestLevel() {
    return (int) Math.min(ceiling, Math.max(FAR, pastThresholds()));
  }

  /** The next level to try. Past the thresholds the formulas are smooth, so fewer will do. */
  long levelAfter(int level) {
    double dense = Math.max(2 * asymptote.lastChange(), asymptote.endless() ? FAR : 0);
    return (level < Math.max(64, dense) ? 2L : 16L) * level + 2;
  }

  /** The other places that a formula reads together with this one. */
  Set<Place> partners() {
    return partners;
  }
}
