package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.source.Location;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Resolves statistics and their quantities. A statistic that asks what a simpler kind of query does
 * becomes that query, so that every method for it applies.
 */
final class StatisticBinder {
  private final ProblemCollector problems;
  private final NameResolver resolver;
  private final ArgumentBinder arguments;

  /** {@code scale * X + shift}, where X is the one quantity in an expression. */
  private record Affine(double scale, double shift) {}

  StatisticBinder(ProblemCollector problems, NameResolver resolver, ArgumentBinder arguments) {
    this.problems = problems;
    this.resolver = resolver;
    this.arguments = arguments;
  }

  static Quantity.@Nullable Kind quantityKind(Formula formula) {
    if (formula instanceof Formula.Call call && !call.isTuple()) {
      for (Quantity.Kind kind : Quantity.Kind.values()) {
        if (kind.toString().equals(call.function().text())) {
          return kind;
        }
      }
    }
    return null;
  }

  /** The error for a quantity that stands outside a statistic. */
  static Expression reportBare(Formula quantity, ProblemCollector problems) {
    return problems.report(
        quantity.location(),
        quantity + " is random, so a measure must say which statistic of it is meant",
        "write mean("
            + quantity
            + "), quantile("
            + quantity
            + ", 0.9), or another of variance, cdf, tail and distribution");
  }

  Expression bind(Query.Kind kind, Formula.Call call) {
    Measure.Axis axis = kind == Query.Kind.QUANTILE ? Measure.Axis.PROBABILITY : Measure.Axis.LEVEL;
    boolean hasLevel =
        kind == Query.Kind.CDF || kind == Query.Kind.TAIL || kind == Query.Kind.QUANTILE;
    if (call.arguments().size() != (hasLevel ? 2 : 1)) {
      String second = axis == Measure.Axis.LEVEL ? "a level" : "a probability";
      return problems.report(
          call.location(),
          kind + " takes a quantity and " + (hasLevel ? second : "nothing else"),
          "write, for example, "
              + kind
              + (kind == Query.Kind.DISTRIBUTION ? "(count(fail, 100)" : "(lifetime(#Up > 0)")
              + (hasLevel ? axis == Measure.Axis.LEVEL ? ", 100)" : ", 0.9)" : ")"));
    }
    Formula subject = call.arguments().get(0);
    if (kind == Query.Kind.MEAN) {
      return linear(subject, StatisticBinder::mean);
    }
    Expression linear = linear(subject, plain -> new Query(Query.Kind.MEAN, plain, PointList.NONE));
    PointList levels = hasLevel ? arguments.points(call.arguments().get(1), axis) : PointList.NONE;
    if (NameResolver.isBroken(linear)) {
      return linear;
    }
    Optional<Quantity> quantity = scaled(linear, subject);
    return quantity.isEmpty()
        ? ProblemCollector.BROKEN
        : statistic(kind, quantity.get(), levels, call);
  }

  private Expression statistic(Query.Kind kind, Quantity quantity, PointList levels, Formula call) {
    if (quantity.times().isCurve() && (levels.isCurve() || kind == Query.Kind.DISTRIBUTION)) {
      return problems.report(
          call.location(),
          call
              + " would be a curve along both the time and "
              + (kind == Query.Kind.QUANTILE ? "p" : "x"),
          "write a measure for each time");
    }
    boolean isPlainLifetime = quantityKind(quantity.formula()) == Quantity.Kind.LIFETIME;
    if (isPlainLifetime
        && (kind == Query.Kind.CDF || kind == Query.Kind.TAIL)
        && levels.values().stream().allMatch(level -> level >= 0)) {
      return new Query(
          kind == Query.Kind.CDF ? Query.Kind.UNRELIABILITY : Query.Kind.RELIABILITY,
          quantity.condition().orElseThrow().reward(),
          List.of(),
          levels);
    }
    boolean isContinuous =
        Set.of(Quantity.Kind.LIFETIME, Quantity.Kind.RESPONSE, Quantity.Kind.TOTAL)
            .contains(quantity.kind());
    if (kind == Query.Kind.DISTRIBUTION && isContinuous) {
      return problems.report(
          call.location(),
          "distribution lists the values of a whole-number quantity, and " + quantity + " is none",
          "write cdf(" + quantity + ", range(0, 10, 0.5)), with levels that suit it");
    }
    return new Query(kind, quantity, levels);
  }

