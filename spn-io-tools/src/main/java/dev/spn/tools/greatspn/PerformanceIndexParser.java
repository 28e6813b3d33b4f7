package dev.spn.tools.greatspn;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.source.Location;
import dev.spn.tools.reading.FormulaPredicates;
import java.util.HashMap;
import org.jspecify.annotations.Nullable;

/**
 * Parses a measure: a weighted sum of {@code P{condition}}, {@code E{tokens}} and {@code
 * X{transition}}.
 */
final class PerformanceIndexParser extends GreatSpnExpressionParser {
  private final @Nullable Formula time;

  /** The time is that of a transient measure, or null for the steady state. */
  PerformanceIndexParser(
      String text, Location location, SymbolTable symbols, @Nullable Formula time) {
    super(text, location, symbols, new HashMap<>());
    this.time = time;
  }

  Formula measure() {
    Formula total = term();
    for (int terms = 1; lookingAt("+") || lookingAt("-"); terms++) {
      total = total.combine(accept("+") || !accept("-") ? Operator.ADD : Operator.SUBTRACT, term());
      if (terms == 100) {
        throw fault("it has more than 100 terms");
      }
    }
    if (!used.isEmpty()) {
      throw fault("a measure cannot have a variable");
    }
    return requireEnd(total);
  }

  private Formula term() {
    Formula factor = lookingAt("P{") || lookingAt("E{") || lookingAt("X{") ? null : signed();
    Formula query = query();
    if (!accept("}")) {
      throw fault("a conditional measure is not read");
    }
    return factor == null ? query : factor.times(query);
  }

  private Formula query() {
    if (accept("X{")) {
      String transition = name();
      if (!symbols.transitions.contains(transition)) {
        throw unknown("transition", transition, symbols.transitions);
      }
      if (time != null) {
        throw fault("a throughput at an instant is not read");
      }
      return call("throughput", new Formula.Name(transition, location));
    }
    boolean isProbability = accept("P{");
    if (!isProbability) {
      expect("E{");
    }
    Formula reward = isProbability ? expression() : sum();
    if (!isProbability
        && FormulaPredicates.any(
            reward,
            part ->
                FormulaPredicates.is(part, Operator.DIVIDE) && isCondition(part.parts().get(1)))) {
      throw fault("a conditional measure is not read");
    }
    return time == null ? call("steady", truncated(reward)) : call("at", truncated(reward), time);
  }

  private static boolean isCondition(Formula formula) {
    return formula instanceof Formula.Operation operation
        && operation.operator() != Operator.CHOOSE
        && (operation.operator().precedence() <= Operator.EQUAL.precedence()
            || operation.operator() == Operator.NOT);
  }
}
