package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.source.Location;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns formulas of the marking into expressions, by resolving the parameters, lets, variables,
 * places and functions that they name.
 */
final class NameResolver {
  /**
   * Advice for common terms that are not functions here, and whose nearest name in spelling, as
   * mttf for mttr, means something else.
   */
  private static final Map<String, String> ADVICE_FOR_TERMS =
      Map.of(
          "mttr",
          "mdt(up), the mean down time",
          "availability",
          "steady(up), or at(up, t) for a time",
          "unavailability",
          "steady(!up), or at(!up, t) for a time",
          "percentile",
          "quantile(X, 0.95), with a probability below 1",
          "median",
          "quantile(X, 0.5)",
          "var",
          "variance(X)",
          "sd",
          "sqrt(variance(X))");

  /** Keeps every recursion over an expression well within a thread's stack. */
  private static final int MAX_DEPTH = 500;

  private final ProblemCollector problems;
  private final Differentiation.Shared differentiation = new Differentiation.Shared();
  private final Map<String, Integer> places;
  private final Map<String, Definition> definitions;
  private final Set<String> parameterNames = new HashSet<>();
  private final Map<String, Integer> variableIndices = new LinkedHashMap<>();
  private final boolean parametersAreFinal;
  private final Map<String, Expression> resolved = new HashMap<>();
  private final Set<String> resolving = new LinkedHashSet<>();
  private final Set<Let> parametric = new HashSet<>();
  private int depth;

  NameResolver(
      ProblemCollector problems,
      Map<String, Integer> places,
      Map<String, Definition> definitions,
      List<Definition> parameters,
      List<Definition> variables,
      boolean parametersAreFinal) {
    this.problems = problems;
    this.places = places;
    this.definitions = definitions;
    this.parametersAreFinal = parametersAreFinal;
    for (Definition parameter : parameters) {
      parameterNames.add(parameter.name().text());
    }
    for (Definition variable : variables) {
      variableIndices.putIfAbsent(variable.name().text(), variableIndices.size());
    }
  }

  Set<String> names() {
    return definitions.keySet();
  }

  boolean parametersAreFinal() {
    return parametersAreFinal;
  }

  boolean isPlace(String name) {
    return places.containsKey(name);
  }

  Expression resolve(Formula formula) {
    if (formula instanceof Formula.Name name) {
      return named(name);
    }
    if (formula instanceof Formula.Tokens tokens) {
      return tokens(tokens);
    }
    if (formula instanceof Formula.Call call && isAboutPaths(call)) {
      return misplaced(call);
    }
    return arithmetic(formula, this::resolve);
  }

  private static boolean isAboutPaths(Formula.Call call) {
    return MeasureBinder.kind(call) != null || StatisticBinder.quantityKind(call) != null;
  }

  private Expression misplaced(Formula.Call call) {
    if (MeasureBinder.kind(call) != null) {
      return problems.report(
          call.function().location(),
          call.function().text()
              + "(...) is a measure, and only a function of the marking can stand here",
          "write it in a measure of its own; measures can name each other");
    }
    return problems.report(
        call.location(),
        call + " is a quantity of a whole path, and only a function of the marking can stand here",
        "write it in a statistic, as in: measure m = mean(" + call + ")");
  }

  /**
   * Resolves a number, an operator or a function, with the operands resolved as the caller says.
   */
  Expression arithmetic(Formula formula, Function<Formula, Expression> operands) {
    if (formula instanceof Formula.Literal literal) {
      return new Expression.Constant(literal.value());
    }
    if (formula instanceof Formula.Operation operation) {
      return operation(operation.operator(), operation.operands(), formula.location(), operands);
    }
    Operator function = formula instanceof Formula.Call call ? function(call) : null;
    return function == null
        ? noNumber(formula)
        : operation(function, formula.parts(), formula.location(), operands);
  }

  private static @Nullable Operator function(Formula.Call call) {
    return Stream.of(Operator.values())
        .filter(each -> each.isFunction() && each.symbol().equals(call.function().text()))
        .findFirst()
        .orElse(null);
  }

