package dev.spn.solvers.regenerative;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spn.solvers.markov.BareContext;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SubordinatedMatrixTest {
  /** Columns have from no rate to some dozens, so they are padded, full or overflow. */
  @Property(tries = 50, seed = "1")
  void aJumpIsTheDenseProduct(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 1 + random.nextInt(50);
    double density = Math.pow(random.nextDouble(), 3);
    double[][] rates = new double[size][size];
    double[] exitRates = random.doubles(size).toArray();
    for (int from = 0; from < size; from++) {
      for (int to = 0; to < size; to++) {
        rates[from][to] = from != to && random.nextDouble() < density ? random.nextDouble() : 0;
        exitRates[from] += rates[from][to];
      }
    }
    SubordinatedMatrix matrix =
        new SubordinatedMatrix(
            visitor -> {
              for (int i = 0; i < size * size; i++) {
                if (rates[i / size][i % size] > 0) {
                  visitor.visit(i / size, i % size, rates[i / size][i % size]);
                }
              }
            },
            exitRates,
            1,
            new BareContext(1));
    double[] x = random.doubles(size).toArray();
    double[] next = random.doubles(size).toArray();
    double[] first = x.clone();
    double[] second = new double[size];

    matrix.jump(x, next, 2, first, 5, second);

    for (int to = 0; to < size; to++) {
      double change = -exitRates[to] * x[to];
      for (int from = 0; from < size; from++) {
        change += x[from] * rates[from][to];
      }
      assertThat(matrix.rate()).isGreaterThan(exitRates[to]);
      assertThat(next[to]).isCloseTo(x[to] + change / matrix.rate(), within(1e-14));
      assertThat(first[to]).isCloseTo(3 * x[to], within(1e-14));
      assertThat(second[to]).isCloseTo(5 * x[to], within(1e-14));
    }
  }
}
