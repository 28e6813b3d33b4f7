package dev.spn.solvers.markov.chebyshev;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BesselWeightsTest {
  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 0.3, 7, 500, 1e6})
  void theSeriesAndItsIntegralAreThoseOfTheExponential(double tau) {
    BesselWeights weights = new BesselWeights(tau);
    for (double angle : new double[] {1e-4, 1e-3, 0.05, 1, Math.PI}) {
      double[] polynomials =
          IntStream.range(0, weights.length()).mapToDouble(k -> Math.cos(k * angle)).toArray();
      double exponent = -2 * Math.pow(Math.sin(angle / 2), 2);

      assertThat(weights.sum(polynomials, polynomials.length))
          .isCloseTo(Math.exp(tau * exponent), within(1e-13));
      assertThat(weights.integralOfSum(polynomials, polynomials.length))
          .isCloseTo(Math.expm1(tau * exponent) / exponent, within(1e-13 * tau));
    }
  }
}
