package dev.spn.tools.oris;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.source.Location;
import dev.spn.tools.reading.Density;
import dev.spn.tools.reading.Infix;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** An expression of ORIS, where a bare name is a place, or a density in x. */
final class OrisExpression extends Infix {
  private final Set<String> places;
  private final Function<Formula.Name, Formula> meaning;
  private boolean isDensity;

  OrisExpression(
      String text, Location location, Set<String> places, Function<Formula.Name, Formula> meaning) {
    super(text, location);
    this.places = places;
    this.meaning = meaning;
  }

  Formula density() {
    isDensity = true;
    return whole();
  }

  /** Assignments such as {@code p1 = p0; p0 = 0}, by place. */
  Map<String, Formula> updates() {
    Map<String, Formula> updates = new LinkedHashMap<>();
    do {
      String place = name();
      tokens(place, places);
      accept("=");
      updates.put(place, expression());
    } while ((accept(";") || accept(",")) && !atEnd());
    return ended(updates);
  }

  /** Here {@code !} binds as tightly as a minus sign. */
  @Override
  protected Formula negation() {
    return comparison();
  }

  @Override
  protected Formula signed() {
    return accept("!") ? apply(Operator.NOT, nested(this::signed)) : super.signed();
  }

  /** A density may leave out the sign before x, as in {@code Exp[-4 x]}. */
  @Override
  protected Formula product() {
    Formula product = super.product();
    return isDensity && seesName() ? product.times(nested(this::product)) : product;
  }

  @Override
  protected Formula operand() {
    String name = name();
    if (isDensity) {
      return switch (name) {
        case "x" -> Density.X;
        case "Exp" -> apply(Operator.EXP, arguments(1, "[", "]"));
        default -> throw unknown("part of a density", name, List.of("x", "Exp"));
      };
    }
    if (sees("(")) {
      return switch (name) {
        case "If" -> apply(Operator.CHOOSE, arguments(3, "(", ")"));
        case "max" -> apply(Operator.MAX, arguments(2, "(", ")"));
        case "min" -> apply(Operator.MIN, arguments(2, "(", ")"));
        default -> throw fault("the function " + name + " is not read; If, max and min are");
      };
    }
    if (name.equals("true") || name.equals("false")) {
      return number(name.equals("true") ? 1 : 0);
    }
    tokens(name, places);
    return meaning.apply(new Formula.Name(name, location));
  }
}
