package dev.spn.solvers.statespace.symbolic;

import dev.spn.api.net.Transition;
import dev.spn.solvers.statespace.firing.PackedNet;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The number of reachable markings, counted by {@link Saturation} before a search has found them.
 * Each transition is fired only within its {@link EnablingRegion}.
 *
 * @param states the count, or a lower bound on it
 * @param isExact whether all transitions have fixed arcs and rates and no guard, so that none was
 *     restricted
 */
public record SymbolicStateCount(double states, boolean isExact) {
  /** The recursion is as deep as there are places. */
  private static final int MAX_PLACES = 300;

  /** What growing an enabling region costs for each place, in units of the budget. */
  private static final int UNITS_PER_PLACE = 10;

  /**
   * The count; empty if the budget runs out, or if the net has too many places or an immediate
   * transition, whose priority the diagram cannot express.
   */
  public static Optional<SymbolicStateCount> of(PackedNet net, long budget) {
    List<Transition> all = net.net().transitions();
    if (net.layout().places() > MAX_PLACES || all.stream().anyMatch(Transition::isImmediate)) {
      return Optional.empty();
    }
    List<EnablingRegion> exact = new ArrayList<>();
    List<EnablingRegion> regions = new ArrayList<>();
    long left = budget;
    for (Transition transition : all) {
      int t = transition.index();
      boolean isUnrestricted =
          net.fixedRates().has(t) && transition.guard().isEmpty() && !net.firing().resets(t);
      left -= isUnrestricted ? 0 : (long) UNITS_PER_PLACE * net.layout().places();
      if (isUnrestricted || left >= 0) {
        EnablingRegion.of(transition, net.compiled())
            .ifPresent((isUnrestricted ? exact : regions)::add);
      }
    }
    regions.addAll(exact);
    OptionalDouble states = count(net, regions, budget);
    if (states.isEmpty() && exact.size() < regions.size()) {
      states = count(net, exact, budget);
    }
    return states.isPresent()
        ? Optional.of(new SymbolicStateCount(states.getAsDouble(), exact.size() == all.size()))
        : Optional.empty();
  }

  private static OptionalDouble count(PackedNet net, List<EnablingRegion> regions, long budget) {
    List<EnablingRegion> withPlaces =
        regions.stream().filter(each -> each.places().length > 0).toList();
    int[] levels =
        ForceOrdering.levels(
            net.layout().places(), withPlaces.stream().map(EnablingRegion::places).toList());
    int[] marking = net.net().initialMarking();
    int[] initial = new int[levels.length];
    for (int place = 0; place < levels.length; place++) {
      initial[levels[place]] = marking[place];
    }
    return Saturation.count(
        initial, withPlaces.stream().map(each -> each.toEvent(levels)).toList(), budget);
  }
}
