package dev.spn.sim.rareevent.regenerative;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Let;
import dev.spn.api.net.Transition;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/**
 * Builds a heuristic distance to an event from the structure of its formula: about how many tokens
 * have to move before a condition has a given truth value. The distances of a conjunction add up.
 */
public final class DistanceToEvent {
  private static final Expression ZERO = new Expression.Constant(0);
  private static final Expression ONE = new Expression.Constant(1);

  /** A let is expanded at each of its uses, so the expansion of a large condition is cut short. */
  private static final int MAX_NODES = 20_000;

  private final Operator alternatives;
  private int nodes;

  /**
   * Takes the operator that joins the distances of a disjunction: the minimum, or the sum, which
   * falls with a step towards any alternative.
   */
  public DistanceToEvent(Operator alternatives) {
    this.alternatives = alternatives;
  }

  /**
   * The distance to where the reward leaves its usual value, or a counted transition is enabled.
   */
  public Expression toEvent(RareEvent event) {
    return switch (event.problem.output()) {
      case REWARD, CONDITION -> to(event.query.reward(), event.usualReward == 0);
      case FIRINGS ->
          of(
              alternatives,
              event.problem.countedTransitions().stream().map(this::toEnabling).toList());
    };
  }

  private Expression toEnabling(Transition transition) {
    List<Expression> gaps = new ArrayList<>();
    transition.inputs().forEach(arc -> gaps.add(excess(arc.weight(), tokens(arc))));
    transition
        .inhibitors()
        .forEach(arc -> gaps.add(excess(of(Operator.ADD, tokens(arc), ONE), arc.weight())));
    gaps.add(transition.guard().map(guard -> to(guard, true)).orElse(ZERO));
    return of(Operator.ADD, gaps);
  }

  private static Expression tokens(Arc arc) {
    return new Expression.Tokens(arc.place().index(), arc.place().name());
  }

  private Expression to(Expression condition, boolean truth) {
    if (condition instanceof Let let) {
      return to(let.definition(), truth);
    }
    OptionalDouble constant = condition.constantValue();
    if (constant.isPresent()) {
      return (constant.getAsDouble() != 0) == truth ? ZERO : new Expression.Constant(1e6);
    }
    if (!(condition instanceof Expression.Operation operation) || ++nodes > MAX_NODES) {
      return ofNumber(condition, truth);
    }
    List<Expression> parts = operation.operands();
    Expression a = parts.get(0);
    Expression b = parts.get(parts.size() - 1);
    return switch (operation.operator()) {
      case NOT -> to(a, !truth);
      case AND, MULTIPLY, MIN -> each(truth ? Operator.ADD : alternatives, parts, truth);
      case OR, ADD, MAX -> each(truth ? alternatives : Operator.ADD, parts, truth);
      case DIVIDE -> to(a, truth);
      case CHOOSE ->
          of(
              alternatives,
              of(Operator.ADD, to(a, true), to(parts.get(1), truth)),
              of(Operator.ADD, to(a, false), to(b, truth)));
      case SUBTRACT -> a.equals(ONE) ? to(b, !truth) : exceeding(a, b, truth);
      case GREATER -> exceeding(a, b, truth);
      case LESS -> exceeding(b, a, truth);
      case AT_MOST -> exceeding(a, b, !truth);
      case AT_LEAST -> exceeding(b, a, !truth);
      case EQUAL -> ofNumber(of(Operator.SUBTRACT, a, b), !truth);
      case NOT_EQUAL -> ofNumber(of(Operator.SUBTRACT, a, b), truth);
      default -> ofNumber(condition, truth);
    };
  }

  private Expression each(Operator join, List<Expression> parts, boolean truth) {
    return of(join, parts.stream().map(part -> to(part, truth)).toList());
  }

  /** The distance to where {@code a > b} has a truth value. */
  private static Expression exceeding(Expression a, Expression b, boolean truth) {
    return truth
        ? of(Operator.CHOOSE, of(Operator.GREATER, a, b), ZERO, excess(of(Operator.ADD, b, ONE), a))
        : excess(a, b);
  }

  private static Expression excess(Expression a, Expression b) {
    return of(Operator.MAX, ZERO, of(Operator.SUBTRACT, a, b));
  }

  /** The distance to where a number is not 0, or to where it is. */
  private static Expression ofNumber(Expression number, boolean nonzero) {
    return of(nonzero ? Operator.NOT : Operator.ABS, number);
  }

  private static Expression of(Operator operator, Expression... operands) {
    return new Expression.Operation(operator, List.of(operands));
  }

  private static Expression of(Operator operator, List<Expression> operands) {
    return operands.size() == 1 ? operands.get(0) : new Expression.Operation(operator, operands);
  }
}
