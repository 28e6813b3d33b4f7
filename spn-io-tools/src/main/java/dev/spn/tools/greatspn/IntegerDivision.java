package dev.spn.tools.greatspn;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.tools.reading.FormulaPredicates;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/**
 * Translates GreatSPN's division, which truncates a quotient of integers, into the {@code .spn}
 * language, whose division is real. Where a real number is expected, as in the rate {@code (1/2)},
 * GreatSPN's editor and its solvers disagree, and the quotient stays real.
 */
final class IntegerDivision {
  /** Each truncation names its operands twice, so a formula doubles with each level of them. */
  private static final int MAX_NESTED = 6;

  private final SymbolTable symbols;
  private final Location location;
  private final Set<Formula> reals = Collections.newSetFromMap(new IdentityHashMap<>());
  private boolean wasReal;
  private boolean wasWhole;

  IntegerDivision(SymbolTable symbols, Location location) {
    this.symbols = symbols;
    this.location = location;
  }

  /** Notes that a number was written with a point or an exponent. */
  Formula real(Formula number) {
    reals.add(number);
    return number;
  }

  boolean wasReal() {
    return wasReal;
  }

  boolean wasWhole() {
    return wasWhole;
  }

  Formula inInteger(Formula formula) {
    return rewrite(formula, true, 0);
  }

  Formula inReal(Formula formula) {
    return rewrite(formula, false, 0);
  }

  private Formula rewrite(Formula formula, boolean truncates, int nesting) {
    if (!(formula instanceof Formula.Operation operation)) {
      return formula;
    }
    Operator operator = operation.operator();
    boolean ofIntegers = operator == Operator.DIVIDE && isInteger(formula);
    boolean truncated = ofIntegers && truncates;
    wasReal |= ofIntegers && !truncates && !FormulaPredicates.is(operation.operands().get(1), 1);
    wasWhole |= truncated;
    if (truncated && nesting == MAX_NESTED) {
      throw new ModelException(
          location, "integer divisions are nested more than " + MAX_NESTED + " deep", "");
    }
    boolean takesReals = operator == Operator.FLOOR || operator == Operator.CEIL;
    List<Formula> operands = new ArrayList<>();
    for (Formula operand : operation.operands()) {
      operands.add(
          rewrite(
              operand,
              operator.isComparison() || (truncates && !takesReals),
              nesting + (truncated ? 1 : 0)));
    }
    if (truncated) {
      Formula remainder = new Formula.Operation(Operator.REMAINDER, operands, location);
      operands.set(0, operands.get(0).combine(Operator.SUBTRACT, remainder));
    }
    return new Formula.Operation(operator, operands, location);
  }

  private boolean isInteger(Formula formula) {
    if (formula instanceof Formula.Operation operation) {
      return switch (operation.operator()) {
        case FLOOR, CEIL -> true;
        case EXP, LOG, SQRT -> false;
        case CHOOSE -> operation.operands().stream().skip(1).allMatch(this::isInteger);
        default -> operation.operands().stream().allMatch(this::isInteger);
      };
    }
    return formula instanceof Formula.Name name
        ? symbols.numbers.getOrDefault(name.text(), false)
        : formula instanceof Formula.Tokens
            || (formula instanceof Formula.Literal && !reals.contains(formula));
  }
}
