package dev.spn.tools.oris;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/**
 * Translates the operator {@code %} in one expression of ORIS. Between integers it is the same as
 * in the {@code .spn} language. With a real operand it is the IEEE remainder, whose quotient is
 * rounded to the nearest integer: 5 % 3.0 is -1.
 */
final class RemainderTranslation {
  /**
   * A real remainder names its operands three times, so a formula triples with each level of them.
   */
  private static final int MAX_REAL = 6;

  private enum Type {
    INTEGER,
    REAL,
    /** Integer in some markings and real in others, as a conditional with one branch of each is. */
    EITHER
  }

  private final Location location;
  private final Set<Formula> reals = Collections.newSetFromMap(new IdentityHashMap<>());
  private int realCount;

  RemainderTranslation(Location location) {
    this.location = location;
  }

  /** Notes that a number was written with a point or an exponent. */
  Formula real(Formula number) {
    reals.add(number);
    return number;
  }

  /** A run such as {@code a % b % c}. One of integers stays flat, however long it is. */
  Formula of(List<Formula> operands) {
    int whole = 0;
    while (whole < operands.size() && type(operands.get(whole)) == Type.INTEGER) {
      whole++;
    }
    Formula rest =
        whole < 2
            ? operands.get(0)
            : new Formula.Operation(Operator.REMAINDER, operands.subList(0, whole), location);
    for (Formula divisor : operands.subList(Math.max(whole, 1), operands.size())) {
      rest = ieee(rest, divisor);
    }
    return rest;
  }

  private Formula ieee(Formula a, Formula b) {
    if (widest(List.of(a, b)) == Type.EITHER) {
      throw new ModelException(
          location,
          "an operand of % is an integer in some markings and real in others, and ORIS rounds the"
              + " two differently",
          "write the choices of If, min or max all with a decimal point, or all without");
    }
    if (++realCount > MAX_REAL) {
      throw new ModelException(
          location, "this takes more than " + MAX_REAL + " remainders of real numbers", "");
    }
    return a.combine(Operator.SUBTRACT, b.times(nearestInteger(a.combine(Operator.DIVIDE, b))));
  }

  /** ceil(x/2 - 1/4) + floor(x/2 + 1/4), which takes a tie to the even integer. */
  private static Formula nearestInteger(Formula x) {
    Formula half = x.times(Formula.of(0.5));
    return Formula.call("ceil", half.combine(Operator.SUBTRACT, Formula.of(0.25)))
        .combine(Operator.ADD, Formula.call("floor", half.combine(Operator.ADD, Formula.of(0.25))));
  }

  private Type type(Formula formula) {
    if (!(formula instanceof Formula.Operation operation)) {
      return reals.contains(formula) || formula instanceof Formula.Call ? Type.REAL : Type.INTEGER;
    }
    List<Formula> operands = operation.operands();
    return switch (operation.operator()) {
      case ADD, SUBTRACT, MULTIPLY, REMAINDER, NEGATE, ABS -> widest(operands);
      case MIN, MAX -> chosen(operands);
      case CHOOSE -> chosen(operands.subList(1, 3));
      default -> Type.REAL;
    };
  }

  private Type widest(List<Formula> operands) {
    List<Type> types = operands.stream().map(this::type).toList();
    return types.contains(Type.REAL)
        ? Type.REAL
        : types.contains(Type.EITHER) ? Type.EITHER : Type.INTEGER;
  }

  private Type chosen(List<Formula> choices) {
    List<Type> types = choices.stream().map(this::type).distinct().toList();
    return types.size() == 1 ? types.get(0) : Type.EITHER;
  }
}
