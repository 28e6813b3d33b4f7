package dev.spn.core.language;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.source.Location;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Formulas that are built with fluent calls mean what the parser reads from the same text. */
class FluentFormulaTest {
  private static final Formula X = Formula.name("x");
  private static final Formula Y = Formula.name("y");

  private record Case(String text, Formula built) {}

  private static final List<Case> CASES =
      List.of(
          new Case("x + y + 2", X.plus(Y).plus(2)),
          new Case("x - y - 2", X.minus(Y).minus(2)),
          new Case("x - (y - 2)", X.minus(Y.minus(2))),
          new Case("x - y + 1 - x", X.minus(Y).plus(1).minus(X)),
          new Case("(x + 1) * y * 3", X.plus(1).times(Y).times(3)),
          new Case("x / y / 4", X.over(Y).over(4)),
          new Case("x % y % 2", X.remainder(Y).remainder(2)),
          new Case("(x ^ 2) ^ y", X.power(2).power(Y)),
          new Case("(-x) ^ 2", X.negate().power(2)),
          new Case("min(x, y, 2)", X.min(Y).min(2)),
          new Case("max(x, y, 2)", X.max(Y).max(2)),
          new Case("abs(x)", X.abs()),
          new Case("floor(x)", X.floor()),
          new Case("ceil(x)", X.ceil()),
          new Case("exp(x)", X.exp()),
          new Case("log(y)", Y.log()),
          new Case("sqrt(y)", Y.sqrt()),
          new Case("x == y || x == 7", X.equalTo(Y).or(X.equalTo(7))),
          new Case("x != y && x != 7", X.notEqualTo(Y).and(X.notEqualTo(7))),
          new Case("(x < y) < 1", X.lessThan(Y).lessThan(1)),
          new Case("(x <= y) <= 0", X.atMost(Y).atMost(0)),
          new Case("(x > y) > 0", X.greaterThan(Y).greaterThan(0)),
          new Case("(x >= y) >= 1", X.atLeast(Y).atLeast(1)),
          new Case("!(x < y)", X.lessThan(Y).not()),
          new Case("x < y ? x : y", X.lessThan(Y).choose(X, Y)),
          new Case("x < y ? 4 : 5", X.lessThan(Y).choose(4, 5)));

  @Test
  void eachCallHasTheTextAndTheValuesOfTheParsedFormula() {
    for (Case each : CASES) {
      Formula parsed = FormulaParser.parse(each.text(), Location.NONE);
      assertThat(each.built()).hasToString(each.text());
      for (double x : new double[] {-2.5, 0, 3, 7}) {
        assertThat(value(each.built(), x))
            .as("%s at %s", each.text(), x)
            .isEqualTo(value(parsed, x));
      }
    }
  }

  @Test
  void everyOperatorOfTheLanguageHasACall() {
    Set<Operator> used = EnumSet.noneOf(Operator.class);
    CASES.forEach(each -> collectOperators(each.built(), used));
    assertThat(used).containsExactly(Operator.values());
  }

  @Test
  void tokensListsAndTuplesAreWrittenAsInTheLanguage() {
    assertThat(Formula.call("at", Formula.tokens("Up").atLeast(2), Formula.list(1, 2.5)))
        .hasToString("at(#Up >= 2, [1, 2.5])");
    assertThat(Formula.call("throughput", Formula.list(X, Y))).hasToString("throughput([x, y])");
    assertThat(Formula.tokens("Link", Formula.tuple(X, Y, X))).hasToString("#Link((x, y, x))");
  }

  @Test
  void aSumThatIsBuiltInALoopStaysWithinTheLimitOnDepth() {
    Formula sum = X;
    for (int term = 1; term <= 2000; term++) {
      sum = sum.plus(term);
    }
    assertThat(value(sum, 0)).isEqualTo(2000 * 2001 / 2);
  }

  private static void collectOperators(Formula formula, Set<Operator> used) {
    if (formula instanceof Formula.Operation operation) {
      used.add(operation.operator());
    }
    formula.parts().forEach(part -> collectOperators(part, used));
  }

  private static double value(Formula formula, double x) {
    NetBuilder net = new NetBuilder("formula");
    net.parameter("x", x);
    net.parameter("y", 3);
    net.let("value", formula);
    return net.build().net().lets().get(0).constantValue().orElseThrow();
  }
}