  /** The errors stand apart from the recursion, so that its frames on the stack stay small. */
  private Expression noNumber(Formula formula) {
    if (!(formula instanceof Formula.Call call)) {
      return problems.report(
          formula.location(),
          "a list can only be the time of a measure, or its level or probability",
          "");
    }
    if (call.isTuple()) {
      return problems.report(call.location(), "a tuple of colours cannot stand for a number", "");
    }
    if (StatisticBinder.quantityKind(call) != null) {
      return StatisticBinder.reportBare(call, problems);
    }
    String other = ADVICE_FOR_TERMS.get(call.function().text().toLowerCase(Locale.ROOT));
    if (other != null) {
      return problems.report(
          call.function().location(),
          "no function is named " + Names.quote(call.function().text()),
          "write " + other);
    }
    List<String> known = new ArrayList<>();
    Stream.of(Operator.values())
        .filter(Operator::isFunction)
        .map(Operator::symbol)
        .forEach(known::add);
    Stream.of(Query.Kind.values()).map(Query.Kind::toString).forEach(known::add);
    Stream.of(Quantity.Kind.values())
        .map(Quantity.Kind::toString)
        .filter(name -> !name.isEmpty())
        .forEach(known::add);
    return problems.unknown("function", call.function(), known);
  }

  private Expression operation(
      Operator operator,
      List<Formula> formulas,
      Location location,
      Function<Formula, Expression> resolver) {
    int arity = operator.arity();
    if (arity == 2 ? formulas.size() < 2 : formulas.size() != arity) {
      return wrongArity(operator, formulas.size(), location);
    }
    return nested(
        location,
        () -> {
          List<Expression> operands = new ArrayList<>();
          for (Formula formula : formulas) {
            operands.add(resolver.apply(formula));
          }
          return operands.stream().anyMatch(NameResolver::isBroken)
              ? ProblemCollector.BROKEN
              : new Expression.Operation(operator, operands);
        });
  }

  private Expression wrongArity(Operator operator, int given, Location location) {
    int arity = operator.arity();
    String wanted = arity == 1 ? "1 argument" : arity == 2 ? "2 or more arguments" : "3 arguments";
    return problems.report(location, operator.symbol() + " takes " + wanted + ", not " + given, "");
  }

  /** Runs one level of a recursion, unless it is too deep already. */
  Expression nested(Location location, Supplier<Expression> inner) {
    if (depth >= MAX_DEPTH) {
      return tooDeep(location);
    }
    depth++;
    Expression result = inner.get();
    depth--;
    return result instanceof Let let && let.depth() > MAX_DEPTH ? tooDeep(location) : result;
  }

  private Expression tooDeep(Location location) {
    return problems.report(
        location, "this is nested more than " + MAX_DEPTH + " levels deep", "flatten the formula");
  }

  private Expression tokens(Formula.Tokens tokens) {
    Integer index = places.get(tokens.place().text());
    if (index == null) {
      return problems.unknown("place", tokens.place(), places.keySet());
    }
    if (!tokens.colours().isEmpty()) {
      return problems.report(
          tokens.location(),
          "the place " + Names.quote(tokens.place().text()) + " has no colours",
          "");
    }
    return new Expression.Tokens(index, tokens.place().text());
  }

  Expression named(Formula.Name name) {
    String text = name.text();
    Definition definition = definitions.get(text);
    if (definition == null) {
      return text.equals("time") ? new Expression.Time() : unknown(name);
    }
    Expression known = resolved.get(text);
    if (known != null) {
      return known;
    }
    if (!resolving.add(text)) {
      return circular(name, resolving);
    }
    Expression result = nested(name.location(), () -> define(definition));
    resolving.remove(text);
    resolved.put(text, result);
    return result;
  }

  /** The variable that an equation or an assignment is for; null once the fault is reported. */
  @Nullable Variable variable(Formula.Name name) {
    if (variableIndices.containsKey(name.text())) {
      return named(name) instanceof Variable variable ? variable : null;
    }
    String near = Names.suggest(name.text(), variableIndices.keySet());
    problems.report(
        name.location(),
        definitions.containsKey(name.text())
            ? Names.quote(name.text())
                + " is a parameter or a let, and only a variable can change so"
            : "no variable is named " + Names.quote(name.text()),
        near.startsWith("did")
            ? near
            : "declare it with its first value, as in: var " + name + " = 0");
    return null;
  }

  Expression circular(Formula.Name name, Set<String> chain) {
    String loop =
        chain.stream()
            .dropWhile(n -> !n.equals(name.text()))
            .map(Names::spell)
            .collect(Collectors.joining(" -> "));
    return problems.report(
        name.location(),
        Names.quote(name.text()) + " is defined in terms of itself",
        "break the circle " + loop + " -> " + Names.spell(name.text()));
  }

