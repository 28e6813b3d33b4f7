package dev.spn.solvers.fluid;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Let;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;

/** Finds the parts of an expression that jump as the marking changes. They have no fluid limit. */
final class Discontinuities {
  private Discontinuities() {}

  /**
   * The first comparison, rounding or choice that depends on the marking, if there is one.
   *
   * @param seen the nodes that were searched already, by identity; it is added to
   */
  static Optional<Expression> first(Expression expression, Set<Expression> seen) {
    if (!seen.add(expression) || expression.constantValue().isPresent()) {
      return Optional.empty();
    }
    if (expression instanceof Let let) {
      return first(let.definition(), seen);
    }
    if (!(expression instanceof Expression.Operation operation)) {
      return Optional.empty();
    }
    return switch (operation.operator()) {
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE, POWER, MIN, MAX, ABS, EXP, LOG, SQRT ->
          operation.operands().stream()
              .flatMap(operand -> first(operand, seen).stream())
              .findFirst();
      default ->
          fixedBranch(operation).map(branch -> first(branch, seen)).orElse(Optional.of(expression));
    };
  }

  /** The branch that a choice takes, if the parameters alone decide it. */
  private static Optional<Expression> fixedBranch(Expression.Operation operation) {
    OptionalDouble test = operation.operands().get(0).constantValue();
    return operation.operator() == Operator.CHOOSE && test.isPresent()
        ? Optional.of(operation.operands().get(test.getAsDouble() != 0 ? 1 : 2))
        : Optional.empty();
  }
}
