package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SimulatedAgainstNumericalTest {
  private static final int PLACES = 4;
  private static final Spn SPN = Spn.load();

  /** Some 300 intervals, of which each misses with a chance of 1e-6. */
  @Property(seed = "1", tries = 60)
  void onRandomNetsEachIntervalHoldsTheNumericalValue(@ForAll long seed) {
    Model model = SPN.parse(randomNet(new SplittableRandom(seed)));
    Results numerical = SPN.solve(model);
    Results simulated =
        SPN.simulate(
            model,
            Options.builder()
                .confidence(1 - 1e-6)
                .replications(400)
                .warmup(200)
                .until(300)
                .build());

    numerical
        .answers()
        .keySet()
        .forEach(
            name ->
                assertThat(numerical.get(name).value())
                    .as(name)
                    .isBetween(
                        simulated.get(name).lower() - 1e-8, simulated.get(name).upper() + 1e-8));
  }

  /** Tokens go round a ring. Immediate transitions only move them forward, so they cannot loop. */
  private static String randomNet(SplittableRandom random) {
    StringBuilder text = new StringBuilder("place P0 = 3, P1 capacity 2, P2 = 1, P3\n");
    for (int t = 0; t < PLACES + 3; t++) {
      int from = t < PLACES ? t : random.nextInt(PLACES - 1);
      int to = t < PLACES ? (t + 1) % PLACES : random.nextInt(from + 1, PLACES);
      String weight = t < PLACES ? "" : any(random, "", "2*", "(#P" + from + ")*");
      String timing =
          t >= PLACES && random.nextBoolean()
              ? "immediate when #P"
                  + from
                  + " > 1 "
                  + any(random, "", "weight 1 + #P0", "priority 2", "seed " + t)
              : "exp("
                  + any(random, "1", "2.5", "1 + #P3")
                  + ") "
                  + any(
                      random,
                      "",
                      "servers 2",
                      "servers inf seed " + t,
                      "policy prs seed " + t,
                      "policy resample");
      text.append(
          "transition t%d: %sP%d -> %sP%d @ %s %s%n"
              .formatted(
                  t,
                  weight,
                  from,
                  weight,
                  to,
                  timing,
                  t < PLACES ? "" : any(random, "", "unless 2*P3")));
    }
    return text
        + "measure a = steady(#P0), b = throughput(t4), c = at(#P2, 1), d = firings(t5, 2), e ="
        + " reliability(#P3 < 3, 2)";
  }

  private static String any(SplittableRandom random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
