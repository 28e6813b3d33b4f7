package dev.spn.tools.reading;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import java.util.function.Predicate;

/** Tests on the shape of a formula. */
public final class FormulaPredicates {
  private FormulaPredicates() {}

  /** Whether it, or any part of it, passes a test. */
  public static boolean any(Formula formula, Predicate<Formula> test) {
    return test.test(formula) || formula.parts().stream().anyMatch(part -> any(part, test));
  }

  /** Whether it counts tokens. */
  public static boolean readsMarking(Formula formula) {
    return any(formula, Formula.Tokens.class::isInstance);
  }

  /** Whether it is this number. */
  public static boolean is(Formula formula, double value) {
    return formula instanceof Formula.Literal literal && literal.value() == value;
  }

  /** Whether it is an operation of this kind. */
  public static boolean is(Formula formula, Operator operator) {
    return formula instanceof Formula.Operation operation && operation.operator() == operator;
  }
}
