package dev.spn.sim.firing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.sim.firing.RandomNet.Event;
import dev.spn.sim.firing.RandomNet.Term;
import dev.spn.sim.firing.RandomNet.Timing;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The firing rule as the manual states it, written to be obviously right and not to be fast. It
 * counts the cases that it meets, so that a test can show that its random nets reach them all.
 */
final class ReferenceRule {
  /** What decided a result. A cause of disabling counts only where it is the only one. */
  enum Case {
    MULTIPLICITY_DISABLES,
    INHIBITOR_DISABLES,
    CAPACITY_DISABLES,
    GUARD_DISABLES,
    ZERO_INTENSITY_DISABLES,
    NO_SERVER_DISABLES,
    FILLS_TO_CAPACITY,
    SELF_LOOP_ON_A_FULL_PLACE,
    NO_INPUT_MEANS_ONE_SERVER,
    SERVERS_LIMIT_THE_DEGREE,
    TOKENS_LIMIT_THE_DEGREE,
    MULTIPLICITY_LIMITS_THE_DEGREE,
    VARYING_INTENSITY,
    INVALID_INTENSITY,
    INVALID_GUARD,
    VARYING_INPUT_DISABLES,
    VARYING_INHIBITOR_DISABLES,
    VARYING_OUTPUT_LACKS_ROOM,
    VARYING_ARC_MOVES_TOKENS,
    INVALID_ARC,
    IMMEDIATES_IN_CONFLICT,
    PRIORITY_DECIDES;

    /** Those that a net of exponential transitions with fixed arcs has. */
    static Set<Case> ofFixedArcs() {
      return EnumSet.range(MULTIPLICITY_DISABLES, INVALID_GUARD);
    }
  }

  /** A formula is invalid where it counts, so spn must report an error. */
  static final class Invalid extends RuntimeException {
    Invalid() {
      super(null, null, false, false);
    }
  }

  /** An arc's weight is invalid, but another arc disables its transition: an error is optional. */
  static final class Unspecified extends RuntimeException {
    Unspecified() {
      super(null, null, false, false);
    }
  }

  private final Map<Case, Integer> counts = new EnumMap<>(Case.class);

  /** Asserts that each case was met several times, and so not by a fluke of the seeds. */
  void assertMet(Collection<Case> cases) {

    assertThat(cases).filteredOn(each -> counts.getOrDefault(each, 0) < 3).isEmpty();
  }

  private void count(Case met, boolean condition) {
    if (condition) {
      counts.merge(met, 1, Integer::sum);
    }
  }

  /** The enabled immediate transitions of the highest priority, with their weights. */
  Map<Integer, Double> immediates(RandomNet net, int[] marking) {
    for (int priority = 3; priority >= 1; priority--) {
      Map<Integer, Double> enabled = enabled(net, marking, true, priority);
      if (!enabled.isEmpty()) {
        count(Case.IMMEDIATES_IN_CONFLICT, enabled.size() > 1);
        count(Case.PRIORITY_DECIDES, priority > 1 && isEnabledAt(net, marking, priority - 1));
        return enabled;
      }
    }
    return Map.of();
  }

  private static boolean isEnabledAt(RandomNet net, int[] marking, int priority) {
    try {
      return !new ReferenceRule().enabled(net, marking, true, priority).isEmpty();
    } catch (Invalid | Unspecified e) {
      return false;
    }
  }

  /** The enabled timed transitions, with their total rates; NaN for a fixed delay. */
  Map<Integer, Double> timed(RandomNet net, int[] marking) {
    return enabled(net, marking, false, 1);
  }

  private Map<Integer, Double> enabled(
      RandomNet net, int[] marking, boolean immediate, int priority) {
    Map<Integer, Double> enabled = new TreeMap<>();
    for (int t = 0; t < net.events.size(); t++) {
      Event event = net.events.get(t);
      if ((event.timing() == Timing.IMMEDIATE) == immediate && event.priority() == priority) {
        double intensity = intensity(net, event, marking);
        if (intensity != 0) {
          enabled.put(t, intensity);
        }
      }
    }
    return enabled;
  }

  /** The weight or the total rate; 0 if the transition is disabled. */
  double intensity(RandomNet net, Event event, int[] marking) {
    int busy = busyServers(net, event, marking, true);
    if (busy == 0 || event.timing() == Timing.DETERMINISTIC) {
      return busy == 0 ? 0 : Double.NaN;
    }
    double each = event.intensity().in(marking);
    if (each < 0 || !Double.isFinite(each)) {
      count(Case.INVALID_INTENSITY, true);
      throw new Invalid();
    }
    count(Case.ZERO_INTENSITY_DISABLES, each == 0);
    count(Case.VARYING_INTENSITY, each > 0 && !event.intensity().isFixed());
    return each == 0 ? 0 : busy * each;
  }

