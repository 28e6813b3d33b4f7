package dev.spn.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.statespace.StateCounts;
import dev.spn.core.Spn;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

class RandomNetsTest {
  private final Spn spn = Spn.load();

  @Property(tries = 1500, seed = "1")
  void bothSolversAgreeWithADenseSolverOnRandomGspns(@ForAll long seed, @ForAll boolean stiff) {
    RandomGspn gspn = new RandomGspn(new Random(seed), stiff ? 10 : 1);
    DenseReference reference = new DenseReference(gspn);
    Assume.that(reference.markings.size() <= 70);
    String text = gspn.toString();
    Model model = spn.parse(text);
    boolean timePasses = reference.solve();
    Statistics.label("kind")
        .collect(
            !timePasses
                ? "trap"
                : reference.deadlocks > 1
                    ? "reducible"
                    : reference.vanishing > 0 ? "vanishing" : "plain")
        .coverage(
            kinds ->
                Stream.of("trap", "reducible", "vanishing", "plain")
                    .forEach(kind -> kinds.check(kind).count(n -> n >= 5)));
    if (!timePasses) {
      assertThatThrownBy(() -> spn.solve(model))
          .as("%s", gspn)
          .hasMessageContaining("timeless trap");
      return;
    }

    StateCounts counts =
        new StateCounts(
            reference.markings.size() - reference.vanishing,
            OptionalLong.of(reference.vanishing),
            reference.edges,
            reference.deadlocks);
    assertThat(spn.study(model, Options.defaults()).analyse("states").facts())
        .as("%s", gspn)
        .containsEntry("states", counts.byName());
    for (String solver : List.of("gth", "iterative")) {
      Results results = spn.solve(model, Options.builder().solver(solver).build());
      assertThat(results.warnings())
          .as("%s on%n%s", solver, gspn)
          .filteredOn(warning -> !rightlyNamesStoppedTransitions(warning, reference))
          .hasSize(reference.deadlocks > 0 ? 1 : 0)
          .allMatch(warning -> warning.contains("deadlock"));
      for (int place = 0; place < gspn.initial.length; place++) {
        assertHolds(
            results.get("steady(#P" + place + ")"),
            reference.meanTokens(place),
            solver + " on\n" + text);
      }
      for (int t = 0; t < gspn.rules.size(); t++) {
        assertHolds(
            results.get("throughput(t" + t + ")"),
            reference.throughput(t),
            solver + " on\n" + text);
      }
    }
  }

  private static boolean rightlyNamesStoppedTransitions(String warning, DenseReference reference) {
    List<Integer> named =
        Pattern.compile("\\bt(\\d+)")
            .matcher(warning)
            .results()
            .map(name -> Integer.valueOf(name.group(1)))
            .toList();
    return warning.contains(" for good ")
        && !named.isEmpty()
        && reference.deadlocks == 0
        && reference.canStopForGood(named);
  }

  /** Queues in a network, with barriers in their rates and a switch that may be very slow. */
  @Property(tries = 120, seed = "2")
  void iterationHoldsTheEliminatedValueWithinItsBoundsOnStiffNetworks(@ForAll long seed) {
    Random random = new Random(seed);
    Supplier<String> rate =
        () ->
            Double.toString(
                Math.pow(10, random.nextGaussian() * (random.nextInt(4) == 0 ? 2 : 0.3)));
    Supplier<String> slow = () -> Double.toString(Math.pow(10, -18 * random.nextDouble()));
    int room = 5 + random.nextInt(30);
    String text =
        "place A capacity "
            + room
            + ", B capacity "
            + (3 + random.nextInt(20))
            + ", Day = 1, Night\n"
            + "transition a: -> A @ exp(#A < "
            + random.nextInt(room)
            + " ? "
            + rate.get()
            + " : "
            + rate.get()
            + ")\n"
            + "transition b: A -> B @ exp(#Day ? "
            + rate.get()
            + " : "
            + rate.get()
            + ")\n"
            + "transition c: B -> @ exp("
            + rate.get()
            + ") servers "
            + (1 + random.nextInt(3))
            + "\n"
            + "transition d: Day -> Night @ exp("
            + slow.get()
            + ") when #B >= "
            + random.nextInt(4)
            + "\n"
            + "transition e: Night -> Day @ exp("
            + slow.get()
            + " * (1 + #A))\n"
            + "measure a = steady(#A), night = steady(#Night), full = steady(#A == "
            + room
            + "), d = throughput(d)";
    Model model = spn.parse(text);

    Results exact = spn.solve(model, Options.builder().solver("gth").build());
    Results iterated = spn.solve(model, Options.builder().solver("iterative").build());

    assertThat(iterated.warnings()).as(text).isEmpty();
    exact
        .answers()
        .keySet()
        .forEach(
            name ->
                assertHolds(iterated.get(name), exact.get(name).value(), name + " of\n" + text));
  }

  /** Two likely regions, with a valley of up to 140 decades between them. */
  @Property(tries = 60, seed = "3")
  void iterationHoldsTheEliminatedValueWithinItsBoundsAcrossDeepValleys(@ForAll long seed) {
    Random random = new Random(seed);
    int left = 10 + random.nextInt(100);
    String text =
        "param a = "
            + left
            + ", b = "
            + (left + random.nextInt(7) - 3)
            + ", q = "
            + Math.pow(10, -0.3 - random.nextDouble())
            + "\n"
            + "place X capacity a + b, Y capacity "
            + random.nextInt(4)
            + "\n"
            + "transition f: -> X @ exp(#X < a ? q : 1)\n"
            + "transition g: X -> @ exp((#X > a ? q : 1) * (1 + #Y / 100))\n"
            + "transition y: -> Y @ exp(1)\n"
            + "transition v: Y -> @ exp(3)\n"
            + "measure left = steady(#X < a)";
    Model model = spn.parse(text);

    Estimate exact = spn.solve(model, Options.builder().solver("gth").build()).get("left");

    assertHolds(
        spn.solve(model, Options.builder().solver("iterative").build()).get("left"),
        exact.value(),
        text);
  }

  private static void assertHolds(Estimate estimate, double truth, String context) {
    double rounding = 1e-13 * truth;
    assertThat(truth)
        .as(context)
        .isBetween(estimate.lower() - rounding, estimate.upper() + rounding);
    assertThat(estimate.relativeError()).as(context).isLessThanOrEqualTo(1e-9);
  }
}
