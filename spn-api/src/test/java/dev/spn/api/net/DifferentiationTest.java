package dev.spn.api.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.formula.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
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

  /** The derivative of (p0 + 2 p1 + 3 p2 + ...)² by p_i is 2 (i + 1) times the sum. */
  @Test
  void theParametersOfALongSumMayBeTakenInAnyOrderAndOnAnyThread() {
    int count = 200;
    NetBuilder builder = new NetBuilder("net");
    builder.place("P");
    IntStream.range(0, count).forEach(i -> builder.parameter("p" + i, 1));
    List<Parameter> parameters = builder.build().net().parameters();
    List<Expression> terms = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      terms.add(
          new Expression.Operation(
              Operator.MULTIPLY, List.of(new Expression.Constant(i + 1), parameters.get(i))));
    }
    Expression sum = new Expression.Operation(Operator.ADD, terms);
    Expression square = new Expression.Operation(Operator.MULTIPLY, List.of(sum, sum));

    IntStream.range(0, 5 * count)
        .parallel()
        .map(call -> call * 37 % count)
        .forEach(
            i ->
                assertThat(square.derivative(parameters.get(i)).constantValue())
                    .hasValue((i + 1.0) * count * (count + 1)));
  }

  @Test
  void theDerivativesByOneParameterShareThatOfALet() {
    NetBuilder builder = new NetBuilder("net");
    builder.place("P");
    builder.parameter("x", 3);
    Parameter x = builder.build().net().parameters().get(0);
    Let square = new Let("square", new Expression.Operation(Operator.MULTIPLY, List.of(x, x)));
    Expression user =
        new Expression.Operation(Operator.ADD, List.of(square, new Expression.Constant(1)));

    Expression derivative = square.derivative(x);

    assertThat(derivative.constantValue()).hasValue(6);
    assertThat(user.derivative(x)).isSameAs(derivative);
  }
}
