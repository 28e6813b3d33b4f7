package dev.spn.api.net;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.formula.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class IntervalArithmeticTest {
  @Property(tries = 4000, seed = "1")
  void boundsHoldEveryValueThatTheOperandsAllow(@ForAll Operator operator, @ForAll long seed) {
    Random random = new Random(seed);
    List<Expression> leaves = new ArrayList<>();
    Estimate[] ranges = new Estimate[3];
    double[] truth = new double[3];
    for (int i = 0; i < operator.arity(); i++) {
      double centre = random.nextInt(9) - 4 + (random.nextBoolean() ? 0 : random.nextDouble());
      double error = random.nextBoolean() ? 0 : 2 * random.nextDouble();
      ranges[i] = Estimate.within(centre, error, Accuracy.ESTIMATED);
      truth[i] = centre + error * (2 * random.nextDouble() - 1);
      leaves.add(new Expression.Tokens(i, "P" + i));
    }

    Estimate result =
        new Expression.Operation(operator, leaves)
            .estimate(leaf -> ranges[((Expression.Tokens) leaf).place()]);

    double value = operator.apply(truth[0], truth[1], truth[2]);
    if (!Double.isNaN(value)) {
      assertThat(value).isBetween(result.lower(), result.upper());
    }
  }

  @Test
  void aComparisonThatTheBoundsLeaveOpenMayBeEither() {
    Expression above =
        new Expression.Operation(
            Operator.GREATER, List.of(new Expression.Time(), new Expression.Constant(1)));

    assertThat(above.estimate(leaf -> Estimate.within(1.1, 0.2, Accuracy.ESTIMATED)))
        .isEqualTo(new Estimate(1, 0, 1, Accuracy.ESTIMATED));
    assertThat(above.estimate(leaf -> Estimate.within(1.5, 0.2, Accuracy.ESTIMATED)).error())
        .isZero();
  }
}
