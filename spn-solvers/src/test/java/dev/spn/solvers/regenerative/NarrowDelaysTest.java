package dev.spn.solvers.regenerative;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.result.Results;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.DelayLaw;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A delay X races a shock of the rate s. The mean time to either is (1 - E exp(-sX)) / s, and for a
 * narrow delay the logarithm of that transform is -s E X + s² Var X / 2, to the cube of its spread.
 */
class NarrowDelaysTest {
  private static final Spn SPN = Spn.load();

  record Narrow(String timing, double mean, double variance) {}

  static List<Narrow> delays() {
    List<Narrow> delays = new ArrayList<>();
    for (double[] size : new double[][] {{1, 1e-4}, {8760, 1e-6}, {1e-30, 1e-9}, {1e40, 1e-14}}) {
      double m = size[0];
      double cv = size[1];
      double variance = Math.pow(m * cv, 2);
      double k = Math.rint(1 / (cv * cv));
      delays.add(new Narrow("erlang(" + k + ", " + k / m + ")", m, variance));
      delays.add(new Narrow("gamma(" + (k + 0.5) + ", " + m / (k + 0.5) + ")", m, variance));
      delays.add(new Narrow("normal(" + m + ", " + m * cv + ")", m, variance));
      delays.add(
          new Narrow("uniform(" + m * (1 - cv) + ", " + m * (1 + cv) + ")", m, variance / 3));
      delays.add(
          new Narrow(
              "lognormal(" + Math.log(m) + ", " + cv + ")", m * Math.exp(cv * cv / 2), variance));
      delays.add(
          new Narrow(
              "weibull(" + 1 / cv + ", " + m + ")",
              m * Gamma.gamma(1 + cv),
              variance * Math.PI * Math.PI / 6));
    }
    return delays;
  }

  @ParameterizedTest
  @MethodSource("delays")
  void aNarrowDelayMeetsItsClosedForms(Narrow delay) {
    double shock = 1 / delay.mean();
    double survives = Math.exp(-1 + delay.variance() * shock * shock / 2);
    String net =
        """
        param s = %s
        place Up = 1, Down
        transition wear: Up -> Down @ %s
        transition shock: Up -> Down @ exp(s)
        transition mend: Down -> Up @ exp(s)
        measure life = mttf(#Up == 1)
        measure worn = throughput(wear)
        """;

    Results results =
        SPN.solve(
            SPN.parse(net.formatted(shock, delay.timing())),
            Options.builder().solver("mrgp").build());

    assertHolds(results.get("life"), (1 - survives) / shock);
    assertHolds(results.get("worn"), survives * shock / (2 - survives));
    assertThat(results.warnings()).isEmpty();
  }

  private static void assertHolds(Estimate estimate, double truth) {
    assertThat(estimate.value()).isCloseTo(truth, within(estimate.error() + 5e-12 * truth));
    assertThat(estimate.relativeError()).isLessThan(1e-9);
  }

  @Test
  void theNoiseOfAPluginsCdfIsNotTakenForCorners() {
    DelayLaw noisy =
        new DelayLaw() {
          @Override
          public DoubleSupplier sampler(RandomGenerator random) {
            return random::nextDouble;
          }

          @Override
          public Optional<DoubleUnaryOperator> cdf() {
            return Optional.of(
                time ->
                    time >= 1
                        ? 1
                        : time
                            * (1
                                - 1e-9
                                    * (1 - time)
                                    * new SplittableRandom(Double.doubleToLongBits(time))
                                        .nextDouble()));
          }
        };
    AtomicInteger halvings = new AtomicInteger();
    Cancellation counting = halvings::incrementAndGet;

    QuadraturePanels panels =
        new QuadraturePanels(
            noisy,
            Map.of(
                AccuracyLevel.FINE,
                new GaussIntegratorFactory().legendre(AccuracyLevel.FINE.points)),
            counting);

    assertThat(halvings.get()).isLessThan(1000);
    assertThat(panels.mean(AccuracyLevel.FINE)).isCloseTo(0.5, within(1e-9));
  }
}