  /** The lesser of the servers and the enabling degree; 0 if the transition is disabled. */
  int busyServers(RandomNet net, Event event, int[] marking, boolean needsRoom) {
    double guard = event.guard().in(marking);
    Set<Case> obstacles = EnumSet.noneOf(Case.class);
    if (guard == 0) {
      obstacles.add(Case.GUARD_DISABLES);
    }
    if (event.servers() == 0) {
      obstacles.add(Case.NO_SERVER_DISABLES);
    }
    boolean lacksTokens = addArcObstacles(event, marking, obstacles);
    if (needsRoom) {
      addCapacityObstacles(net, event, marking, obstacles);
    }
    boolean isDisabled = lacksTokens || !obstacles.isEmpty();
    if (guard != 0
        && Stream.of(event.inputs(), event.outputs(), event.inhibitors())
            .flatMap(arcs -> arcs.values().stream())
            .anyMatch(weight -> !isWhole(weight.in(marking)))) {
      count(Case.INVALID_ARC, !isDisabled);
      throw isDisabled ? new Unspecified() : new Invalid();
    }
    if (isDisabled) {
      obstacles.forEach(only -> count(only, obstacles.size() == 1 && !lacksTokens));
      return 0;
    }
    if (Double.isNaN(guard)) {
      count(Case.INVALID_GUARD, true);
      throw new Invalid();
    }
    return degreeWithinServers(event, marking);
  }

  /** Returns whether a fixed input arc has an empty place, which is too common to be a case. */
  private static boolean addArcObstacles(Event event, int[] marking, Set<Case> obstacles) {
    boolean lacksTokens = false;
    for (int place = 0; place < marking.length; place++) {
      Term input = event.inputs().get(place);
      if (input != null && isWhole(input.in(marking)) && marking[place] < input.in(marking)) {
        lacksTokens |= input.isFixed() && marking[place] == 0;
        obstacles.add(input.isFixed() ? Case.MULTIPLICITY_DISABLES : Case.VARYING_INPUT_DISABLES);
      }
      Term limit = event.inhibitors().get(place);
      if (limit != null && isWhole(limit.in(marking)) && marking[place] >= limit.in(marking)) {
        obstacles.add(limit.isFixed() ? Case.INHIBITOR_DISABLES : Case.VARYING_INHIBITOR_DISABLES);
      }
    }
    return lacksTokens;
  }

  private static void addCapacityObstacles(
      RandomNet net, Event event, int[] marking, Set<Case> obstacles) {
    event
        .outputs()
        .forEach(
            (place, weight) -> {
              if (tokensAfter(event, marking, place) > net.capacities[place]) {
                obstacles.add(
                    weight.isFixed() ? Case.CAPACITY_DISABLES : Case.VARYING_OUTPUT_LACKS_ROOM);
              }
            });
  }

  private int degreeWithinServers(Event event, int[] marking) {
    int degree = RandomNet.UNLIMITED;
    int fewestTokens = RandomNet.UNLIMITED;
    for (int place : event.inputs().keySet()) {
      int weight = (int) weight(event.inputs(), place, marking);
      if (weight > 0) {
        degree = Math.min(degree, marking[place] / weight);
        fewestTokens = Math.min(fewestTokens, marking[place]);
      }
    }
    if (degree == RandomNet.UNLIMITED) {
      count(Case.NO_INPUT_MEANS_ONE_SERVER, event.servers() > 1);
      return 1;
    }
    count(Case.SERVERS_LIMIT_THE_DEGREE, 1 < event.servers() && event.servers() < degree);
    count(Case.TOKENS_LIMIT_THE_DEGREE, 1 < degree && degree < event.servers());
    count(Case.MULTIPLICITY_LIMITS_THE_DEGREE, degree < Math.min(fewestTokens, event.servers()));
    return Math.min(degree, event.servers());
  }

  /** The marking after an enabled transition's firing. All weights are read before it. */
  int[] fire(RandomNet net, int transition, int[] marking) {
    Event event = net.events.get(transition);
    int[] after = new int[marking.length];
    for (int place = 0; place < after.length; place++) {
      after[place] = (int) tokensAfter(event, marking, place);
      Term output = event.outputs().get(place);
      if (output != null && output.in(marking) > 0) {
        boolean isFull = after[place] == net.capacities[place];
        count(Case.FILLS_TO_CAPACITY, isFull && after[place] > marking[place]);
        count(Case.SELF_LOOP_ON_A_FULL_PLACE, isFull && after[place] == marking[place]);
        count(Case.VARYING_ARC_MOVES_TOKENS, !output.isFixed());
      }
    }
    return after;
  }

  /** NaN if a weight is invalid. */
  private static double tokensAfter(Event event, int[] marking, int place) {
    double taken = weight(event.inputs(), place, marking);
    double given = weight(event.outputs(), place, marking);
    return isWhole(taken) && isWhole(given) ? marking[place] - taken + given : Double.NaN;
  }

  private static double weight(Map<Integer, Term> arcs, int place, int[] marking) {
    return arcs.containsKey(place) ? arcs.get(place).in(marking) : 0;
  }

  private static boolean isWhole(double weight) {
    return weight >= 0 && weight == Math.floor(weight);
  }
}