  private Expression unknown(Formula.Name name) {
    if (isPlace(name.text())) {
      return problems.report(
          name.location(),
          Names.quote(name.text()) + " is a place, not a parameter",
          "its number of tokens is #" + Names.spell(name.text()));
    }
    return problems.unknown("parameter or let", name, names());
  }

  private Expression define(Definition definition) {
    Formula formula = definition.formula();
    return formula == null ? undefined(definition) : defined(definition, formula, resolve(formula));
  }

  private Expression undefined(Definition parameter) {
    String name = parameter.name().text();
    return parametersAreFinal
        ? problems.report(
            parameter.name().location(),
            "the parameter " + Names.quote(name) + " has no value",
            "give it one with -p " + Names.spell(name) + "=VALUE")
        : new Parameter(name, new Expression.Constant(0), 0, differentiation);
  }

  /** The parameter, variable or let whose formula has been resolved to this expression. */
  private Expression defined(Definition definition, Formula formula, Expression expression) {
    String name = definition.name().text();
    if (parameterNames.contains(name)) {
      String subject = "the parameter " + Names.quote(name);
      Expression value = requireConstant(expression, formula, subject);
      if (finalValue(value).isPresent() && Double.isNaN(finalValue(value).getAsDouble())) {
        return problems.report(
            formula.location(), subject + " is not a number", "look for 0/0 or the like");
      }
      return isBroken(value)
          ? value
          : new Parameter(name, value, value.constantValue().orElseThrow(), differentiation);
    }
    Integer index = variableIndices.get(name);
    if (index != null) {
      String subject = "the first value of " + Names.quote(name);
      Expression initial = requireConstant(expression, formula, subject);
      if (!Double.isFinite(finalValue(initial).orElse(0))) {
        problems.report(formula.location(), subject + " is no finite number", "");
      }
      return new Variable(index, definition.name(), initial);
    }
    if (isBroken(expression)) {
      return expression;
    }
    Let let = new Let(name, expression);
    if (usesParameter(expression)) {
      parametric.add(let);
    }
    return let;
  }

  /** Resolves a formula that may depend on nothing but parameters. */
  Expression constant(Formula formula, String subject) {
    return requireConstant(resolve(formula), formula, subject);
  }

  private Expression requireConstant(Expression expression, Formula formula, String subject) {
    if (!isBroken(expression) && expression.constantValue().isEmpty()) {
      return problems.report(
          formula.location(),
          subject
              + " cannot depend on "
              + (expression.variables().isEmpty()
                  ? "the marking or the time"
                  : "the variable " + expression.variables().get(0)),
          "use numbers and parameters");
    }
    return expression;
  }

  /** Resolves a constant whole number of at least {@code least} that fits an {@code int}. */
  Expression count(Formula formula, String subject, int least) {
    return whole(constant(formula, subject), formula.location(), subject, least, Integer.MAX_VALUE);
  }

  /** Checks, if its value is known, that an expression is a whole number within the limits. */
  Expression whole(
      Expression expression, Location location, String subject, long least, long most) {
    OptionalDouble known = finalValue(expression);
    if (known.isEmpty()) {
      return expression;
    }
    double value = known.getAsDouble();
    String rule;
    if (!WholeNumbers.isWhole(value)) {
      rule = "a whole number";
    } else if (Math.round(value) < least) {
      rule = "at least " + least;
    } else if (Math.round(value) > most) {
      rule = "at most " + most;
    } else {
      return expression;
    }
    return problems.report(
        location, subject + " must be " + rule + ", but is " + Names.number(value), "");
  }

  /** The value, if it is constant and no later choice of parameters can change it. */
  OptionalDouble finalValue(Expression expression) {
    return parametersAreFinal || !usesParameter(expression)
        ? expression.constantValue()
        : OptionalDouble.empty();
  }

  private boolean usesParameter(Expression expression) {
    if (expression instanceof Expression.Operation operation) {
      for (Expression operand : operation.operands()) {
        if (usesParameter(operand)) {
          return true;
        }
      }
    }
    return expression instanceof Parameter
        || (expression instanceof Let let && parametric.contains(let));
  }

  @SuppressWarnings("ReferenceEquality") // BROKEN is a sentinel.
  static boolean isBroken(Expression expression) {
    return expression == ProblemCollector.BROKEN;
  }
}
