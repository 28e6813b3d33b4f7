package dev.spn.tools.greatspn;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.source.Location;
import dev.spn.tools.reading.InfixParser;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Parses GreatSPN's arithmetic expressions and conditions, including those on colours. */
class GreatSpnExpressionParser extends InfixParser {
  private static final Map<String, Operator> FUNCTIONS =
      Map.of(
          "Min",
          Operator.MIN,
          "Max",
          Operator.MAX,
          "Mod",
          Operator.REMAINDER,
          "Pow",
          Operator.POWER,
          "Abs",
          Operator.ABS,
          "Exp",
          Operator.EXP,
          "Sqrt",
          Operator.SQRT,
          "Ceil",
          Operator.CEIL,
          "Floor",
          Operator.FLOOR,
          "If",
          Operator.CHOOSE);

  final SymbolTable symbols;

  /** The class of each variable that the transition uses. */
  final Map<String, String> used;

  private final IntegerDivision division;

  GreatSpnExpressionParser(
      String text, Location location, SymbolTable symbols, Map<String, String> used) {
    super(text, location);
    this.symbols = symbols;
    this.used = used;
    division = new IntegerDivision(symbols, location);
  }

  /** The whole text where an integer or a condition is wanted. */
  final Formula integer() {
    return truncated(whole());
  }

  /** The whole text where a real number is wanted. */
  final Formula real() {
    return division.inReal(whole());
  }

  final Formula truncated(Formula formula) {
    return division.inInteger(formula);
  }

  final Formula exact(Formula formula) {
    return division.inReal(formula);
  }

  /** Whether a quotient of integers lost its remainder. */
  final boolean droppedRemainder() {
    return division.wasWhole();
  }

  /** Whether a quotient of integers was taken as a real number. */
  final boolean dividedIntegers() {
    return division.wasReal();
  }

  @Override
  protected final Formula literal(String digits) {
    Formula number = super.literal(digits);
    return digits.chars().allMatch(Character::isDigit) ? number : division.real(number);
  }

  @Override
  protected final Formula expression() {
    Formula left = super.expression();
    if (accept("->")) {
      return apply(Operator.OR, apply(Operator.NOT, left), super.expression());
    }
    return accept("<->") ? apply(Operator.EQUAL, left, super.expression()) : left;
  }

  @Override
  protected final boolean acceptOr() {
    return super.acceptOr() || (symbols.legacy && (accept("|") || accept("o")));
  }

  @Override
  protected final Formula negation() {
    int start = position;
    if (symbols.legacy && accept("d") && accept("(")) {
      Formula colour = colour();
      expect(")");
      Operator test = comparator().orElse(Operator.LESS);
      if (test != Operator.EQUAL && test != Operator.NOT_EQUAL) {
        throw unexpected("= or <>");
      }
      return membership(colour, test == Operator.EQUAL);
    }
    position = start;
    if (!lookingAtColour()) {
      return super.negation();
    }
    Formula colour = colour();
    if (lookingAt("in") || lookingAt("!in")) {
      boolean inside = !accept("!");
      expect("in");
      return membership(colour, inside);
    }
    return apply(comparator().orElseThrow(() -> unexpected("a comparison")), colour, colour());
  }

  private Formula membership(Formula colour, boolean inside) {
    Formula test;
    if (lookingAtColour()) {
      test = apply(Operator.EQUAL, colour, colour());
    } else {
      String set = name();
      List<Formula> ends = symbols.subclasses.get(set);
      if (ends == null && !symbols.domains.containsKey(set) && !set.equals("All")) {
        throw unknown("static subclass", set, symbols.subclasses.keySet());
      }
      test =
          ends == null
              ? number(1)
              : apply(
                  Operator.AND,
                  apply(Operator.AT_LEAST, colour, ends.get(0)),
                  apply(Operator.AT_MOST, colour, ends.get(1)));
    }
    return inside ? test : apply(Operator.NOT, test);
  }

  final boolean lookingAtColour() {
    int start = position;
    if (symbols.legacy && !accept("!")) {
      accept("^");
    }
    String name = lookingAtName() ? name() : "";
    position = start;
    return used.containsKey(name)
        || symbols.variables.containsKey(name)
        || (!symbols.numbers.containsKey(name) && symbols.colour(name).isPresent());
  }

  /** A variable or a colour, or its successor or predecessor. */
  final Formula colour() {
    if (symbols.legacy && (lookingAt("!") || lookingAt("^"))) {
      return call(accept("!") || !accept("^") ? "next" : "prev", nested(this::colour));
    }
    String name = name();
    String set = used.getOrDefault(name, symbols.variables.get(name));
    if (set != null) {
      used.put(name, set);
    }
    return shifted(
        set != null
            ? new Formula.Name(name, location)
            : symbols
                .colour(name)
                .orElseThrow(
                    () -> unknown("colour or variable", name, symbols.variables.keySet())));
  }

  private Formula shifted(Formula colour) {
    String step = accept("++") ? "next" : accept("--") ? "prev" : "";
    return step.isEmpty() ? colour : nested(() -> shifted(call(step, colour)));
  }

  @Override
  protected final Formula operand() {
    if (accept("#")) {
      return tokens(name(), symbols.places.keySet());
    }
    if (accept("when")) {
      return cases();
    }
    if (lookingAt("ever") && !symbols.numbers.containsKey("ever")) {
      return lastCase();
    }
    String name = name();
    if (symbols.numbers.containsKey(name)) {
      return new Formula.Name(name, location);
    }
    if (name.equals("True") || name.equals("False")) {
      return number(name.equals("True") ? 1 : 0);
    }
    return special(name).orElseGet(() -> function(name));
  }

  /** Lets a subclass read an operand that only it has, as a density has {@code x}. */
  Optional<Formula> special(String name) {
    return Optional.empty();
  }

  private Formula function(String name) {
    if (!lookingAt("[")) {
      throw name.equals("FN")
          ? fault("a rate that an outside function computes is not read")
          : unknown("constant or template", name, symbols.numbers.keySet());
    }
    Operator operator = FUNCTIONS.get(name);
    if (operator != null) {
      return apply(operator, arguments(operator.arity(), "[", "]"));
    }
    return switch (name) {
      case "Fract" -> apply(Operator.DIVIDE, arguments(2, "[", "]"));
      case "Log" -> apply(Operator.LOG, arguments(1, "[", "]"));
      case "Round" ->
          apply(Operator.FLOOR, apply(Operator.ADD, arguments(1, "[", "]")[0], literal("0.5")));
      case "Card" -> {
        expect("[");
        expect("#");
        Formula all = tokens(name(), symbols.places.keySet());
        expect("]");
        yield all;
      }
      default -> throw fault("the function " + name + " is not read");
    };
  }

  /** {@code when c: a; ever b;}, after its first word. */
  private Formula cases() {
    Formula condition = expression();
    expect(":");
    Formula value = expression();
    expect(";");
    if (accept("when")) {
      return apply(Operator.CHOOSE, condition, value, nested(this::cases));
    }
    return apply(Operator.CHOOSE, condition, value, lastCase());
  }

  /** {@code ever b;}, which may also stand alone. */
  private Formula lastCase() {
    expect("ever");
    Formula value = expression();
    accept(";");
    return value;
  }
}
