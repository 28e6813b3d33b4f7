package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * Statistics on random closed networks of queues, with several servers, batches and immediate
 * routing.
 */
class QuestionsOnRandomNetsTest {
  private static final Spn SPN = Spn.load();

  private static final List<String> QUESTIONS =
      List.of(
          "mean(response(B, Route, C))",
          "quantile(response(B, Route, C), 0.9)",
          "variance(response(B))",
          "tail(response(B, Route), 0.5)",
          "variance(#A)",
          "cdf(total(#A, 3), 2.5)",
          "variance(total(#A - #B, 3))",
          "quantile(total(#A + 1, 2), 0.3)",
          "tail(count([back, on], 3), 2)",
          "variance(count(enter, lifetime(#A > 0)))",
          "quantile(lifetime(#A > 0), 0.5)",
          "tail(total(#B, lifetime(#A > 0)), 1)",
          "until(#C < 2, #A == 0)",
          "until(#C < 2, #A == 0, 0.5, 2)");

  private static String network(long seed) {
    Random random = new Random(seed);
    Supplier<String> timing =
        () ->
            "exp("
                + (1 + random.nextInt(8)) / 2.0
                + ") servers "
                + List.of("1", "2", "inf").get(random.nextInt(3));
    int batch = 1 + random.nextInt(2);
    return """
    place A = %d, B, Route, C
    transition enter: %d * A -> %2$d * B @ %s
    transition first: B -> Route @ %s
    transition back: Route -> B @ immediate weight %d
    transition on: Route -> C @ immediate weight 3
    transition renege: B -> A @ %s
    transition leave: C -> A @ %s
    """
        .formatted(
            2 + random.nextInt(3),
            batch,
            timing.get(),
            timing.get(),
            1 + random.nextInt(3),
            timing.get(),
            timing.get());
  }

  @Property(tries = 30, seed = "1")
  void theMeanResponseTimeObeysLittlesLaw(@ForAll long seed) {
    String net =
        network(seed)
            + "measure R = mean(response(B, Route, C)), L = steady(#B + #C) / throughput([renege,"
            + " leave])";

    Results results = SPN.solve(SPN.parse(net));

    assertThat(results.get("R").value())
        .as(net)
        .isCloseTo(results.get("L").value(), within(1e-9 * results.get("L").value()));
  }

  /** At this confidence, the 84 intervals raise a false alarm about once in a thousand runs. */
  @Property(tries = 6, seed = "1")
  void eachIntervalHoldsTheNumericalValue(@ForAll long seed) {
    Model model =
        SPN.parse(
            network(seed)
                + IntStream.range(0, QUESTIONS.size())
                    .mapToObj(i -> "measure m" + i + " = " + QUESTIONS.get(i) + "\n")
                    .collect(Collectors.joining()));

    Results solved = SPN.solve(model);
    Results simulated =
        SPN.simulate(
            model, Options.builder().confidence(0.99999).replications(3000).until(60).build());

    assertThat(solved.solvers().values()).containsOnly("statistics");
    solved
        .answers()
        .keySet()
        .forEach(
            name ->
                assertThat(solved.get(name).value())
                    .as(name + " of\n" + network(seed))
                    .isBetween(
                        simulated.get(name).lower() - 1e-12, simulated.get(name).upper() + 1e-12));
  }
}
