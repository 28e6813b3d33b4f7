package dev.spn.core.language;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Parses formulas by precedence climbing. */
public final class FormulaParser {
  private static final int MAX_NESTING = 200;
  private static final Operator[] OPERATORS = Operator.values();

  private final TokenCursor cursor;
  private int nesting;

  FormulaParser(TokenCursor cursor) {
    this.cursor = cursor;
  }

  /** Parses a text that is one formula, and begins at the given place of its source. */
  public static Formula parse(String text, Location start) {
    TokenCursor cursor = new TokenCursor(text, start);
    Formula formula = new FormulaParser(cursor).formula();
    if (!cursor.atEnd()) {
      throw cursor.expected(
          "an operator or the end of the formula",
          cursor.peek().is(",") ? "this is one formula; repeat the option for each" : "");
    }
    return formula;
  }

  Formula formula() {
    return nested(this::choice);
  }

  private Formula nested(Supplier<Formula> part) {
    if (nesting == MAX_NESTING) {
      throw new ModelException(
          cursor.peek().location(),
          "this is nested more than " + MAX_NESTING + " levels deep",
          "flatten the formula");
    }
    nesting++;
    try {
      return part.get();
    } finally {
      nesting--;
    }
  }

  /**
   * Parses a colour set. Unlike a formula, it may be followed by {@code =}, as in a place's
   * declaration.
   */
  Formula colourSet() {
    Token first = cursor.peek();
    return cursor.accept("{")
        ? new Formula.Sequence(list("}"), cursor.since(first))
        : nested(this::range);
  }

  private Formula range() {
    Token first = cursor.peek();
    Formula left = binary(Operator.OR.precedence());
    if (!cursor.accept("..")) {
      return left;
    }
    List<Formula> arguments = List.of(left, binary(Operator.OR.precedence()), Formula.of(1));
    return new Formula.Call(
        new Formula.Name("range", first.location()), arguments, cursor.since(first));
  }

  private Formula choice() {
    Token first = cursor.peek();
    Formula left = range();
    if (cursor.peek().is("=")) {
      throw cursor.expected("an operator", "to compare, write ==");
    }
    if (!cursor.accept("?")) {
      return left;
    }
    Formula then = formula();
    cursor.expect(":", "a choice is written CONDITION ? A : B");
    return new Formula.Operation(
        Operator.CHOOSE, List.of(left, then, formula()), cursor.since(first));
  }

  /** A run of one operator becomes one node, so a sum of thousands of terms is not deep. */
  private Formula binary(int leastPrecedence) {
    Token first = cursor.peek();
    Formula left = unary();
    for (Operator operator = infix();
        operator != null && operator.precedence() >= leastPrecedence;
        operator = infix()) {
      List<Formula> operands = new ArrayList<>(List.of(left));
      while (cursor.accept(operator.symbol())) {
        operands.add(binary(operator.precedence() + 1));
        Operator following = infix();
        if (operator.isComparison() && following != null && following.isComparison()) {
          throw new ModelException(
              cursor.peek().location(),
              "comparisons cannot be chained",
              "join them with &&, as in a < b && b < c");
        }
      }
      left = new Formula.Operation(operator, operands, cursor.since(first));
    }
    return left;
  }

  private @Nullable Operator infix() {
    if (cursor.peek().kind() == Token.Kind.SIGN) {
      for (Operator operator : OPERATORS) {
        if (operator.arity() == 2 && cursor.peek().is(operator.symbol())) {
          return operator;
        }
      }
    }
    return null;
  }

  private Formula unary() {
    Token first = cursor.peek();
    if (cursor.accept("-") || cursor.accept("!")) {
      Formula operand = nested(this::unary);
      if (first.is("-") && operand instanceof Formula.Literal literal) {
        return new Formula.Literal(0 - literal.value(), cursor.since(first));
      }
      return new Formula.Operation(
          first.is("-") ? Operator.NEGATE : Operator.NOT, List.of(operand), cursor.since(first));
    }
    Formula base = primary();
    return cursor.accept("^")
        ? new Formula.Operation(
            Operator.POWER, List.of(base, nested(this::unary)), cursor.since(first))
        : base;
  }

  Formula primary() {
    Token first = cursor.peek();
    if (first.kind() == Token.Kind.NUMBER) {
      return new Formula.Literal(Double.parseDouble(cursor.next().text()), first.location());
    }
    if (cursor.accept("(")) {
      Formula inner = formula();
      if (cursor.readsTuples && cursor.accept(",")) {
        List<Formula> items = new ArrayList<>(List.of(inner));
        items.addAll(list(")"));
        return new Formula.Call(new Formula.Name("", first.location()), items, cursor.since(first));
      }
      cursor.expect(")", "");
      return inner;
    }
    if (cursor.accept("[")) {
      return new Formula.Sequence(list("]"), cursor.since(first));
    }
    if (cursor.accept("#")) {
      Formula.Name place = cursor.name("the name of a place");
      return new Formula.Tokens(
          place, cursor.accept("(") ? list(")") : List.of(), cursor.since(first));
    }
    Formula.Name name = cursor.name("a number, a name or a formula");
    return cursor.accept("(") ? new Formula.Call(name, list(")"), cursor.since(first)) : name;
  }

  /** The items after an opening bracket. */
  List<Formula> list(String closing) {
    List<Formula> items = new ArrayList<>();
    if (!cursor.accept(closing)) {
      do {
        items.add(formula());
      } while (cursor.accept(","));
      cursor.expect(closing, "");
    }
    return items;
  }
}
