package dev.spn.tools.prism.reading;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.tools.prism.reading.Declarations.ValueType;
import dev.spn.tools.prism.reading.Symbols.Typed;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Turns expressions into formulas, and checks their types as PRISM does. A division is never
 * rounded, {@code mod} is never negative, and what PRISM refuses to evaluate is not a number.
 */
final class TermTranslator {
  private static final Map<String, Operator> ORDERS =
      Map.of(
          "<",
          Operator.LESS,
          "<=",
          Operator.AT_MOST,
          ">",
          Operator.GREATER,
          ">=",
          Operator.AT_LEAST);
  private static final Map<String, Operator> ARITHMETIC =
      Map.of(
          "+",
          Operator.ADD,
          "-",
          Operator.SUBTRACT,
          "*",
          Operator.MULTIPLY,
          "/",
          Operator.DIVIDE,
          "min",
          Operator.MIN,
          "max",
          Operator.MAX);
  private static final Map<String, Integer> ARITIES =
      Map.of("floor", 1, "ceil", 1, "round", 1, "pow", 2, "mod", 2, "log", 2);

  private final Symbols symbols;
  private final Function<Term, Typed> properties;

  TermTranslator(Symbols symbols) {
    this(
        symbols,
        term -> {
          throw new ModelException(term.location(), "a property or a label cannot stand here", "");
        });
  }

  /** With a translation for the labels, the queries and the paths of properties. */
  TermTranslator(Symbols symbols, Function<Term, Typed> properties) {
    this.symbols = symbols;
    this.properties = properties;
  }

  /** The formula of a term of this type. An int will do for a double. */
  Formula of(Term term, ValueType type, Declarations.Module module) {
    return require(translate(term, module), type, term).formula();
  }

  /** The same for a term that may not read a variable. */
  Formula constant(Term term, ValueType type, Declarations.Module module) {
    Typed typed = require(translate(term, module), type, term);
    if (!typed.isConstant()) {
      throw new ModelException(
          term.location(), "this must be a constant, but it reads a variable", "");
    }
    return typed.formula();
  }

  private static Typed require(Typed typed, ValueType type, Term term) {
    if (typed.type() != type && !(type == ValueType.DOUBLE && typed.type() == ValueType.INT)) {
      throw new ModelException(
          term.location(),
          "this must be "
              + (type == ValueType.DOUBLE ? "a number" : "of the type " + type)
              + ", but its type is "
              + typed.type(),
          typed.type() == ValueType.DOUBLE && type == ValueType.INT
              ? "a division is never rounded; write floor(...)"
              : "");
    }
    return typed;
  }

  Typed translate(Term term, Declarations.Module module) {
    return switch (term.kind()) {
      case NUMBER -> number(term);
      case NAME ->
          term.text().matches("true|false")
              ? new Typed(
                  new Formula.Literal(term.text().equals("true") ? 1 : 0, term.location()),
                  ValueType.BOOL,
                  true)
              : symbols.named(term.name(), module);
      case OPERATOR, FUNCTION -> new Application(term, module).result();
      case LABEL, QUERY, TEMPORAL, INTERVAL -> properties.apply(term);
    };
  }

  private static Typed number(Term term) {
    double value = Double.parseDouble(term.text());
    boolean isInt = term.text().matches("\\d+");
    if (isInt ? value > Integer.MAX_VALUE : Double.isInfinite(value)) {
      throw new ModelException(
          term.location(),
          "this number is too large for " + (isInt ? "an int" : "a double"),
          isInt ? "write it with a decimal point" : "");
    }
    return new Typed(
        new Formula.Literal(value, term.location()),
        isInt ? ValueType.INT : ValueType.DOUBLE,
        true);
  }

  /** An operator or a function, with its operands translated. */
  private final class Application {
    final Term term;
    final List<Typed> operands = new ArrayList<>();

    Application(Term term, Declarations.Module module) {
      this.term = term;
      for (Term part : term.parts()) {
        operands.add(translate(part, module));
      }
    }

