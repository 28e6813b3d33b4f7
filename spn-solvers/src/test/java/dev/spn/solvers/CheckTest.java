package dev.spn.solvers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CheckTest {
  private static final String LOCKS =
      """
      place P = 1, Q = 1, X = 1, Y = 1, PHasX, QHasY, Spare
      transition pTakesX: P + X -> PHasX @ exp(1)
      transition pTakesY: PHasX + Y -> P + X + Y @ exp(1)
      transition qTakesY: Q + Y -> QHasY @ exp(1)
      transition qTakesX: QHasY + X -> Q + X + Y @ exp(1)
      transition unused: Spare -> Spare @ exp(1)
      """;

  private final Spn spn = Spn.load();

  private Map<String, Object> check(String text, long mostStates) {
    return spn.study(spn.parse(text), Options.builder().maxStates(mostStates).build())
        .analyse("check")
        .facts();
  }

  @Test
  void aDeadlockComesWithItsShortestSequenceAndAWarningFromSolve() {
    assertThat(check(LOCKS, 100))
        .containsEntry("deadlocks", 1L)
        .containsEntry("shortestDeadlock", List.of("pTakesX", "qTakesY"))
        .containsEntry("deadTransitions", List.of("unused"))
        .containsEntry("unknown", List.of());
    assertThat(spn.solve(spn.parse(LOCKS)).warnings())
        .anyMatch(warning -> warning.contains("deadlock, such as {PHasX=1, QHasY=1}"));
  }

  @Test
  void anUnboundedNetHasExactBoundsWhereItIsMonotone() {
    Map<String, Object> facts =
        check(
            """
            place On = 1, Off, Pile, Other, Never
            transition fill: On -> On + Pile @ exp(1)
            transition flip: On -> 3*Off @ exp(1)
            transition move: Off + 2*Pile -> Off + Other @ exp(1)
            transition both: On + Off -> Never @ exp(1)
            """,
            1000);

    double any = Double.POSITIVE_INFINITY;
    assertThat(facts)
        .containsEntry(
            "bounds", Map.of("On", 1L, "Off", 3L, "Pile", any, "Other", any, "Never", 0L))
        .containsEntry("deadTransitions", List.of("both"))
        .containsEntry("live", false);
  }

  @Test
  void pastTheLimitTheStructureAnswersAndTheRestIsUnknown() {
    Map<String, Object> facts =
        check(
            "place A = 1000, B transition t: 2*A -> B @ exp(1) transition u: B -> 2*A @ exp(1)",
            10);

    assertThat(facts)
        .containsEntry("bounded", true)
        .containsEntry("bounds", Map.of("A", 1000L))
        .containsEntry("upperBounds", Map.of("B", 500L))
        .containsEntry(
            "placeInvariants",
            List.of(Map.of("weights", Map.of("A", 1L, "B", 2L), "tokens", 1000L)))
        .containsEntry(
            "unknown", List.of("bounds", "live", "reversible", "deadlocks", "shortestDeadlock"));
  }

  @Property(tries = 300, seed = "6")
  void itAgreesWithTheDefinitionsAndAPartialCheckNeverContradictsIt(@ForAll long seed) {
    RandomGspn net = new RandomGspn(new Random(seed), 1);
    List<Integer> start = IntStream.of(net.initial).boxed().toList();
    Set<List<Integer>> all = reachable(net, start);
    Map<String, Long> bounds = new HashMap<>();
    all.forEach(
        marking ->
            IntStream.range(0, start.size())
                .forEach(place -> bounds.merge("P" + place, (long) marking.get(place), Math::max)));

    Map<String, Object> facts = check(net.toString(), 1000);

    assertThat(facts)
        .containsEntry("bounds", bounds)
        .containsEntry(
            "deadlocks", all.stream().filter(marking -> enabled(net, marking).isEmpty()).count())
        .containsEntry(
            "reversible", all.stream().allMatch(marking -> reachable(net, marking).contains(start)))
        .containsEntry(
            "live",
            all.stream()
                .allMatch(
                    marking ->
                        reachable(net, marking).stream()
                                .flatMap(later -> enabled(net, later).stream())
                                .distinct()
                                .count()
                            == net.rules.size()));
    Map<String, Object> partial = new HashMap<>(check(net.toString(), 2));
    ((Map<?, ?>) partial.getOrDefault("upperBounds", Map.of()))
        .forEach(
            (place, most) -> assertThat((Long) most).isGreaterThanOrEqualTo(bounds.get(place)));
    ((List<?>) partial.remove("unknown")).forEach(partial::remove);
    partial.remove("upperBounds");
    assertThat(facts).containsAllEntriesOf(partial);
  }

  private static List<RandomGspn.Rule> enabled(RandomGspn net, List<Integer> marking) {
    List<RandomGspn.Rule> ready =
        net.rules.stream().filter(rule -> net.intensity(rule, marking) > 0).toList();
    int top =
        ready.stream().mapToInt(rule -> rule.immediate() ? rule.priority() : 0).max().orElse(0);
    return ready.stream().filter(rule -> (rule.immediate() ? rule.priority() : 0) == top).toList();
  }

  private static Set<List<Integer>> reachable(RandomGspn net, List<Integer> start) {
    Set<List<Integer>> seen = new HashSet<>(List.of(start));
    Deque<List<Integer>> open = new ArrayDeque<>(seen);
    while (!open.isEmpty()) {
      List<Integer> marking = open.remove();
      enabled(net, marking).stream()
          .map(rule -> net.fire(rule, marking))
          .filter(seen::add)
          .forEach(open::add);
    }
    return seen;
  }

  /**
   * With five places and weights up to 2, trying every small vector finds every minimal support.
   */
  @Property(tries = 150, seed = "7")
  void thePlaceInvariantsAreThoseOfMinimalSupport(@ForAll long seed) {
    Random random = new Random(seed);
    int[][] effects = {random.ints(5, -2, 3).toArray(), random.ints(5, -1, 2).toArray()};
    StringBuilder text = new StringBuilder("place P0, P1, P2, P3, P4, Off\n");
    for (int t = 0; t < effects.length; t++) {
      text.append(
          "transition t"
              + t
              + ": Off"
              + side(effects[t], -1)
              + " -> "
              + side(effects[t], 1).replaceFirst("\\+", "")
              + " @ exp(1) \n");
    }
    Set<Set<String>> supports = new HashSet<>();
    for (int code = 1; code < 6 * 6 * 6 * 6 * 6; code++) {
      int[] weights =
          IntStream.iterate(code, rest -> rest / 6).limit(5).map(rest -> rest % 6).toArray();
      if (Stream.of(effects)
          .allMatch(effect -> IntStream.range(0, 5).map(p -> effect[p] * weights[p]).sum() == 0)) {
        supports.add(
            IntStream.range(0, 5)
                .filter(p -> weights[p] > 0)
                .mapToObj(p -> "P" + p)
                .collect(Collectors.toSet()));
      }
    }

    List<?> found = (List<?>) check(text.toString(), 10).get("placeInvariants");

    assertThat(
            found.stream()
                .<Object>map(each -> ((Map<?, ?>) ((Map<?, ?>) each).get("weights")).keySet())
                .filter(places -> !((Set<?>) places).contains("Off")))
        .containsExactlyInAnyOrderElementsOf(
            supports.stream()
                .filter(one -> supports.stream().filter(one::containsAll).count() == 1)
                .toList());
  }

  private static String side(int[] effect, int sign) {
    return IntStream.range(0, effect.length)
        .filter(p -> sign * effect[p] > 0)
        .mapToObj(p -> " + " + sign * effect[p] + "*P" + p)
        .collect(Collectors.joining());
  }
}
