package dev.spn.solvers.markov.multilevel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.BareContext;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class MultilevelAggregationTest {
  @Test
  void twoQueuesThatMixSlowlyReachTheirProductFormInFewCycles() {
    int side = 90;
    double birth = 0.97;
    Generator chain =
        SparseGenerator.of(
            side * side,
            rates -> {
              for (int state = 0; state < side * side; state++) {
                for (int unit : new int[] {1, side}) {
                  if (state / unit % side < side - 1) {
                    rates.visit(state, state + unit, birth);
                    rates.visit(state + unit, state, 1);
                  }
                }
              }
            });
    double[] x = new double[side * side];
    Arrays.fill(x, 1.0 / x.length);
    BareContext context = new BareContext(1);
    MultilevelAggregation multilevel =
        new MultilevelAggregation(
            chain,
            GeneratorOperator.of(chain).balanceSweep(context),
            MultilevelAggregation.Coarsening.PAIRS,
            context,
            () -> {});

    for (int cycle = 0; cycle < 120; cycle++) {
      multilevel.cycle(x);
    }

    double empty = (1 - birth) / (1 - Math.pow(birth, side));
    double total = Arrays.stream(x).sum();
    double distance = 0;
    for (int state = 0; state < x.length; state++) {
      int jobs = state % side + state / side;
      distance += Math.abs(x[state] / total - empty * empty * Math.pow(birth, jobs));
    }
    assertThat(distance).isLessThan(1e-6);
  }
}
