package dev.spn.solvers.statespace.symbolic;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Transition;
import dev.spn.solvers.statespace.firing.PackedNet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * The number of states that a search is going to find, by {@link Saturation}. A transition fires
 * only within its {@link EnablingRegion}, so unless all are plain it is a lower bound.
 */
public record SymbolicStateCount(double states, boolean isExact) {
  /** The recursion is as deep as there are places. */
  private static final int MOST_PLACES = 300;

  private static final int ORDERING_ROUNDS = 30;

  /** Growing a region over one place costs about so many units of the budget. */
  private static final int UNITS_A_PLACE = 10;

  /** None if the net has immediate transitions, which disable others, or the budget runs out. */
  public static Optional<SymbolicStateCount> of(PackedNet net, long budget) {
    List<Transition> all = net.net.transitions();
    if (net.layout.places() > MOST_PLACES || all.stream().anyMatch(Transition::isImmediate)) {
      return Optional.empty();
    }
    List<EnablingRegion> plain = new ArrayList<>();
    List<EnablingRegion> regions = new ArrayList<>();
    long left = budget;
    for (Transition transition : all) {
      boolean isPlain = net.fixedRates.has(transition.index());
      left -= isPlain ? 0 : (long) UNITS_A_PLACE * net.layout.places();
      if (isPlain || left >= 0) {
        EnablingRegion.of(transition, net.compiled).ifPresent((isPlain ? plain : regions)::add);
      }
    }
    regions.addAll(plain);
    OptionalDouble states = count(net, regions, budget);
    if (states.isEmpty() && plain.size() < regions.size()) {
      states = count(net, plain, budget);
    }
    return states.isPresent()
        ? Optional.of(new SymbolicStateCount(states.getAsDouble(), plain.size() == all.size()))
        : Optional.empty();
  }

  private static OptionalDouble count(PackedNet net, List<EnablingRegion> regions, long budget) {
    List<EnablingRegion> moving =
        regions.stream().filter(each -> each.places().length > 0).toList();
    int[] levels =
        levels(net.layout.places(), moving.stream().map(EnablingRegion::places).toList());
    int[] marking = net.net.initialMarking();
    int[] initial = new int[levels.length];
    for (int place = 0; place < levels.length; place++) {
      initial[levels[place]] = marking[place];
    }
    return Saturation.count(
        initial, moving.stream().map(each -> event(each, levels)).toList(), budget);
  }

  /**
   * Draws the places of each transition together (FORCE, by Aloul, Markov and Sakallah, GLSVLSI
   * 2003), and keeps the order in which the transitions span the fewest levels.
   */
  private static int[] levels(int places, List<int[]> groups) {
    int[] levels = IntStream.range(0, places).toArray();
    int[] best = levels;
    for (int round = 0; round < ORDERING_ROUNDS; round++) {
      double[] pull = new double[places];
      int[] pulls = new int[places];
      for (int[] group : groups) {
        double centre = at(levels, group).average().orElseThrow();
        for (int place : group) {
          pull[place] += centre;
          pulls[place]++;
        }
      }
      List<Integer> order = new ArrayList<>(IntStream.range(0, places).boxed().toList());
      order.sort(Comparator.comparingDouble(place -> pull[place] / Math.max(1, pulls[place])));
      levels = new int[places];
      for (int level = 0; level < places; level++) {
        levels[order.get(level)] = level;
      }
      best = span(levels, groups) < span(best, groups) ? levels : best;
    }
    return best;
  }

  private static IntStream at(int[] levels, int[] places) {
    return Arrays.stream(places).map(place -> levels[place]);
  }

  private static long span(int[] levels, List<int[]> groups) {
    return groups.stream()
        .map(group -> at(levels, group).summaryStatistics())
        .mapToLong(range -> range.getMax() - range.getMin())
        .sum();
  }

  private static Saturation.Event event(EnablingRegion region, int[] levels) {
    Transition transition = region.transition;
    int top = at(levels, region.places()).min().orElseThrow();
    Saturation.Event event =
        new Saturation.Event(top, at(levels, region.places()).max().orElseThrow());
    for (Arc arc : transition.inputs()) {
      int at = levels[arc.place().index()] - top;
      event.least[at] = arc.fixedWeight().orElseThrow();
      event.change[at] = -event.least[at];
    }
    for (Arc arc : transition.inhibitors()) {
      int at = levels[arc.place().index()] - top;
      event.most[at] = Math.min(event.most[at], arc.fixedWeight().orElseThrow() - 1);
    }
    for (Arc arc : transition.outputs()) {
      int at = levels[arc.place().index()] - top;
      event.change[at] += arc.fixedWeight().orElseThrow();
      if (arc.place().capacityTokens().isPresent() && event.change[at] > 0) {
        int room = arc.place().capacityTokens().getAsInt() - event.change[at];
        event.most[at] = Math.min(event.most[at], room);
      }
    }
    for (int place : region.narrowed.stream().toArray()) {
      int at = levels[place] - top;
      event.least[at] = Math.max(event.least[at], region.least[place]);
      event.most[at] = Math.min(event.most[at], region.most[place]);
    }
    return event;
  }
}
