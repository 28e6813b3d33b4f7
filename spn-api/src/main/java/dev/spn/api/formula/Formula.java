package dev.spn.api.formula;

import dev.spn.api.source.Location;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A formula as it was written, before its names are looked up. Readers parse formulas, and Java
 * code builds them with the factories and the fluent calls here. {@code toString} gives the text of
 * the {@code .spn} language.
 *
 * <pre>{@code
 * Formula up = Formula.tokens("Pumps").atLeast(2).and(Formula.tokens("Leak").equalTo(0));
 * Formula downtime = Formula.call("steady", up.not()).times(8760);
 * Formula curve = Formula.call("reliability", up, Formula.list(10, 100, 1000));
 * }</pre>
 *
 * <p>Calls group from the left, so {@code a.plus(b).times(c)} is {@code (a + b) * c}. A comparison
 * gives 1 or 0, and any number but 0 counts as true. Formulas are immutable.
 */
public sealed interface Formula {
  /** Where it was written; it has no source if the formula was built in Java. */
  Location location();

  /** A number. */
  record Literal(double value, Location location) implements Formula {
    @Override
    public String toString() {
      return FormulaText.of(this);
    }
  }

  /**
   * A reference to a parameter, a {@code let}, a measure, a variable or {@code time}. In a coloured
   * net or a block diagram it may also name a colour or a part.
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

  /**
   * A call of a function, such as {@code min}, or of a kind of measure, such as {@code steady}. In
   * a coloured net it may also call a {@code let} that has arguments.
   */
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

  /**
   * An operator with its operands. A binary operator may have more than two, which it folds from
   * the left.
   */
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

  /** A list, such as {@code [1, 2, 5]}. */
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

  /** A reference to what has this name, such as a parameter or {@code time}. */
  static Name name(String text) {
    return new Name(text, Location.NONE);
  }

  /**
   * A call, such as {@code call("steady", queue.count())}. A range of times is a call of {@code
   * range} with the first time, the last and the step.
   */
  static Formula call(String function, Formula... arguments) {
    return new Call(name(function), List.of(arguments), Location.NONE);
  }

  /** {@code #P}, or {@code #P(colours)}: the tokens in the place of this name. */
  static Tokens tokens(String place, Formula... colours) {
    return new Tokens(name(place), List.of(colours), Location.NONE);
  }

  /** {@code [a, b]}: a list of times, or of the names of transitions whose firings are summed. */
  static Formula list(Formula... items) {
    return new Sequence(List.of(items), Location.NONE);
  }

  /** {@code [1, 2, 5]}: a list of numbers, such as the times of a curve. */
  static Formula list(double first, double... more) {
    return new Sequence(
        DoubleStream.concat(DoubleStream.of(first), DoubleStream.of(more))
            .mapToObj(Formula::of)
            .toList(),
        Location.NONE);
  }

  /** {@code (a, b)}: a colour of a product of colour sets. */
  static Formula tuple(Formula first, Formula second, Formula... more) {
    List<Formula> colours = new ArrayList<>(List.of(first, second));
    colours.addAll(List.of(more));
    return new Call(name(""), colours, Location.NONE);
  }

  /**
   * Its direct operands, arguments, colours or items. The name of a function or a place is not
   * among them.
   */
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
   * Applies a binary operator, with this formula as the left operand.
   *
   * @throws IllegalArgumentException for an operator with one or three operands, such as {@code
   *     NOT}
   */
  default Formula combine(Operator operator, Formula right) {
    return new Operation(operator, List.of(this, right), location());
  }

  /** {@code this + other}. */
  default Formula plus(Formula other) {
    return append(Operator.ADD, other);
  }

  /** {@code this + other}, for a number. */
  default Formula plus(double other) {
    return plus(of(other));
  }

  /** {@code this - other}. */
  default Formula minus(Formula other) {
    return append(Operator.SUBTRACT, other);
  }

  /** {@code this - other}, for a number. */
  default Formula minus(double other) {
    return minus(of(other));
  }

  /** {@code this * other}. */
  default Formula times(Formula other) {
    return combine(Operator.MULTIPLY, other);
  }

  /** {@code this * other}, for a number. */
  default Formula times(double other) {
    return times(of(other));
  }

  /** {@code this / other}, which is not rounded to a whole number. */
  default Formula over(Formula other) {
    return combine(Operator.DIVIDE, other);
  }

  /** {@code this / other}, for a number. */
  default Formula over(double other) {
    return over(of(other));
  }

