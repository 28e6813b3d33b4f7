package dev.spn.solvers.markov.operator;

import static dev.spn.solvers.markov.matrix.ParallelReduction.BLOCK_LENGTH;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.solvers.markov.matrix.SparseGenerator;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The sliced kernels against the plain ones, on a chain with empty, short and long sums. */
class SlicedEllpackTest {
  private static final int SIZE = 3 * BLOCK_LENGTH + 7;
  private static final double MANY = 1e6;

  private final double[] vector = new Random(1).doubles(SIZE, -1, 1).toArray();

  private static GeneratorOperator chain(int distinctRates) {
    return GeneratorOperator.of(
        SparseGenerator.of(
            SIZE,
            rates -> {
              Random random = new Random(2);
              for (int i = 0; i < 4 * SIZE; i++) {
                // A few states get some 30 rates out, or in, and one gets hundreds.
                int from = i % 8 == 0 ? 61 * random.nextInt(50) : random.nextInt(SIZE);
                int to = i % 8 == 1 ? 59 * random.nextInt(50) : random.nextInt(SIZE);
                rates.visit(from, i % 32 == 2 ? 0 : to, 0.1 * (1 + i % distinctRates));
              }
            }));
  }

  private double[] multiply(GeneratorOperator.Product kernel) {
    double[] product = vector.clone();
    for (int from = 0; from < SIZE; from += BLOCK_LENGTH) {
      kernel.multiply(vector, product, from, Math.min(SIZE, from + BLOCK_LENGTH));
    }
    return product;
  }

  @Test
  void bothProductsHaveTheDigitsOfThePlainOnes() {
    GeneratorOperator chain = chain(RateCodes.CAPACITY - 1);
    GeneratorOperator.Product byRow = SlicedEllpack.rowProduct(chain, MANY);
    GeneratorOperator.Product byColumn = SlicedEllpack.columnProduct(chain, MANY);

    assertThat(byRow).isInstanceOf(SlicedEllpack.class);
    assertThat(byColumn).isInstanceOf(SlicedEllpack.class);
    assertThat(multiply(byRow)).isEqualTo(multiply(chain.rowProduct()));
    assertThat(multiply(byColumn)).isEqualTo(multiply(chain.columnProduct()));
  }

  @Test
  void noCopyIsMadeForFewProductsOrMoreRatesThanCodes() {
    assertThat(SlicedEllpack.rowProduct(chain(5), 100)).isInstanceOf(SparseProduct.class);
    assertThat(SlicedEllpack.rowProduct(chain(RateCodes.CAPACITY), MANY))
        .isInstanceOf(SparseProduct.class);
  }
}
