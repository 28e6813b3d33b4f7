package dev.spn.api.net;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.formula.Operator;
import dev.spn.api.source.Names;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;

/**
 * A formula whose names are resolved. Parameters stay visible, so that an expression can be written
 * back or differentiated. {@code toString} gives the text of the {@code .spn} language.
 */
public sealed interface Expression
    permits Expression.Constant,
        Expression.Tokens,
        Expression.Time,
        Expression.Operation,
        Parameter,
        Let,
        Variable,
        Query {

  /** The value, if it is the same in every marking and at every time. */
  default OptionalDouble constantValue() {
    return OptionalDouble.empty();
  }

  /** The indices of the places that it reads. */
  default BitSet places() {
    BitSet places = new BitSet();
    for (Expression leaf : ExpressionWalk.leaves(this)) {
      if (leaf instanceof Tokens tokens) {
        places.set(tokens.place());
      }
    }
    return places;
  }

  /** The continuous variables that it reads. */
  default List<Variable> variables() {
    return ExpressionWalk.leaves(this).stream()
        .filter(Variable.class::isInstance)
        .map(Variable.class::cast)
        .toList();
  }

  /**
   * Whether it reads the clock or a continuous variable, so that the marking does not decide it.
   */
  default boolean readsTime() {
    if (this instanceof Operation operation) {
      for (Expression operand : operation.operands()) {
        if (operand.readsTime()) {
          return true;
        }
      }
    }
    return this instanceof Time;
  }

  /**
   * Evaluates by interval arithmetic, so that the bounds of the leaves carry through to the result.
   *
   * @param leaves gives the estimate of each {@link Tokens}, {@link Time}, {@link Variable} and
   *     {@link Query}
   */
  default Estimate estimate(Function<Expression, Estimate> leaves) {
    return new IntervalArithmetic(leaves).evaluate(this);
  }

  /**
   * The derivative by a {@link Parameter} or a {@link Query}. It evaluates to NaN where there is
   * none, as at a step or a corner, and is the {@link Constant} 0 if the variable does not occur.
   *
   * <p>Derivatives by the parameters of one net share their work: after the first, that of a long
   * sum takes time only for the terms that hold the parameter.
   */
  default Expression derivative(Expression variable) {
    return variable instanceof Parameter parameter
        ? parameter.differentiation.of(this, parameter)
        : new Differentiation(variable).of(this);
  }

  /** A number. */
  record Constant(double value) implements Expression {
    @Override
    public OptionalDouble constantValue() {
      return OptionalDouble.of(value);
    }

    @Override
    public String toString() {
      return ExpressionText.of(this);
    }
  }

  /** The number of tokens in the place with this index and name. */
  record Tokens(int place, String name) implements Expression {
    @Override
    public String toString() {
      return "#" + Names.spell(name);
    }
  }

  /** The model's current time, which the language calls {@code time}. */
  record Time() implements Expression {
    @Override
    public String toString() {
      return "time";
    }
  }

  /**
   * An operator with its operands. A binary operator may have more than two, which it folds from
   * the left.
   */
  record Operation(Operator operator, List<Expression> operands) implements Expression {
    /** Copies the list. */
    public Operation {
      operands = List.copyOf(operands);
    }

    @Override
    public OptionalDouble constantValue() {
      double[] values = new double[Math.max(3, operands.size())];
      for (int i = 0; i < operands.size(); i++) {
        OptionalDouble value = operands.get(i).constantValue();
        if (value.isEmpty()) {
          return value;
        }
        values[i] = value.getAsDouble();
      }
      double result = operator.apply(values[0], values[1], values[2]);
      for (int i = operator.arity(); i < operands.size(); i++) {
        result = operator.apply(result, values[i], 0);
      }
      return OptionalDouble.of(result);
    }

    @Override
    public String toString() {
      return ExpressionText.of(this);
    }
  }
}