    Typed result() {
      String symbol = term.text();
      if (term.kind() == Term.Kind.FUNCTION) {
        return function(symbol);
      }
      return switch (symbol) {
        case "?" -> choice();
        case "!" -> apply(Operator.NOT, all(ValueType.BOOL), ValueType.BOOL);
        case "&" -> apply(Operator.AND, all(ValueType.BOOL), ValueType.BOOL);
        case "|" -> apply(Operator.OR, all(ValueType.BOOL), ValueType.BOOL);
        case "<=>" -> apply(Operator.EQUAL, all(ValueType.BOOL), ValueType.BOOL);
        case "=>" ->
            apply(
                Operator.OR,
                List.of(all(ValueType.BOOL).get(0).not(), operands.get(1).formula()),
                ValueType.BOOL);
        case "=", "!=" ->
            apply(
                symbol.equals("=") ? Operator.EQUAL : Operator.NOT_EQUAL,
                all(operands.get(0).type() == ValueType.BOOL ? ValueType.BOOL : ValueType.DOUBLE),
                ValueType.BOOL);
        case "<", "<=", ">", ">=" ->
            apply(
                Objects.requireNonNull(ORDERS.get(symbol)), all(ValueType.DOUBLE), ValueType.BOOL);
        default -> operands.size() == 1 ? negation() : arithmetic(symbol);
      };
    }

    private Typed negation() {
      OptionalDouble number = ConstantFolding.number(all(ValueType.DOUBLE).get(0));
      return number.isPresent()
          ? typed(new Formula.Literal(0 - number.getAsDouble(), term.location()), widest(operands))
          : apply(Operator.NEGATE, all(ValueType.DOUBLE), widest(operands));
    }

    private Typed arithmetic(String symbol) {
      return apply(
          Objects.requireNonNull(ARITHMETIC.get(symbol)),
          all(ValueType.DOUBLE),
          symbol.equals("/") ? ValueType.DOUBLE : widest(operands));
    }

    private Typed choice() {
      ValueType branches =
          operands.get(1).type() == ValueType.BOOL ? ValueType.BOOL : ValueType.DOUBLE;
      List<Formula> parts =
          IntStream.range(0, 3)
              .mapToObj(
                  i ->
                      require(operands.get(i), i == 0 ? ValueType.BOOL : branches, term.part(i))
                          .formula())
              .toList();
      return apply(
          Operator.CHOOSE,
          parts,
          branches == ValueType.BOOL ? branches : widest(operands.subList(1, 3)));
    }

    private Typed function(String name) {
      boolean isExtreme = name.matches("min|max");
      if (!isExtreme && !ARITIES.containsKey(name)) {
        throw new ModelException(
            term.location(),
            "no function of PRISM is named " + Names.quote(name),
            "its functions are min, max, floor, ceil, round, pow, mod and log");
      }
      if (isExtreme ? operands.size() < 2 : operands.size() != ARITIES.getOrDefault(name, 0)) {
        throw new ModelException(
            term.location(),
            name
                + " takes "
                + (isExtreme ? "2 or more" : ARITIES.get(name))
                + " arguments, not "
                + operands.size(),
            "");
      }
      List<Formula> parts = all(name.equals("mod") ? ValueType.INT : ValueType.DOUBLE);
      Formula first = parts.get(0);
      Formula last = parts.get(parts.size() - 1);
      return switch (name) {
        case "floor" -> typed(first.floor(), ValueType.INT);
        case "ceil" -> typed(first.ceil(), ValueType.INT);
        case "round" -> typed(first.plus(0.5).floor(), ValueType.INT);
        case "log" -> typed(first.log().over(last.log()), ValueType.DOUBLE);
        case "mod" ->
            typed(
                onlyIf(
                    ConstantFolding.atMost(Formula.of(1), last),
                    first.remainder(last).plus(last).remainder(last)),
                ValueType.INT);
        case "pow" ->
            widest(operands) == ValueType.INT
                ? typed(
                    onlyIf(ConstantFolding.atMost(Formula.of(0), last), first.power(last)),
                    ValueType.INT)
                : typed(first.power(last), ValueType.DOUBLE);
        default -> arithmetic(name);
      };
    }

    private static Formula onlyIf(Formula condition, Formula value) {
      return ConstantFolding.number(condition).orElse(0) == 1
          ? value
          : condition.choose(value, Formula.of(-1).sqrt());
    }

    private List<Formula> all(ValueType type) {
      return IntStream.range(0, operands.size())
          .mapToObj(i -> require(operands.get(i), type, term.part(i)).formula())
          .toList();
    }

    private static ValueType widest(List<Typed> numbers) {
      return numbers.stream().allMatch(each -> each.type() == ValueType.INT)
          ? ValueType.INT
          : ValueType.DOUBLE;
    }

    private Typed apply(Operator operator, List<Formula> parts, ValueType type) {
      return typed(new Formula.Operation(operator, parts, term.location()), type);
    }

    private Typed typed(Formula formula, ValueType type) {
      return new Typed(formula, type, operands.stream().allMatch(Typed::isConstant));
    }
  }
}