  /** {@code this % other}, which has the sign of this formula. */
  default Formula remainder(Formula other) {
    return combine(Operator.REMAINDER, other);
  }

  /** {@code this % other}, for a number. */
  default Formula remainder(double other) {
    return remainder(of(other));
  }

  /** {@code this ^ other}. */
  default Formula power(Formula other) {
    return combine(Operator.POWER, other);
  }

  /** {@code this ^ other}, for a number. */
  default Formula power(double other) {
    return power(of(other));
  }

  /** {@code -this}. */
  default Formula negate() {
    return unary(Operator.NEGATE);
  }

  /** {@code min(this, other)}. */
  default Formula min(Formula other) {
    return append(Operator.MIN, other);
  }

  /** {@code min(this, other)}, for a number. */
  default Formula min(double other) {
    return min(of(other));
  }

  /** {@code max(this, other)}. */
  default Formula max(Formula other) {
    return append(Operator.MAX, other);
  }

  /** {@code max(this, other)}, for a number. */
  default Formula max(double other) {
    return max(of(other));
  }

  /** {@code abs(this)}. */
  default Formula abs() {
    return unary(Operator.ABS);
  }

  /** {@code floor(this)}. */
  default Formula floor() {
    return unary(Operator.FLOOR);
  }

  /** {@code ceil(this)}. */
  default Formula ceil() {
    return unary(Operator.CEIL);
  }

  /** {@code exp(this)}. */
  default Formula exp() {
    return unary(Operator.EXP);
  }

  /** {@code log(this)}, the natural logarithm. */
  default Formula log() {
    return unary(Operator.LOG);
  }

  /** {@code sqrt(this)}. */
  default Formula sqrt() {
    return unary(Operator.SQRT);
  }

  /** {@code this == other}. */
  default Formula equalTo(Formula other) {
    return combine(Operator.EQUAL, other);
  }

  /** {@code this == other}, for a number. */
  default Formula equalTo(double other) {
    return equalTo(of(other));
  }

  /** {@code this != other}. */
  default Formula notEqualTo(Formula other) {
    return combine(Operator.NOT_EQUAL, other);
  }

  /** {@code this != other}, for a number. */
  default Formula notEqualTo(double other) {
    return notEqualTo(of(other));
  }

  /** {@code this < other}. */
  default Formula lessThan(Formula other) {
    return combine(Operator.LESS, other);
  }

  /** {@code this < other}, for a number. */
  default Formula lessThan(double other) {
    return lessThan(of(other));
  }

  /** {@code this <= other}. */
  default Formula atMost(Formula other) {
    return combine(Operator.AT_MOST, other);
  }

  /** {@code this <= other}, for a number. */
  default Formula atMost(double other) {
    return atMost(of(other));
  }

  /** {@code this > other}. */
  default Formula greaterThan(Formula other) {
    return combine(Operator.GREATER, other);
  }

  /** {@code this > other}, for a number. */
  default Formula greaterThan(double other) {
    return greaterThan(of(other));
  }

  /** {@code this >= other}. */
  default Formula atLeast(Formula other) {
    return combine(Operator.AT_LEAST, other);
  }

  /** {@code this >= other}, for a number. */
  default Formula atLeast(double other) {
    return atLeast(of(other));
  }

  /** {@code this && other}. */
  default Formula and(Formula other) {
    return append(Operator.AND, other);
  }

  /** {@code this || other}. */
  default Formula or(Formula other) {
    return append(Operator.OR, other);
  }

  /** {@code !this}. */
  default Formula not() {
    return unary(Operator.NOT);
  }

  /** {@code this ? ifTrue : ifFalse}. */
  default Formula choose(Formula ifTrue, Formula ifFalse) {
    return new Operation(Operator.CHOOSE, List.of(this, ifTrue, ifFalse), location());
  }

  /** {@code this ? ifTrue : ifFalse}, for two numbers. */
  default Formula choose(double ifTrue, double ifFalse) {
    return choose(of(ifTrue), of(ifFalse));
  }

  private Formula unary(Operator operator) {
    return new Operation(operator, List.of(this), location());
  }

  /**
   * Keeps a run of one operator in one node, as the parser does. Otherwise a sum that is built in a
   * loop would nest a level for each term, and pass the limit on depth.
   */
  private Formula append(Operator operator, Formula right) {
    if (!(this instanceof Operation run) || run.operator() != operator) {
      return combine(operator, right);
    }
    List<Formula> operands = new ArrayList<>(run.operands());
    operands.add(right);
    return new Operation(operator, operands, location());
  }
}
