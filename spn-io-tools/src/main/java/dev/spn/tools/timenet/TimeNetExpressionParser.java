package dev.spn.tools.timenet;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.source.Location;
import dev.spn.tools.reading.InfixParser;
import java.util.Set;
import java.util.stream.Stream;

/** Parses an expression, a delay or a measure of TimeNET. */
final class TimeNetExpressionParser extends InfixParser {
  private final Set<String> places;
  private final Set<String> definitions;
  private boolean inMeasure;
  private boolean hasQuery;

  TimeNetExpressionParser(
      String text, Location location, Set<String> places, Set<String> definitions) {
    super(text, location);
    this.places = places;
    this.definitions = definitions;
  }

  @Override
  public Formula whole() {
    return last(cases());
  }

  /** Newer files give a plain reward, and older ones arithmetic on {@code P{}} and {@code E{}}. */
  Formula measure() {
    inMeasure = true;
    Formula measure = whole();
    if (hasQuery && outsideQueries(measure)) {
      throw fault("tokens are counted outside of P{...} and E{...}");
    }
    return hasQuery ? measure : call("steady", measure);
  }

  private static boolean outsideQueries(Formula formula) {
    return formula instanceof Formula.Tokens
        || (!(formula instanceof Formula.Call)
            && formula.parts().stream().anyMatch(TimeNetExpressionParser::outsideQueries));
  }

  /** A mean, bare or as {@code EXP(mean)}. */
  Formula.Call exponential() {
    return call("exp", apply(Operator.DIVIDE, number(1), bareOrIn("EXP")));
  }

  /** A time, bare or as {@code DET(time)}. */
  Formula.Call deterministic() {
    return call("det", bareOrIn("DET", "DETERMINISTIC"));
  }

  Formula.Call general() {
    if (lookingAt("EXP")) {
      return exponential();
    }
    if (lookingAt("DET") || lookingAt("DETERMINISTIC")) {
      return deterministic();
    }
    String name = name();
    if (!name.equals("UNIFORM")) {
      throw fault("the distribution " + name + " is not read; UNIFORM, DETERMINISTIC and EXP are");
    }
    return last(call("uniform", arguments(2, "(", ")")));
  }

  private Formula bareOrIn(String... distributions) {
    int start = position;
    if (Stream.of(distributions).anyMatch(this::accept) && accept("(")) {
      Formula argument = cases();
      accept(";");
      expect(")");
      return last(argument);
    }
    position = start;
    return whole();
  }

  private <T> T last(T value) {
    accept(";");
    return requireEnd(value);
  }

  /** {@code IF c: a; IF d: b; ELSE e}. */
  private Formula cases() {
    if (!accept("IF")) {
      return expression();
    }
    Formula condition = expression();
    expect(":");
    Formula value = expression();
    accept(";");
    if (!accept("ELSE") && !lookingAt("IF")) {
      throw unexpected("ELSE");
    }
    return apply(Operator.CHOOSE, condition, value, nested(this::cases));
  }

  @Override
  protected Formula operand() {
    if (accept("#")) {
      return tokens(name(), places);
    }
    String name = name();
    if (inMeasure && (name.equals("P") || name.equals("E")) && accept("{")) {
      return query(name.equals("P"));
    }
    if (definitions.contains(name)) {
      return new Formula.Name(name, location);
    }
    if (name.equalsIgnoreCase("true") || name.equalsIgnoreCase("false")) {
      return number(name.equalsIgnoreCase("true") ? 1 : 0);
    }
    throw lookingAt("(") || lookingAt("{")
        ? fault("the function " + name + " is not read")
        : unknown("definition", name, definitions);
  }

  private Formula query(boolean isProbability) {
    hasQuery = true;
    inMeasure = false;
    Formula reward = isProbability ? truth(expression()) : expression();
    Formula given = accept("IF") ? truth(expression()) : null;
    expect("}");
    inMeasure = true;
    return given == null
        ? call("steady", reward)
        : apply(Operator.DIVIDE, call("steady", reward.times(given)), call("steady", given));
  }

  private Formula truth(Formula condition) {
    return condition instanceof Formula.Operation operation
            && operation.operator().precedence() <= Operator.EQUAL.precedence()
        ? condition
        : apply(Operator.NOT_EQUAL, condition, number(0));
  }
}
