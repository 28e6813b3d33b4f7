package dev.spn.tools.reading;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Expands a density into the terms of an {@code expolynomial} delay. The density is built of sums,
 * products, {@link #X}, its powers and exponentials, and the factors that {@link #window} makes.
 */
public final class ExpolynomialDensity {
  /** The density's variable. No file can give a parameter this name. */
  public static final Formula.Name X = Formula.name("<x>");

  /** The upper end that stands for infinity, since a distribution's arguments must be finite. */
  public static final Formula NO_END = Formula.of(1e300);

  private static final String WINDOW = "<window>";
  private static final Formula ZERO = Formula.of(0);
  private static final Formula ONE = Formula.of(1);
  private static final int MAX_TERMS = 200;
  private static final int MAX_FACTORS = 20;

  private final Location location;

  /** c x^n exp(-rate x), within a window if it has one. */
  private record Term(List<Formula> window, Formula c, Formula n, Formula rate) {}

  private ExpolynomialDensity(Location location) {
    this.location = location;
  }

  /**
   * The factor that is 1 between two delays and 0 elsewhere. At a single delay, it is an impulse.
   */
  public static Formula window(Formula from, Formula to) {
    return Formula.call(WINDOW, from, to);
  }

  /** The delay that has this density, scaled to a total of 1. */
  public static Formula.Call delay(Formula density, Location location) {
    List<Formula> arguments = new ArrayList<>();
    for (Term term : new ExpolynomialDensity(location).terms(density)) {
      arguments.addAll(term.window.isEmpty() ? List.of(ZERO, NO_END) : term.window);
      arguments.addAll(List.of(term.c, term.n, term.rate));
    }
    return new Formula.Call(new Formula.Name("expolynomial", location), arguments, location);
  }

  private static boolean isWindow(Formula formula) {
    return formula instanceof Formula.Call call && call.function().text().equals(WINDOW);
  }

  /** Whether a formula depends on {@link #X}. */
  public static boolean varies(Formula formula) {
    return FormulaPredicates.any(formula, part -> part.equals(X) || isWindow(part));
  }

  private List<Term> terms(Formula formula) {
    List<Formula> parts = formula.parts();
    if (!varies(formula)) {
      return List.of(new Term(List.of(), formula, ZERO, ZERO));
    }
    if (formula.equals(X)) {
      return List.of(new Term(List.of(), ONE, ONE, ZERO));
    }
    if (isWindow(formula) && parts.stream().noneMatch(ExpolynomialDensity::varies)) {
      return List.of(new Term(parts, ONE, ZERO, ZERO));
    }
    if (!(formula instanceof Formula.Operation operation)) {
      throw refusal();
    }
    return switch (operation.operator()) {
      case ADD, SUBTRACT -> sum(parts, operation.operator() == Operator.SUBTRACT);
      case NEGATE -> product(List.of(Formula.of(-1), parts.get(0)));
      case MULTIPLY -> product(parts);
      case DIVIDE ->
          product(List.of(parts.get(0), ONE.combine(Operator.DIVIDE, constant(parts.get(1)))));
      case POWER -> power(parts);
      case EXP -> exponential(parts.get(0));
      default -> throw refusal();
    };
  }

  private List<Term> sum(List<Formula> parts, boolean subtracts) {
    List<Term> all = new ArrayList<>(terms(parts.get(0)));
    for (Formula part : parts.subList(1, parts.size())) {
      all.addAll(subtracts ? product(List.of(Formula.of(-1), part)) : terms(part));
      requireFew(all.size());
    }
    return all;
  }

  private List<Term> product(List<Formula> factors) {
    requireFew(factors.size() * MAX_TERMS / MAX_FACTORS);
    List<Term> all = terms(factors.get(0));
    for (Formula factor : factors.subList(1, factors.size())) {
      List<Term> others = terms(factor);
      requireFew(all.size() * others.size());
      all = all.stream().flatMap(term -> others.stream().map(other -> times(term, other))).toList();
    }
    return all;
  }

  private Term times(Term a, Term b) {
    if (!a.window.isEmpty() && !b.window.isEmpty()) {
      throw refusal();
    }
    return new Term(
        a.window.isEmpty() ? b.window : a.window,
        join(Operator.MULTIPLY, a.c, b.c, 1),
        join(Operator.ADD, a.n, b.n, 0),
        join(Operator.ADD, a.rate, b.rate, 0));
  }

  private static Formula join(Operator operator, Formula a, Formula b, double neutral) {
    if (a instanceof Formula.Literal x && b instanceof Formula.Literal y) {
      return Formula.of(operator.apply(x.value(), y.value(), 0));
    }
    return FormulaPredicates.is(a, neutral)
        ? b
        : FormulaPredicates.is(b, neutral) ? a : a.combine(operator, b);
  }

  private List<Term> power(List<Formula> parts) {
    if (parts.size() != 2) {
      throw refusal();
    }
    if (parts.get(0).equals(X)) {
      return List.of(new Term(List.of(), ONE, constant(parts.get(1)), ZERO));
    }
    // A shifted density has powers such as (x - 2)^3.
    if (parts.get(1) instanceof Formula.Literal n && n.value() % 1 == 0 && n.value() >= 0) {
      int factors = (int) Math.min(n.value(), MAX_FACTORS + 1);
      return factors == 0 ? terms(ONE) : product(Collections.nCopies(factors, parts.get(0)));
    }
    throw refusal();
  }

  private List<Term> exponential(Formula exponent) {
    Formula offset = ZERO;
    Formula slope = ZERO;
    for (Term term : terms(exponent)) {
      if (!term.window.isEmpty()
          || !FormulaPredicates.is(term.rate, 0)
          || !(FormulaPredicates.is(term.n, 0) || FormulaPredicates.is(term.n, 1))) {
        throw refusal();
      }
      offset = FormulaPredicates.is(term.n, 0) ? join(Operator.ADD, offset, term.c, 0) : offset;
      slope = FormulaPredicates.is(term.n, 1) ? join(Operator.ADD, slope, term.c, 0) : slope;
    }
    Formula c = FormulaPredicates.is(offset, 0) ? ONE : Formula.call("exp", offset);
    return List.of(new Term(List.of(), c, ZERO, join(Operator.MULTIPLY, Formula.of(-1), slope, 1)));
  }

  private Formula constant(Formula formula) {
    if (varies(formula)) {
      throw refusal();
    }
    return formula;
  }

  private void requireFew(int terms) {
    if (terms > MAX_TERMS) {
      throw new ModelException(
          location,
          "this density has more than " + MAX_TERMS + " terms or " + MAX_FACTORS + " factors",
          "");
    }
  }

  private ModelException refusal() {
    return new ModelException(
        location,
        "this density is not read",
        "it must be a sum of terms c * x^n * Exp[-rate * x], each on one interval");
  }
}
