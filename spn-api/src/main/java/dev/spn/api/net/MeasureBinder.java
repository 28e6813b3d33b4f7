package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Location;
import dev.spn.api.source.Names;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Resolves measures: arithmetic on queries, parameters and other measures. */
final class MeasureBinder {
  private static final int MAX_POINTS = 1_000_000;

  private final ProblemCollector problems;
  private final NameResolver resolver;
  private final Map<String, Transition> transitions;
  private final Map<String, Definition> definitions;
  private final Set<String> wanted;
  private final Map<String, Expression> resolved = new HashMap<>();
  private final Set<String> resolving = new LinkedHashSet<>();

  MeasureBinder(
      ProblemCollector problems,
      NameResolver resolver,
      Map<String, Transition> transitions,
      Model model) {
    this.problems = problems;
    this.resolver = resolver;
    this.transitions = transitions;
    this.definitions = problems.index("measure", model.measures(), Definition::name);
    this.wanted = new LinkedHashSet<>(model.wantedMeasures());
  }

  static Query.@Nullable Kind kind(Formula.Call call) {
    for (Query.Kind kind : Query.Kind.values()) {
      if (kind.toString().equals(call.function().text())) {
        return kind;
      }
    }
    return null;
  }

  List<Measure> bind() {
    List<Measure> measures = new ArrayList<>();
    for (String name : wanted) {
      Formula.Name declared = Objects.requireNonNull(definitions.get(name)).name();
      if (measure(declared) instanceof Let let) {
        Measure measure = new Measure(name, let.definition(), declared.location());
        if (measure.queries().stream()
            .anyMatch(q -> q.isCurve() && !q.times().equals(measure.times()))) {
          problems.report(
              declared.location(),
              "the measure " + Names.quote(name) + " combines curves with different times",
              "give them the same list of times");
        }
        measures.add(measure);
      }
    }
    return measures;
  }

  private Expression measure(Formula.Name name) {
    String text = name.text();
    Expression known = resolved.get(text);
    if (known != null) {
      return known;
    }
    if (!resolving.add(text)) {
      return resolver.circular(name, resolving);
    }
    Formula formula =
        Objects.requireNonNull(Objects.requireNonNull(definitions.get(text)).formula());
    Expression result =
        resolver.nested(
            name.location(),
            () -> {
              Expression value = resolve(formula, text);
              return NameResolver.isBroken(value) ? value : new Let(text, value);
            });
    resolving.remove(text);
    resolved.put(text, result);
    return result;
  }

  private Expression resolve(Formula formula, String owner) {
    if (formula instanceof Formula.Name name) {
      return named(name, owner);
    }
    if (formula instanceof Formula.Tokens) {
      return constant(formula);
    }
    if (formula instanceof Formula.Call call) {
      Query.Kind kind = kind(call);
      if (kind != null) {
        return query(kind, call);
      }
    }
    return resolver.arithmetic(formula, operand -> resolve(operand, owner));
  }

  private Expression named(Formula.Name name, String owner) {
    String text = name.text();
    boolean inScope = resolver.names().contains(text);
    if (definitions.containsKey(text) && !(inScope && text.equals(owner))) {
      if (inScope) {
        return problems.report(
            name.location(),
            Names.quote(text) + " could be the measure or the parameter or let of that name",
            "rename one");
      }
      return measure(name);
    }
    if (inScope || resolver.isPlace(text) || text.equals("time")) {
      return constant(name);
    }
    List<String> known = new ArrayList<>(definitions.keySet());
    known.addAll(resolver.names());
    return problems.unknown("measure or parameter", name, known);
  }

  private Expression constant(Formula formula) {
    Expression expression = resolver.resolve(formula);
    if (NameResolver.isBroken(expression) || expression.constantValue().isPresent()) {
      return expression;
    }
    return problems.report(
        formula.location(),
        expression + " changes as the net runs, so a measure must say when it is meant",
        "write steady("
            + expression
            + ") for its long-run mean, or at("
            + expression
            + ", 10) for its mean at time 10");
  }

