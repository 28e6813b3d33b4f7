package dev.spn.solvers.markov.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.spn.solvers.markov.BareContext;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParallelReductionTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 3, 1024, 2049, 20_002})
  void sumsAreThoseOfAPlainLoopWithTheSameDigitsOnAnyNumberOfThreads(int size) {
    double[] x = new Random(size).doubles(size).toArray();
    ParallelReduction.Body body =
        (from, to, sums) -> {
          sums[0] += Vectors.sum(x, from, to);
          sums[1] += Vectors.dot(x, x, from, to);
        };

    double[] sums = new ParallelReduction(size, 2, 2, new BareContext(1)).run(body);

    assertThat(sums[0]).isCloseTo(Arrays.stream(x).sum(), withinPercentage(1e-12));
    assertThat(sums[1]).isCloseTo(Arrays.stream(x).map(v -> v * v).sum(), withinPercentage(1e-12));
    assertThat(new ParallelReduction(size, 2, 2, new BareContext(3)).run(body)).isEqualTo(sums);
  }
}