  /** The mean of a quantity that is neither scaled nor shifted. */
  private static Query mean(Quantity plain) {
    if (plain.kind() == Quantity.Kind.LIFETIME) {
      return plain.condition().orElseThrow();
    }
    if (plain.kind() == Quantity.Kind.RESPONSE || plain.condition().isPresent()) {
      return new Query(Query.Kind.MEAN, plain, PointList.NONE);
    }
    Query reward = plain.reward().orElseThrow();
    return switch (plain.kind()) {
      case TOTAL -> new Query(Query.Kind.ACCUMULATED, reward.reward(), List.of(), plain.times());
      case VALUE -> new Query(Query.Kind.AT, reward.reward(), List.of(), plain.times());
      case COUNT -> new Query(Query.Kind.FIRINGS, null, reward.transitions(), plain.times());
      case STEADY, LIFETIME, RESPONSE -> reward;
    };
  }

  /** Resolves a sum of multiples of quantities, with a query in the place of each quantity. */
  private Expression linear(Formula formula, Function<Quantity, Query> leaf) {
    if (!holdsQuantity(formula)) {
      Query steady = arguments.query(Query.Kind.STEADY, formula, PointList.NONE, "");
      return NameResolver.isBroken(steady.reward())
          ? steady.reward()
          : leaf.apply(
              new Quantity(
                  Quantity.Kind.STEADY, steady, null, List.of(), PointList.NONE, steady.subject()));
    }
    Quantity.Kind kind = quantityKind(formula);
    if (kind != null) {
      return quantity(kind, (Formula.Call) formula)
          .<Expression>map(leaf)
          .orElse(ProblemCollector.BROKEN);
    }
    if (!isLinear(formula)) {
      return problems.report(
          formula.location(),
          "a quantity can be scaled and shifted by constants, but " + formula + " does more",
          "take the statistic first, and compute with that; for a chance, write cdf or tail");
    }
    return resolver.arithmetic(
        formula,
        part ->
            holdsQuantity(part)
                ? linear(part, leaf)
                : resolver.constant(part, "what scales or shifts a quantity"));
  }

  private static boolean holdsQuantity(Formula formula) {
    return quantityKind(formula) != null
        || formula.parts().stream().anyMatch(StatisticBinder::holdsQuantity);
  }

  private static boolean isLinear(Formula formula) {
    if (!(formula instanceof Formula.Operation operation)) {
      return false;
    }
    long random = formula.parts().stream().filter(StatisticBinder::holdsQuantity).count();
    return switch (operation.operator()) {
      case ADD, SUBTRACT, NEGATE -> true;
      case MULTIPLY -> random == 1;
      case DIVIDE -> random == 1 && holdsQuantity(formula.parts().get(0));
      default -> false;
    };
  }

  private Optional<Quantity> quantity(Quantity.Kind kind, Formula.Call call) {
    List<Formula> parts = call.arguments();
    if (kind == Quantity.Kind.RESPONSE && !parts.isEmpty()) {
      return Optional.of(response(call));
    }
    if (parts.size() != (kind == Quantity.Kind.LIFETIME ? 1 : 2)) {
      problems.report(call.location(), kind + " takes " + signature(kind), "");
      return Optional.empty();
    }
    if (kind == Quantity.Kind.LIFETIME) {
      Query up = arguments.query(Query.Kind.MTTF, parts.get(0), PointList.NONE, kind);
      return Optional.of(
          new Quantity(
              kind,
              null,
              up,
              List.of(),
              PointList.NONE,
              Formula.call(kind.toString(), up.subject())));
    }
    Query reward =
        arguments.query(
            kind == Quantity.Kind.COUNT ? Query.Kind.THROUGHPUT : Query.Kind.STEADY,
            parts.get(0),
            PointList.NONE,
            kind);
    if (quantityKind(parts.get(1)) == Quantity.Kind.LIFETIME) {
      return quantity(Quantity.Kind.LIFETIME, (Formula.Call) parts.get(1))
          .map(
              end ->
                  new Quantity(
                      kind,
                      reward,
                      end.condition().orElseThrow(),
                      List.of(),
                      PointList.NONE,
                      Formula.call(kind.toString(), reward.subject(), end.formula())));
    }
    PointList times = arguments.points(parts.get(1), Measure.Axis.TIME);
    return Optional.of(
        new Quantity(
            kind,
            reward,
            null,
            List.of(),
            times,
            Formula.call(kind.toString(), reward.subject(), times.written())));
  }

