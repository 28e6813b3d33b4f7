package dev.spn.api.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.formula.Operator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DifferentiationTest {
  private static double evaluate(Operator operator, double at, boolean derivative, boolean first) {
    NetBuilder builder = new NetBuilder("net");
    builder.place("P");
    builder.parameter("x", at);
    Parameter x = builder.build().net().parameters().get(0);
    Expression other = new Expression.Constant(1.7);
    Expression formula =
        new Expression.Operation(
            operator,
            operator.arity() == 1 ? List.of(x) : first ? List.of(x, other) : List.of(other, x));
    return (derivative ? formula.derivative(x) : formula).constantValue().orElseThrow();
  }

  @ParameterizedTest
  @EnumSource(value = Operator.class, mode = EnumSource.Mode.EXCLUDE, names = "CHOOSE")
  void eachOperatorAgreesWithADifferenceInEachOperand(Operator operator) {
    for (boolean first : List.of(true, false)) {
      double difference =
          (evaluate(operator, 0.6 + 1e-6, false, first)
                  - evaluate(operator, 0.6 - 1e-6, false, first))
              / 2e-6;

      assertThat(evaluate(operator, 0.6, true, first)).isCloseTo(difference, within(1e-8));
    }
  }

  @Test
  void aCornerOrAStepHasNoDerivative() {
    assertThat(evaluate(Operator.ABS, 0, true, true)).isNaN();
    assertThat(evaluate(Operator.FLOOR, 2, true, true)).isNaN();
    assertThat(evaluate(Operator.MIN, 1.7, true, true)).isNaN();
  }
}
