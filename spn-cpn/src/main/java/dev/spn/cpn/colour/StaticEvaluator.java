package dev.spn.cpn.colour;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.net.Model;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates the formulas of a coloured net that depend only on the parameters and a binding, not on
 * the marking. It also knows what each name in the net refers to.
 */
public final class StaticEvaluator {
  private static final int MAX_DEPTH = 200;

  public final ColourSetTable colourSets;
  public final ColourTermEvaluator terms;
  public final FlatteningCancellation cancellation;

  private final Map<String, Double> parameters = new HashMap<>();
  private final Map<String, Formula> lets = new HashMap<>();
  private final Map<String, LetCases> cases = new HashMap<>();
  private final Set<String> measures = new HashSet<>();
  private final Set<String> variables = new HashSet<>();
  private final Map<String, OptionalDouble> known = new HashMap<>();
  private int depth;

  /** An evaluator for a net's declarations, with the model's current parameters and measures. */
  public StaticEvaluator(ColouredNet net, Model model) {
    cancellation = new FlatteningCancellation(model);
    model
        .boundParameters()
        .forEach(parameter -> parameters.put(parameter.name(), parameter.value()));
    model.measures().forEach(measure -> measures.add(measure.name().text()));
    net.variables().forEach(variable -> variables.add(variable.name().text()));
    colourSets = new ColourSetTable(net, formula -> whole(formula, Binding.NONE));
    terms = new ColourTermEvaluator(this, colourSets);
    for (ColouredNet.LetDeclaration let : net.lets()) {
      if (let.arguments().isEmpty()) {
        lets.put(let.name().text(), let.formula());
      } else {
        cases.computeIfAbsent(let.name().text(), name -> new LetCases(name, colourSets)).add(let);
      }
    }
  }

  /** The let with arguments of this name, or null. */
  public @Nullable LetCases cases(String name) {
    return cases.get(name);
  }

  /**
   * Whether a name is that of a parameter, a plain let, a continuous variable or a measure, or is
   * {@code time}.
   */
  public boolean isValue(String name) {
    return parameters.containsKey(name)
        || lets.containsKey(name)
        || measures.contains(name)
        || variables.contains(name)
        || name.equals("time");
  }

  /** The names of the parameters and the plain lets. */
  public List<String> names() {
    return Stream.concat(parameters.keySet().stream(), lets.keySet().stream()).sorted().toList();
  }

  @Nullable Formula let(String name) {
    return lets.get(name);
  }

  /**
   * The value of a formula, unless it depends on the marking, the time or a name that is unknown.
   */
  public OptionalDouble value(Formula formula, Binding binding) {
    cancellation.step();
    if (formula instanceof Formula.Literal literal) {
      return OptionalDouble.of(literal.value());
    }
    if (formula instanceof Formula.Name name) {
      return named(name, binding);
    }
    if (formula instanceof Formula.Operation operation) {
      return operate(operation.operator(), operation.operands(), binding);
    }
    return formula instanceof Formula.Call call ? called(call, binding) : OptionalDouble.empty();
  }

  /** The value of a formula that must be static, and a whole number. */
  public long whole(Formula formula, Binding binding) {
    OptionalDouble value = value(formula, binding);
    if (value.isEmpty()) {
      throw new ModelException(
          formula.location(),
          formula + " must follow from the parameters and the variables",
          "a colour cannot depend on the marking or the time; check the names in it");
    }
    double number = value.getAsDouble();
    if (!(Math.abs(number - Math.rint(number)) <= 1e-9 && Math.abs(number) < 1e15)) {
      throw new ModelException(
          formula.location(),
          formula
              + " must be a whole number"
              + (formula instanceof Formula.Literal ? "" : ", but is " + Names.number(number)),
          "");
    }
    return Math.round(number);
  }

  /** Runs one level of a recursion through lets, unless it is too deep already. */
  public <T> T nested(Formula formula, Supplier<T> inner) {
    if (depth == MAX_DEPTH) {
      throw new ModelException(
          formula.location(),
          formula
              + " is defined in terms of itself, or through more than "
              + MAX_DEPTH
              + " other lets",
          "");
    }
    depth++;
    try {
      return inner.get();
    } finally {
      depth--;
    }
  }

