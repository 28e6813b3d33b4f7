package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.source.Source;
import dev.spn.core.Spn;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** A sound interval here misses once in ten thousand times. */
class RetrialWeibullTest {
  private static final Spn SPN = Spn.load();
  private static final Options ROUGH = Options.builder().confidence(0.9999).precision(0.04).build();

  private static Model example(String file) {
    return SPN.read(Path.of(System.getProperty("examples"), file));
  }

  private static void assertHolds(Estimate interval, double truth) {
    assertThat(truth).isBetween(interval.lower(), interval.upper());
  }

  @Test
  void shapeOneGivesTheMarkovianSystem() {
    Results exact = SPN.solve(example("retrial.spn").only("A", "MTTF"));
    Model weibull =
        example("retrial-weibull.spn")
            .with("shape", 1)
            .with("primaryScale", 1 / 0.6)
            .with("warmScale", 1 / 0.05);

    Results simulated = SPN.simulate(weibull.only("A", "MTTF"), ROUGH);

    assertHolds(simulated.get("A"), exact.get("A").value());
    assertHolds(simulated.get("MTTF"), exact.get("MTTF").value());
    assertThat(simulated.warnings()).isEmpty();
  }

  @Test
  void withNoRepairAndNoStandbyTwoOfThreeLifetimesMustLast() {
    Model model =
        example("retrial-weibull.spn")
            .with("W", 0)
            .with("C", 0)
            .with("mu", 0)
            .withMeasure("R", SPN.formula(Source.of("R", "reliability(up, 1.5)")));
    double unit = Math.exp(-Math.pow(1.5 / 1.8806, 2));

    assertHolds(
        SPN.simulate(model.only("R"), ROUGH).get("R"), 3 * unit * unit - 2 * unit * unit * unit);
  }
}
