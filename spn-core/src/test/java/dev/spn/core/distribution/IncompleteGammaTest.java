package dev.spn.core.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IncompleteGammaTest {
  /** Fewer than k events of a Poisson process have come by x exactly if the k-th comes later. */
  @ParameterizedTest
  @ValueSource(ints = {499, 500, 3000, 100_000})
  void bothTailsAreSumsOfPoissonProbabilities(int shape) {
    IncompleteGamma gamma = new IncompleteGamma(shape);
    for (double deviations : new double[] {-17, -6, -1, 0, 1e-3, 2, 9, 30}) {
      double x = shape + deviations * Math.sqrt(shape);
      double[] weights = new double[2 * shape + 3000];
      int mode = (int) x;
      weights[mode] = 1;
      for (int k = mode; k > 0 && weights[k] > 1e-300; k--) {
        weights[k - 1] = weights[k] * k / x;
      }
      for (int k = mode + 1; k < weights.length && weights[k - 1] > 1e-300; k++) {
        weights[k] = weights[k - 1] * x / k;
      }
      double fewer = Arrays.stream(weights, 0, shape).sum();
      double more = Arrays.stream(weights, shape, weights.length).sum();

      assertThat(gamma.upper(x)).isCloseTo(fewer / (fewer + more), withinPercentage(1e-9));
      assertThat(gamma.lower(x)).isCloseTo(more / (fewer + more), withinPercentage(1e-9));
    }
    assertThat(gamma.lower(0)).isZero();
    assertThat(gamma.upper(1e300)).isZero();
  }
}