  private Quantity response(Formula.Call call) {
    Quantity.Kind kind = Quantity.Kind.RESPONSE;
    List<Formula> parts = call.arguments();
    List<Place> places = arguments.places(parts, kind);
    if (parts.stream()
        .allMatch(part -> part instanceof Formula.Sequence list && list.items().isEmpty())) {
      problems.report(call.location(), "no token can be in the places of this response time", "");
    }
    Formula written =
        Formula.call(
            kind.toString(),
            places.stream().map(place -> Formula.name(place.name())).toArray(Formula[]::new));
    List<Expression> tokens =
        places.stream()
            .<Expression>map(place -> new Expression.Tokens(place.index(), place.name()))
            .toList();
    Expression present =
        tokens.size() > 1
            ? new Expression.Operation(Operator.ADD, tokens)
            : tokens.stream().findFirst().orElse(ProblemCollector.BROKEN);
    return new Quantity(
        kind,
        new Query(Query.Kind.STEADY, present, List.of(), PointList.NONE),
        null,
        places,
        PointList.NONE,
        written);
  }

  private static String signature(Quantity.Kind kind) {
    return switch (kind) {
      case LIFETIME -> "a condition and nothing else";
      case RESPONSE -> "one or more places";
      case COUNT -> "a transition, and a time or a lifetime";
      case TOTAL, VALUE, STEADY -> "a function of the marking, and a time or a lifetime";
    };
  }

  /** The one quantity of a linear expression, with the scale and the shift that it has there. */
  private Optional<Quantity> scaled(Expression linear, Formula subject) {
    List<Query> leaves =
        ExpressionWalk.leaves(linear).stream()
            .filter(Query.class::isInstance)
            .map(Query.class::cast)
            .toList();
    if (leaves.size() > 1) {
      problems.report(
          subject.location(),
          subject + " combines several quantities, which only mean can",
          "make them one, as in total(f + g, t) or count([a, b], t)");
      return Optional.empty();
    }
    Affine affine = affine(linear);
    if (!Double.isFinite(affine.scale + affine.shift)) {
      problems.report(
          subject.location(),
          subject + " is scaled or shifted by no finite number",
          "look for a division by 0");
      return Optional.empty();
    }
    return Optional.of(
        new Quantity(leaves.get(0).quantity(), affine.scale, affine.shift, written(linear)));
  }

  /** A constant that parameters may yet change counts as 1. */
  private Affine affine(Expression linear) {
    if (linear instanceof Query) {
      return new Affine(1, 0);
    }
    if (linear.constantValue().isPresent() || !(linear instanceof Expression.Operation operation)) {
      return new Affine(0, resolver.finalValue(linear).orElse(1));
    }
    Affine result = affine(operation.operands().get(0));
    for (Expression operand : operation.operands().subList(1, operation.operands().size())) {
      Affine next = affine(operand);
      result =
          switch (operation.operator()) {
            case ADD -> new Affine(result.scale + next.scale, result.shift + next.shift);
            case SUBTRACT -> new Affine(result.scale - next.scale, result.shift - next.shift);
            case DIVIDE -> new Affine(result.scale / next.shift, result.shift / next.shift);
            default ->
                new Affine(
                    result.scale * next.shift + result.shift * next.scale,
                    result.shift * next.shift);
          };
    }
    return operation.operator() == Operator.NEGATE
        ? new Affine(-result.scale, 0 - result.shift)
        : result;
  }

  private static Formula written(Expression linear) {
    if (linear instanceof Query leaf) {
      return leaf.quantity().formula();
    }
    return linear instanceof Expression.Operation operation
        ? new Formula.Operation(
            operation.operator(),
            operation.operands().stream().map(StatisticBinder::written).toList(),
            Location.NONE)
        : ExpressionText.formula(linear);
  }
}
