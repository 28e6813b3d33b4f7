package dev.spn.cpn.rbd;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.source.Location;
import dev.spn.cpn.diagram.Part;
import java.math.BigInteger;
import java.util.List;

/**
 * Builds formulas without needless terms, such as a factor of 1, so that an exported net reads
 * well.
 */
final class FormulaFactory {
  private FormulaFactory() {}

  static Formula number(BigInteger value) {
    return Formula.of(value.doubleValue());
  }

  static Formula fold(Operator operator, List<Formula> operands) {
    return operands.isEmpty()
        ? Formula.of(0)
        : operands.size() == 1
            ? operands.get(0)
            : new Formula.Operation(operator, operands, Location.NONE);
  }

  static Formula scaled(BigInteger factor, Formula formula) {
    return factor.equals(BigInteger.ONE) ? formula : number(factor).times(formula);
  }

  static Formula choice(Formula condition, Formula then, Formula otherwise) {
    return new Formula.Operation(
        Operator.CHOOSE, List.of(condition, then, otherwise), Location.NONE);
  }

  static Formula.Tokens tokens(String place, Formula... colours) {
    return new Formula.Tokens(Formula.name(place), List.of(colours), Location.NONE);
  }

  static Formula set(List<Part> parts) {
    return new Formula.Sequence(
        parts.stream().<Formula>map(part -> part.name).toList(), Location.NONE);
  }
}
