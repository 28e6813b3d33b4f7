package dev.spn.solvers.markov.iterative;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class DistributionUpdateTest {
  @Test
  void theQuickLogarithmAndExponentialHaveTenDigits() {
    for (double size = 1e-20; size < 1; size *= 1.1) {
      for (double v : new double[] {size, -size}) {
        assertThat(Math.abs(DistributionUpdate.log1p(v) / Math.log1p(v) - 1)).isLessThan(1e-10);
        assertThat(Math.abs(DistributionUpdate.expm1(v) / Math.expm1(v) - 1)).isLessThan(1e-10);
      }
    }
  }
}