  private Expression query(Query.Kind kind, Formula.Call call) {
    List<Formula> arguments = call.arguments();
    if (arguments.size() != (kind.isTransient() ? 2 : 1)) {
      String subject = kind.countsFirings() ? "a transition" : "a function of the marking";
      return problems.report(
          call.location(),
          kind + " takes " + subject + (kind.isTransient() ? " and a time" : " and nothing else"),
          "");
    }
    Query.Times times = kind.isTransient() ? times(arguments.get(1)) : Query.Times.NONE;
    if (!kind.countsFirings()) {
      return new Query(kind, resolver.resolve(arguments.get(0)), List.of(), times);
    }
    Set<Transition> counted = new LinkedHashSet<>();
    for (Formula item :
        arguments.get(0) instanceof Formula.Sequence list
            ? list.items()
            : arguments.subList(0, 1)) {
      if (!(item instanceof Formula.Name name)) {
        return problems.report(
            item.location(), kind + " takes the name of a transition, or a list of them", "");
      }
      Transition transition = transitions.get(name.text());
      if (transition == null) {
        return problems.unknown("transition", name, transitions.keySet());
      }
      if (!counted.add(transition)) {
        return problems.report(name.location(), name + " is in the list twice", "");
      }
    }
    return new Query(kind, null, List.copyOf(counted), times);
  }

  private Query.Times times(Formula formula) {
    if (formula instanceof Formula.Call call && call.function().text().equals("range")) {
      return range(call);
    }
    boolean curve = formula instanceof Formula.Sequence;
    List<Formula> items =
        formula instanceof Formula.Sequence list ? list.items() : List.of(formula);
    if (items.isEmpty()) {
      problems.report(formula.location(), "the list of times is empty", "");
    }
    List<Expression> times = items.stream().map(this::time).toList();
    List<Double> values = times.stream().map(time -> resolver.finalValue(time).orElse(0)).toList();
    boolean known = times.stream().allMatch(time -> resolver.finalValue(time).isPresent());
    List<Formula> written = ExpressionText.formulas(times);
    return new Query.Times(
        values,
        curve && known,
        curve ? new Formula.Sequence(written, Location.NONE) : written.get(0));
  }

  private Expression time(Formula formula) {
    Expression time = resolver.constant(formula, "a time");
    double value = resolver.finalValue(time).orElse(0);
    if (value < 0 || !Double.isFinite(value)) {
      return problems.report(
          formula.location(),
          "a time cannot be " + (value < 0 ? "negative: " : "") + Names.number(value),
          "");
    }
    return time;
  }

  /** Steps in decimal, so that the fourth point of {@code range(0, 1, 0.1)} is 0.3 as typed. */
  private Query.Times range(Formula.Call call) {
    if (call.arguments().size() != 3) {
      problems.report(call.location(), "range takes a first time, a last time and a step", "");
      return Query.Times.NONE;
    }
    List<Expression> parts = call.arguments().stream().map(this::time).toList();
    if (parts.stream().anyMatch(part -> resolver.finalValue(part).isEmpty())) {
      return Query.Times.NONE;
    }
    double[] bounds =
        parts.stream().mapToDouble(part -> part.constantValue().orElseThrow()).toArray();
    double steps = Math.floor((bounds[1] - bounds[0]) / bounds[2] + 1e-9);
    if (!(steps >= 0 && steps < MAX_POINTS)) {
      problems.report(
          call.location(),
          "a range must rise, by a step above 0, through at most " + MAX_POINTS + " points",
          "write range(from, to, step)");
      return Query.Times.NONE;
    }
    BigDecimal from = BigDecimal.valueOf(bounds[0]);
    BigDecimal step = BigDecimal.valueOf(bounds[2]);
    List<Double> values =
        IntStream.rangeClosed(0, (int) steps)
            .mapToObj(i -> from.add(step.multiply(BigDecimal.valueOf(i))).doubleValue())
            .toList();
    return new Query.Times(
        values,
        true,
        new Formula.Call(call.function(), ExpressionText.formulas(parts), Location.NONE));
  }
}