  private OptionalDouble named(Formula.Name name, Binding binding) {
    if (binding.get(name.text()) != null
        || (!isValue(name.text()) && colourSets.isColour(name.text()))) {
      return number(name, binding);
    }
    Double parameter = parameters.get(name.text());
    Formula let = lets.get(name.text());
    return parameter != null
        ? OptionalDouble.of(parameter)
        : let == null
            ? OptionalDouble.empty()
            : memoized(name.toString(), name, new LetCases.Applied(let, Binding.NONE));
  }

  private OptionalDouble number(Formula formula, Binding binding) {
    List<ColourAtom> colour = terms.colour(formula, binding);
    if (colour.size() > 1 || !colour.get(0).isNumeric()) {
      throw new ModelException(
          formula.location(),
          formula + " is a colour, and a number must stand here",
          cases("up") != null
              ? "write up(" + formula + ")"
              : "compare it with ==, or give each colour a value, as in: let rate("
                  + AtomicColourSet.spell(colour.get(0).text())
                  + ") = 2");
    }
    return OptionalDouble.of(Double.parseDouble(colour.get(0).text()));
  }

  private OptionalDouble called(Formula.Call call, Binding binding) {
    String name = call.function().text();
    LetCases function = cases.get(name);
    if (function != null) {
      double sum = 0;
      for (List<String> colour :
          function.among(terms.pattern(call.arguments(), binding, call.location()))) {
        OptionalDouble each =
            memoized(
                AtomicColourSet.nameOf(name, colour),
                call,
                function.apply(colour, call.location()));
        if (each.isEmpty()) {
          return each;
        }
        sum += each.getAsDouble();
      }
      return OptionalDouble.of(sum);
    }
    if (terms.makesColour(call)) {
      return number(call, binding);
    }
    return Stream.of(Operator.values())
        .filter(operator -> operator.isFunction() && operator.symbol().equals(name))
        .filter(operator -> operator.arity() == Math.min(2, call.arguments().size()))
        .findFirst()
        .map(operator -> operate(operator, call.arguments(), binding))
        .orElse(OptionalDouble.empty());
  }

  private OptionalDouble memoized(String key, Formula use, LetCases.Applied body) {
    OptionalDouble value = known.get(key);
    if (value == null) {
      value = nested(use, () -> value(body.formula(), body.binding()));
      known.put(key, value);
    }
    return value;
  }

  private OptionalDouble operate(Operator operator, List<Formula> operands, Binding binding) {
    if (operator.isComparison()
        && operands.size() == 2
        && operands.stream().anyMatch(operand -> terms.isSymbolic(operand, binding))) {
      return OptionalDouble.of(
          terms.compare(operator, operands.get(0), operands.get(1), binding) ? 1 : 0);
    }
    if (operator == Operator.AND || operator == Operator.OR) {
      return shortCircuit(operator == Operator.OR, operands, binding);
    }
    OptionalDouble result = value(operands.get(0), binding);
    if (result.isEmpty() || operator.arity() == 1) {
      return result.isEmpty()
          ? result
          : OptionalDouble.of(operator.apply(result.getAsDouble(), 0, 0));
    }
    if (operator == Operator.CHOOSE) {
      return Double.isNaN(result.getAsDouble())
          ? result
          : value(operands.get(result.getAsDouble() != 0 ? 1 : 2), binding);
    }
    for (int i = 1; i < operands.size() && result.isPresent(); i++) {
      OptionalDouble next = value(operands.get(i), binding);
      result =
          next.isEmpty()
              ? next
              : OptionalDouble.of(operator.apply(result.getAsDouble(), next.getAsDouble(), 0));
    }
    return result;
  }

  /**
   * Evaluates {@code &&} or {@code ||} with a short circuit. One decisive operand gives the value
   * even if others are not static.
   */
  private OptionalDouble shortCircuit(boolean decisive, List<Formula> operands, Binding binding) {
    boolean open = false;
    for (Formula operand : operands) {
      double value = value(operand, binding).orElse(Double.NaN);
      open |= Double.isNaN(value);
      if (!Double.isNaN(value) && (value != 0) == decisive) {
        return OptionalDouble.of(decisive ? 1 : 0);
      }
    }
    return open ? OptionalDouble.empty() : OptionalDouble.of(decisive ? 0 : 1);
  }
}
