package dev.spn.solvers.markov.chebyshev;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.solvers.markov.BareContext;
import dev.spn.solvers.markov.CountedChain;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpectralRadiusTest {
  /** With n independent units that fail at λ and are repaired at μ, the radius is n(λ + μ). */
  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 0.01, 0.3, 1})
  void theBoundIsAboveTheRadiusAndNearIt(double failure) {
    int units = 3;
    GeneratorOperator chain =
        GeneratorOperator.of(
            new CountedChain(units + 1, down -> (units - down) * failure, down -> down));

    double share =
        SpectralRadius.shareOfGershgorinBound(chain, chain.rowProduct(), new BareContext(1));

    assertThat(share * 2 * chain.fastestExit() / (units * (failure + 1))).isBetween(1 - 1e-12, 1.1);
  }
}
