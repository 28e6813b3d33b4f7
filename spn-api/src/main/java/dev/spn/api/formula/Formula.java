package dev.spn.api.formula;

import dev.spn.api.source.Location;
import dev.spn.api.source.Names;
import java.util.List;

/**
 * A formula before its names are looked up. Readers parse these; Java code combines them. {@code
 * toString} gives the text of the {@code .spn} language.
 */
public sealed interface Formula {
  /** Where it was written. */
  Location location();

  /** A number. */
  record Literal(double value, Location location) implements Formula {
    @Override
    public String toString() {
      return FormulaText.of(this);
    }
  }

  /**
   * A parameter, a {@code let}, a measure, {@code time}, or what a model's own scope makes of it.
   */
  record Name(String text, Location location) implements Formula {
    @Override
    public String toString() {
      return Names.spell(text);
    }
  }

  /** {@code #P}, or {@code #P(colours)} in a coloured model. */
  record Tokens(Name place, List<Formula> colours, Location location) implements Formula {
    /** Copies the list. */
    public Tokens {
      colours = List.copyOf(colours);
    }

    @Override
    public String toString() {
      return FormulaText.of(this);
    }
  }

  /** A function, a kind of measure, or what a model's own scope makes of it. */
  record Call(Name function, List<Formula> arguments, Location location) implements Formula {
    /** Copies the list. */
    public Call {
      arguments = List.copyOf(arguments);
    }

    /** Whether it is a tuple of colours, {@code (a, b)}, whose function has no name. */
    public boolean isTuple() {
      return function.text().isEmpty();
    }

    @Override
    public String toString() {
      return FormulaText.of(this);
    }
  }

  /** An operator with its operands. An operator of two folds any more from the left. */
  record Operation(Operator operator, List<Formula> operands, Location location)
      implements Formula {
    /**
     * Copies the list.
     *
     * @throws IllegalArgumentException if the operator cannot take so many operands
     */
    public Operation {
      if (operator.arity() != 2 && operands.size() != operator.arity()) {
        throw new IllegalArgumentException(
            operator.name()
                + " takes "
                + operator.arity()
                + (operator.arity() == 1 ? " operand" : " operands")
                + ", but is given "
                + operands
                + "; write new Formula.Operation("
                + operator.name()
                + (operator.arity() == 1 ? ", List.of(x)" : ", List.of(condition, x, y)")
                + ", Location.NONE)");
      }
      operands = List.copyOf(operands);
    }

    @Override
    public String toString() {
      return FormulaText.of(this);
    }
  }

  /** {@code [1, 2, 5]}. */
  record Sequence(List<Formula> items, Location location) implements Formula {
    /** Copies the list. */
    public Sequence {
      items = List.copyOf(items);
    }

    @Override
    public String toString() {
      return FormulaText.of(this);
    }
  }

  /** A number. */
  static Formula of(double value) {
    return new Literal(value, Location.NONE);
  }

  /** A name. */
  static Name name(String text) {
    return new Name(text, Location.NONE);
  }

  /** A call, such as {@code call("steady", queue.count())}. */
  static Formula call(String function, Formula... arguments) {
    return new Call(name(function), List.of(arguments), Location.NONE);
  }

  /** The formulas right inside it. The name of a function or a place is not one. */
  default List<Formula> parts() {
    if (this instanceof Operation operation) {
      return operation.operands();
    }
    if (this instanceof Call call) {
      return call.arguments();
    }
    if (this instanceof Tokens tokens) {
      return tokens.colours();
    }
    return this instanceof Sequence list ? list.items() : List.of();
  }

  /**
   * This formula as the left operand of an operator of two.
   *
   * @throws IllegalArgumentException for an operator of one or three, such as {@code NOT}
   */
  default Formula combine(Operator operator, Formula right) {
    return new Operation(operator, List.of(this, right), location());
  }

  /** The product. */
  default Formula times(Formula other) {
    return combine(Operator.MULTIPLY, other);
  }
}
