package dev.spn.tools.greatspn;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.source.Location;
import dev.spn.tools.reading.ExpolynomialDensity;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Parses the delay of a general transition, which GreatSPN writes as a density in x. */
final class GeneralDelayParser extends GreatSpnExpressionParser {
  private static final Set<String> SHAPES =
      Set.of("I", "R", "Uniform", "Triangular", "Erlang", "TruncatedExp", "Pareto");
  private static final int MAX_STAGES = 100;

  /**
   * For each density that is a standard distribution when it stands alone, the call of that
   * distribution.
   */
  private final IdentityHashMap<Formula, Formula.Call> standard = new IdentityHashMap<>();

  private final Set<Formula> normalised = Collections.newSetFromMap(new IdentityHashMap<>());
  private boolean scaled;
  private boolean hasFactorial;

  GeneralDelayParser(
      String text, Location location, SymbolTable symbols, Map<String, String> used) {
    super(text, location, symbols, used);
  }

  Formula.Call delay() {
    Formula density = whole();
    if (!ExpolynomialDensity.varies(density)) {
      throw fault("a general delay must be a density, such as I[2] for a fixed delay of 2");
    }
    scaled = !normalised.contains(density);
    Formula.Call known = standard.get(density);
    if (known == null && hasFactorial) {
      throw fault("in a sum, Erlang must have a plain number of stages, up to " + MAX_STAGES);
    }
    return known != null ? known : ExpolynomialDensity.delay(exact(density), location);
  }

  /** Whether the density's total may be other than 1. */
  boolean isScaled() {
    return scaled;
  }

  @Override
  Optional<Formula> special(String name) {
    if (name.equals("x")) {
      return Optional.of(ExpolynomialDensity.X);
    }
    if (!SHAPES.contains(name)) {
      return Optional.empty();
    }
    Formula[] given =
        Stream.of(arguments(name.equals("I") ? 1 : 2, "[", "]"))
            .map(this::exact)
            .toArray(Formula[]::new);
    if (Stream.of(given).anyMatch(ExpolynomialDensity::varies)) {
      throw fault("the arguments of " + name + " cannot depend on x");
    }
    Formula density = shape(name, given[0], given[given.length - 1]);
    if (!name.equals("R")) {
      normalised.add(density);
    }
    switch (name) {
      case "I" -> standard.put(density, call("det", given));
      case "R", "Uniform" -> standard.put(density, call("uniform", given));
      case "Erlang" -> standard.put(density, call("erlang", given[1], given[0]));
      default -> {}
    }
    return Optional.of(density);
  }

  private Formula shape(String name, Formula a, Formula b) {
    Formula width = b.combine(Operator.SUBTRACT, a);
    return switch (name) {
      case "I", "R" -> ExpolynomialDensity.window(a, b);
      case "Uniform" -> apply(Operator.DIVIDE, ExpolynomialDensity.window(a, b), width);
      case "Triangular" -> {
        Formula middle = literal("0.5").times(a.combine(Operator.ADD, b));
        Formula rising =
            ExpolynomialDensity.window(a, middle)
                .times(ExpolynomialDensity.X.combine(Operator.SUBTRACT, a));
        Formula falling =
            ExpolynomialDensity.window(middle, b)
                .times(b.combine(Operator.SUBTRACT, ExpolynomialDensity.X));
        yield apply(
            Operator.DIVIDE,
            rising.combine(Operator.ADD, falling),
            literal("0.25").times(width).times(width));
      }
      case "Erlang" ->
          erlangFactor(a, b).times(power(b.combine(Operator.SUBTRACT, number(1)))).times(decay(a));
      case "TruncatedExp" ->
          a.times(ExpolynomialDensity.window(number(0), b))
              .combine(Operator.ADD, ExpolynomialDensity.window(b, b))
              .times(decay(a));
      default ->
          b.times(a.combine(Operator.POWER, b))
              .times(power(number(-1).combine(Operator.SUBTRACT, b)))
              .times(ExpolynomialDensity.window(a, ExpolynomialDensity.NO_END));
    };
  }

  /**
   * The factor rate^k / (k-1)! of an Erlang density. It is needed only in a sum of densities, where
   * k must be a literal.
   */
  private Formula erlangFactor(Formula rate, Formula k) {
    if (!(k instanceof Formula.Literal stages && stages.value() <= MAX_STAGES)) {
      hasFactorial = true;
      return number(1);
    }
    double factorial = 1;
    for (int i = 2; i < stages.value(); i++) {
      factorial *= i;
    }
    return rate.combine(Operator.POWER, k).times(literal(Double.toString(1 / factorial)));
  }

  private Formula power(Formula exponent) {
    return apply(Operator.POWER, ExpolynomialDensity.X, exponent);
  }

  private Formula decay(Formula rate) {
    return apply(Operator.EXP, apply(Operator.MULTIPLY, number(-1), rate, ExpolynomialDensity.X));
  }
}
