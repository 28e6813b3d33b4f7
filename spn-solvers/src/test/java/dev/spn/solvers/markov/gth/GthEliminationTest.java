package dev.spn.solvers.markov.gth;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

class GthEliminationTest {
  @Test
  void itCanBeCancelledWhileItAllocatesItsRows() {
    int size = 2000;
    Generator wide =
        SparseGenerator.of(
            size,
            rates -> {
              for (int state = 0; state < size; state++) {
                rates.visit(state, (state + 1) % size, 1);
                rates.visit(state, (state + size / 2) % size, 1);
              }
            });

    assertThatThrownBy(
            () ->
                GthElimination.solve(
                    wide,
                    done -> {
                      throw new CancellationException("at " + done);
                    }))
        .hasMessage("at 0.0");
  }
}
