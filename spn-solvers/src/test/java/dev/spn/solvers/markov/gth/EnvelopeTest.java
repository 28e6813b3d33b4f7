package dev.spn.solvers.markov.gth;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import java.util.Random;
import org.junit.jupiter.api.Test;

class EnvelopeTest {
  /** Each state has rates to the states this far before and after it, plus a random bit. */
  private static Generator banded(int size, int band, int jitter) {
    return SparseGenerator.of(
        size,
        rates -> {
          Random random = new Random(band);
          for (int state = 0; state < size; state++) {
            rates.visit(state, Math.max(0, state - band - random.nextInt(jitter)), 1);
            rates.visit(state, Math.min(size - 1, state + band + random.nextInt(jitter)), 1);
          }
        });
  }

  @Test
  void theSampleNeverOverstatesTheOperations() {
    for (int band : new int[] {1, 50, 700, 9000}) {
      for (int jitter : new int[] {1, 3000}) {
        Generator chain = banded(20_000, band, jitter);

        assertThat(Envelope.leastOperations(chain))
            .isLessThanOrEqualTo(new Envelope(chain).operations());
      }
    }
  }

  @Test
  void theSampleFindsMostOfAWideBand() {
    assertThat(Envelope.leastOperations(banded(20_000, 2000, 1)))
        .isGreaterThan(0.6 * 20_000 * 2000 * 2000);
  }
}
