package dev.spn.tools.reading;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A recursive-descent parser for the infix operators that the tools' expressions have in common.
 * Each tool adds its own operands. An expression stands in an attribute, so a fault points at the
 * element and quotes the text.
 */
public abstract class InfixParser {
  private static final int MAX_DEPTH = 100;
  private static final int MAX_QUOTED = 80;
  private static final Pattern NUMBER =
      Pattern.compile("(\\d++(\\.(?!\\.)\\d*+)?|\\.\\d++)([eE][+-]?\\d++)?");
  private static final Map<String, Operator> SIGNS =
      Map.of(
          "+",
          Operator.ADD,
          "-",
          Operator.SUBTRACT,
          "*",
          Operator.MULTIPLY,
          "/",
          Operator.DIVIDE,
          "%",
          Operator.REMAINDER);
  private static final List<Map.Entry<String, Operator>> COMPARISONS =
      List.of(
          Map.entry("==", Operator.EQUAL),
          Map.entry("!=", Operator.NOT_EQUAL),
          Map.entry("/=", Operator.NOT_EQUAL),
          Map.entry("<>", Operator.NOT_EQUAL),
          Map.entry("<=", Operator.AT_MOST),
          Map.entry(">=", Operator.AT_LEAST),
          Map.entry("=", Operator.EQUAL),
          Map.entry("<", Operator.LESS),
          Map.entry(">", Operator.GREATER));

  protected final Location location;

  /** The next character to read. A parser that looks ahead sets it back. */
  protected int position;

  private final String text;
  private final Matcher numbers;
  private int depth;

  /** Starts at the beginning of the text. */
  protected InfixParser(String text, Location location) {
    this.text = text.replaceAll("\\h", " ").replace('\u2212', '-').replace('\u2013', '-');
    this.location = location;
    numbers = NUMBER.matcher(this.text);
  }

  /** An operand that is neither a number nor in parentheses. */
  protected abstract Formula operand();

  /** The whole text as one expression. */
  public Formula whole() {
    return requireEnd(expression());
  }

  /** Returns the result if the text is at its end, and throws otherwise. */
  protected final <T> T requireEnd(T result) {
    if (!atEnd()) {
      boolean comma =
          position > 0
              && text.startsWith(",", position)
              && Character.isDigit(text.charAt(position - 1));
      throw comma ? fault("a decimal comma must be a point, as in 0.5") : unexpected("an operator");
    }
    return result;
  }

  /** A condition or a number. */
  protected Formula expression() {
    return nested(() -> joined(Operator.OR, this::conjunction, this::acceptOr));
  }

  private Formula conjunction() {
    return joined(
        Operator.AND,
        this::negation,
        () -> Stream.of("&&", "&", "and", "AND").anyMatch(this::accept));
  }

  /** Reads the sign of a disjunction, if one is next. */
  protected boolean acceptOr() {
    return Stream.of("||", "or", "OR").anyMatch(this::accept);
  }

  private Formula joined(Operator operator, Supplier<Formula> operand, BooleanSupplier sign) {
    List<Formula> operands = new ArrayList<>(List.of(operand.get()));
    while (sign.getAsBoolean()) {
      operands.add(operand.get());
    }
    return operands.size() == 1
        ? operands.get(0)
        : new Formula.Operation(operator, operands, location);
  }

  /** A comparison, or what negates one. */
  protected Formula negation() {
    return Stream.of("!", "~", "not", "NOT").anyMatch(this::accept)
        ? apply(Operator.NOT, nested(this::negation))
        : comparison();
  }

  /** A sum, or two of them compared. */
  protected Formula comparison() {
    Formula left = sum();
    return comparator().map(operator -> apply(operator, left, sum())).orElse(left);
  }

  /** Reads the sign of a comparison, if one is next. */
  protected final Optional<Operator> comparator() {
    return lookingAt("<->")
        ? Optional.empty()
        : COMPARISONS.stream()
            .filter(sign -> accept(sign.getKey()))
            .findFirst()
            .map(Map.Entry::getValue);
  }

  /** Terms joined by plus and minus. */
  protected final Formula sum() {
    return chain(this::product, "+", "-");
  }

  /** Factors joined by {@code *}, {@code /} and {@code %}. */
  protected Formula product() {
    return chain(this::signed, "*", "/", "%");
  }

  /** A run of one operator is one operation, so that a long sum is not a deep one. */
  private Formula chain(Supplier<Formula> operand, String... signs) {
    int outer = depth;
    List<Formula> run = new ArrayList<>(List.of(operand.get()));
    Operator running = null;
    while (!lookingAt("->") && !lookingAt("/=")) {
      Operator next =
          Stream.of(signs).filter(this::accept).findFirst().map(SIGNS::get).orElse(null);
      if (next == null) {
        break;
      }
      if (running != null && (next != running || next == Operator.DIVIDE)) {
        run = new ArrayList<>(List.of(arithmetic(running, run)));
        deepen();
      }
      running = next;
      run.add(operand.get());
    }
    depth = outer;
    return running == null ? run.get(0) : arithmetic(running, run);
  }

