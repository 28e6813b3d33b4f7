package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Location;
import dev.spn.api.source.Names;
import java.math.BigDecimal;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Resolves the arguments of queries and quantities: functions, nodes, and numbers or lists of them.
 */
final class ArgumentBinder {
  private static final int MAX_POINTS = 1_000_000;

  private final ProblemCollector problems;
  private final NameResolver resolver;
  private final Map<String, Place> places;
  private final Map<String, Transition> transitions;

  ArgumentBinder(
      ProblemCollector problems,
      NameResolver resolver,
      Map<String, Place> places,
      Map<String, Transition> transitions) {
    this.problems = problems;
    this.resolver = resolver;
    this.places = places;
    this.transitions = transitions;
  }

  /** A query of one of the kinds with a single subject; {@code user} is the call's function. */
  Query query(Query.Kind kind, Formula subject, PointList times, Object user) {
    return kind.countsFirings()
        ? new Query(kind, null, nodes(List.of(subject), transitions, "transition", user), times)
        : new Query(kind, resolver.resolve(subject), List.of(), times);
  }

  List<Place> places(List<Formula> names, Object user) {
    return nodes(names, places, "place", user);
  }

  /** The nodes that some names, or lists of names, stand for. */
  private <T> List<T> nodes(
      List<Formula> arguments, Map<String, T> byName, String word, Object user) {
    Set<T> nodes = new LinkedHashSet<>();
    for (Formula argument : arguments) {
      for (Formula item :
          argument instanceof Formula.Sequence list ? list.items() : List.of(argument)) {
        T node = item instanceof Formula.Name name ? byName.get(name.text()) : null;
        if (!(item instanceof Formula.Name name)) {
          problems.report(
              item.location(),
              user + " takes the name of a " + word + ", or a list of them",
              item instanceof Formula.Tokens && word.equals("place") ? "leave out the #" : "");
        } else if (node == null) {
          problems.unknown(word, name, byName.keySet());
        } else if (!nodes.add(node)) {
          problems.report(name.location(), name + " is in the list twice", "");
        }
      }
    }
    return List.copyOf(nodes);
  }

  /** A number, a list or a range. */
  PointList points(Formula formula, Measure.Axis axis) {
    if (formula instanceof Formula.Call call && call.function().text().equals("range")) {
      return range(call, axis);
    }
    boolean isList = formula instanceof Formula.Sequence;
    List<Formula> items = isList ? formula.parts() : List.of(formula);
    if (items.isEmpty()) {
      problems.report(formula.location(), "the list of " + plural(axis) + " is empty", "");
    }
    List<Expression> numbers = items.stream().map(item -> number(item, axis)).toList();
    List<Double> values =
        numbers.stream().map(each -> resolver.finalValue(each).orElse(0)).toList();
    boolean known = numbers.stream().allMatch(each -> resolver.finalValue(each).isPresent());
    List<Formula> written = ExpressionText.formulas(numbers);
    return new PointList(
        values,
        isList && known,
        axis,
        isList ? new Formula.Sequence(written, Location.NONE) : written.get(0));
  }

  /** As {@link #points}, for the end of {@code until}, which may be {@code inf}. */
  PointList endTimes(Formula formula) {
    return formula instanceof Formula.Name name
            && name.text().equals("inf")
            && !resolver.names().contains("inf")
        ? new PointList(
            List.of(Double.POSITIVE_INFINITY), false, Measure.Axis.TIME, Formula.name("inf"))
        : points(formula, Measure.Axis.TIME);
  }

  private Expression number(Formula formula, Measure.Axis axis) {
    String noun = "a " + singular(axis);
    Expression number = resolver.constant(formula, noun);
    OptionalDouble known = resolver.finalValue(number);
    if (known.isEmpty() || NameResolver.isBroken(number)) {
      return number;
    }
    double value = known.getAsDouble();
    if (axis == Measure.Axis.PROBABILITY && !(value > 0 && value < 1)) {
      return problems.report(
          formula.location(),
          "the probability of a quantile must be above 0 and below 1, but is "
              + Names.number(value),
          value > 1 && value < 100
              ? "for "
                  + Names.number(value)
                  + "%, write "
                  + BigDecimal.valueOf(value).movePointLeft(2).stripTrailingZeros().toPlainString()
              : "");
    }
    boolean isNegativeTime = axis == Measure.Axis.TIME && value < 0;
    if (isNegativeTime || !Double.isFinite(value)) {
      return problems.report(
          formula.location(),
          noun + " cannot be " + (isNegativeTime ? "negative: " : "") + Names.number(value),
          "");
    }
    return number;
  }

  /** Steps in decimal, so that the fourth point of {@code range(0, 1, 0.1)} is 0.3 as typed. */
  private PointList range(Formula.Call call, Measure.Axis axis) {
    PointList unknown = new PointList(List.of(0.0), false, axis, Formula.of(0));
    if (call.arguments().size() != 3) {
      problems.report(
          call.location(),
          "range takes a first " + singular(axis) + ", a last " + singular(axis) + " and a step",
          "");
      return unknown;
    }
    List<Expression> parts = call.arguments().stream().map(part -> number(part, axis)).toList();
    if (parts.stream()
        .anyMatch(part -> NameResolver.isBroken(part) || resolver.finalValue(part).isEmpty())) {
      return unknown;
    }
    double[] bounds =
        parts.stream().mapToDouble(part -> part.constantValue().orElseThrow()).toArray();
    double steps = Math.floor((bounds[1] - bounds[0]) / bounds[2] + 1e-9);
    if (!(steps >= 0 && steps < MAX_POINTS && bounds[2] > 0)) {
      problems.report(
          call.location(),
          "a range must rise, by a step above 0, through at most " + MAX_POINTS + " points",
          "write range(from, to, step)");
      return unknown;
    }
    BigDecimal from = BigDecimal.valueOf(bounds[0]);
    BigDecimal step = BigDecimal.valueOf(bounds[2]);
    List<Double> values =
        IntStream.rangeClosed(0, (int) steps)
            .mapToObj(i -> from.add(step.multiply(BigDecimal.valueOf(i))).doubleValue())
            .toList();
    return new PointList(
        values,
        true,
        axis,
        new Formula.Call(call.function(), ExpressionText.formulas(parts), Location.NONE));
  }

  private static String singular(Measure.Axis axis) {
    return axis.name().toLowerCase(Locale.ROOT);
  }

  private static String plural(Measure.Axis axis) {
    return axis == Measure.Axis.PROBABILITY ? "probabilities" : singular(axis) + "s";
  }
}
