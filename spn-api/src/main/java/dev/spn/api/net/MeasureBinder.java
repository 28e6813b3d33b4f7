package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Resolves measures: arithmetic on queries, parameters and other measures. */
final class MeasureBinder {

  private final ProblemCollector problems;
  private final NameResolver resolver;
  private final ArgumentBinder arguments;
  private final StatisticBinder statistics;
  private final Map<String, Definition> definitions;
  private final Set<String> wanted;
  private final Map<String, Expression> resolved = new HashMap<>();
  private final Set<String> resolving = new LinkedHashSet<>();

  MeasureBinder(
      ProblemCollector problems, NameResolver resolver, ArgumentBinder arguments, Model model) {
    this.problems = problems;
    this.resolver = resolver;
    this.arguments = arguments;
    this.statistics = new StatisticBinder(problems, resolver, arguments);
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
        requireOneAxis(measure);
        measures.add(measure);
      }
    }
    return measures;
  }

  private void requireOneAxis(Measure measure) {
    String subject = "the measure " + Names.quote(measure.name());
    if (measure.isDistribution() && measure.queries().size() > 1) {
      problems.report(
          measure.location(),
          subject + " combines a distribution with another result",
          "for a curve that can be combined, write cdf or tail with a list of levels");
    } else if (measure.queries().stream()
        .anyMatch(query -> query.isCurve() && !query.points().values().equals(measure.times()))) {
      String points = measure.axis() == Measure.Axis.TIME ? "times" : "points";
      problems.report(
          measure.location(),
          subject + " combines curves with different " + points,
          "give them the same list of " + points);
    }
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
        return kind.isStatistic()
            ? statistics.bind(kind, call)
            : kind == Query.Kind.UNTIL ? until(call) : query(kind, call);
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
    List<Formula> parts = call.arguments();
    if (parts.size() != (kind.isTransient() ? 2 : 1)) {
      String subject = kind.countsFirings() ? "a transition" : "a function of the marking";
      return problems.report(
          call.location(),
          kind + " takes " + subject + (kind.isTransient() ? " and a time" : " and nothing else"),
          "");
    }
    PointList times =
        kind.isTransient() ? arguments.points(parts.get(1), Measure.Axis.TIME) : PointList.NONE;
    return arguments.query(kind, parts.get(0), times, kind);
  }

  private Expression until(Formula.Call call) {
    List<Formula> parts = call.arguments();
    if (parts.size() < 2 || parts.size() > 4) {
      return problems.report(
          call.location(),
          "until takes two conditions, and up to two times",
          "write until(a, b), until(a, b, t) or until(a, b, t1, t2)");
    }
    PointList starts =
        parts.size() == 4 ? arguments.points(parts.get(2), Measure.Axis.TIME) : PointList.NONE;
    PointList ends =
        parts.size() == 2
            ? PointList.time(Double.POSITIVE_INFINITY)
            : arguments.endTimes(parts.get(parts.size() - 1));
    if (starts.isCurve() && ends.isCurve()) {
      return problems.report(
          call.location(),
          "only one of the times of until can be a list or a range",
          "write a measure for each first time");
    }
    Query until =
        new Query(
            arguments.query(Query.Kind.MTTF, parts.get(0), PointList.NONE, ""),
            arguments.query(Query.Kind.MTTF, parts.get(1), PointList.NONE, ""),
            starts,
            ends);
    for (int i = 0;
        resolver.parametersAreFinal()
            && i < Math.min(until.times().size(), until.startTimes().size());
        i++) {
      if (until.startTimes().get(i) > until.times().get(i)) {
        return problems.report(
            call.location(),
            "the times of until are in the wrong order: "
                + Names.number(until.startTimes().get(i))
                + " is after "
                + Names.number(until.times().get(i)),
            "write the earlier time first");
      }
    }
    return until;
  }
}