  /** The formula for operands that are joined by one of the signs of a sum or a product. */
  protected Formula arithmetic(Operator operator, List<Formula> operands) {
    return new Formula.Operation(operator, operands, location);
  }

  /** A power with its sign. Powers group from the left, as in ORIS. */
  protected final Formula signed() {
    if (accept("-")) {
      return apply(Operator.NEGATE, nested(this::signed));
    }
    accept("+");
    List<Formula> powers = new ArrayList<>(List.of(primary()));
    while (accept("^")) {
      powers.add(accept("-") ? apply(Operator.NEGATE, primary()) : primary());
    }
    return powers.size() == 1
        ? powers.get(0)
        : new Formula.Operation(Operator.POWER, powers, location);
  }

  private Formula primary() {
    if (accept("(")) {
      Formula inner = expression();
      expect(")");
      return inner;
    }
    if (numbers.region(position, text.length()).lookingAt()) {
      position = numbers.end();
      return literal(numbers.group());
    }
    return operand();
  }

  /** The formula for a number as it is written. */
  protected Formula literal(String digits) {
    return number(Double.parseDouble(digits));
  }

  /** A number at this expression's place. */
  protected final Formula number(double value) {
    return new Formula.Literal(value, location);
  }

  /** An operation at this expression's place. */
  protected final Formula apply(Operator operator, Formula... operands) {
    return new Formula.Operation(operator, List.of(operands), location);
  }

  /** A call at this expression's place. */
  protected final Formula.Call call(String function, Formula... arguments) {
    return new Formula.Call(new Formula.Name(function, location), List.of(arguments), location);
  }

  /** The tokens in a place, which must be among these. */
  protected final Formula tokens(String place, Set<String> places) {
    if (!places.contains(place)) {
      throw unknown("place", place, places);
    }
    return new Formula.Tokens(new Formula.Name(place, location), List.of(), location);
  }

  /** So many arguments, between brackets. */
  protected final Formula[] arguments(int count, String opening, String closing) {
    Formula[] arguments = new Formula[count];
    for (int i = 0; i < count; i++) {
      expect(i == 0 ? opening : ",");
      arguments[i] = expression();
    }
    expect(closing);
    return arguments;
  }

  /** Runs one level of a recursion, unless it is too deep already. */
  protected final <T> T nested(Supplier<T> inner) {
    deepen();
    try {
      return inner.get();
    } finally {
      depth--;
    }
  }

  private void deepen() {
    if (++depth > MAX_DEPTH) {
      throw fault("it is nested more than " + MAX_DEPTH + " levels deep");
    }
  }

  /** Whether only white space is left. */
  protected final boolean atEnd() {
    while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
      position++;
    }
    return position == text.length();
  }

  /** Whether this sign or this whole word is next. */
  protected final boolean lookingAt(String sign) {
    if (atEnd() || !text.startsWith(sign, position)) {
      return false;
    }
    int end = position + sign.length();
    return end == text.length()
        || !Names.isNamePart(text.charAt(end))
        || !Names.isNamePart(text.charAt(end - 1));
  }

  /** Reads this sign or word, if it is next. */
  protected final boolean accept(String sign) {
    boolean next = lookingAt(sign);
    position += next ? sign.length() : 0;
    return next;
  }

  /** Reads this sign or word. */
  protected final void expect(String sign) {
    if (!accept(sign)) {
      throw unexpected(Names.quote(sign));
    }
  }

  /** Whether a name is next. */
  protected final boolean lookingAtName() {
    return !atEnd()
        && Names.isNamePart(text.codePointAt(position))
        && !Character.isDigit(text.charAt(position));
  }

  /** Reads a name. */
  protected final String name() {
    if (!lookingAtName()) {
      throw unexpected("a name or a number");
    }
    int start = position;
    while (position < text.length() && Names.isNamePart(text.codePointAt(position))) {
      position = text.offsetByCodePoints(position, 1);
    }
    return Normalizer.normalize(text.substring(start, position), Normalizer.Form.NFC);
  }

  /** Moves past the parentheses that open here. */
  protected final void skipParentheses() {
    int open = 0;
    do {
      char next = text.charAt(position++);
      open += next == '(' ? 1 : next == ')' ? -1 : 0;
    } while (open > 0 && position < text.length());
  }

  /** The error for a name that is not among the known ones. */
  protected final ModelException unknown(String kind, String name, Collection<String> known) {
    return new ModelException(
        location,
        "in " + excerpt(0) + ": no " + kind + " is named " + Names.quote(name),
        Names.suggest(name, known));
  }

  /** The error for something else than what is wanted here. */
  protected final ModelException unexpected(String wanted) {
    return fault(
        wanted + " must stand " + (atEnd() ? "at the end" : "before " + excerpt(position)));
  }

  /** An error in this expression. */
  protected final ModelException fault(String cause) {
    return new ModelException(location, "in " + excerpt(0) + ": " + cause, "");
  }

  private String excerpt(int from) {
    return Names.quote(
        text.length() - from > MAX_QUOTED
            ? text.substring(from, from + MAX_QUOTED) + "..."
            : text.substring(from));
  }
}
