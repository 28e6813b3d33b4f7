package dev.spn.tools.prism.reading;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Parses expressions and properties, with the precedence of PRISM's grammar. */
final class TermParser {
  /** Keeps every recursion over a term well within a thread's stack. */
  private static final int MAX_DEPTH = 100;

  /**
   * The operators that group from the left, from the loosest. {@code !} stands between two levels.
   */
  private static final List<Set<String>> LEVELS =
      List.of(
          Set.of("<=>"),
          Set.of("|"),
          Set.of("&"),
          Set.of("=", "!="),
          Set.of("<", "<=", ">", ">="),
          Set.of("+", "-"),
          Set.of("*", "/"));

  private static final int BELOW_NOT = 3;

  /** A row of one of these is a single term, however long it is. */
  private static final Set<String> FLAT = Set.of("|", "&", "+", "-", "*", "/");

  private final TokenCursor tokens;
  private final boolean readsProperties;
  private int depth;

  /** Ends the parsing of a property that PRISM has and that no measure can stand for. */
  static final class Inexpressible extends RuntimeException {
    Inexpressible(String what) {
      super(what, null, false, false);
    }
  }

  TermParser(TokenCursor tokens, boolean readsProperties) {
    this.tokens = tokens;
    this.readsProperties = readsProperties;
  }

  Term expression() {
    return nested(
        () -> {
          Term condition = implication();
          if (!tokens.accept("?")) {
            return condition;
          }
          Term ifTrue = implication();
          tokens.expect(":");
          return operator("?", condition, ifTrue, expression());
        });
  }

  private Term nested(Supplier<Term> inner) {
    if (depth >= MAX_DEPTH) {
      throw new ModelException(
          tokens.peek().location(),
          "this is nested more than " + MAX_DEPTH + " levels deep",
          "name a part of it with a formula");
    }
    depth++;
    try {
      return inner.get();
    } finally {
      depth--;
    }
  }

  private Term implication() {
    Term left = binary(0);
    return tokens.accept("=>") ? operator("=>", left, nested(this::implication)) : left;
  }

  private Term binary(int level) {
    if (level == LEVELS.size()) {
      return power();
    }
    if (level == BELOW_NOT && tokens.accept("!")) {
      return operator("!", nested(() -> binary(level)));
    }
    return rest(level, binary(level + 1));
  }

  /** The operators of a level that follow a first operand. */
  private Term rest(int level, Term first) {
    if (!LEVELS.get(level).contains(tokens.peek().text())) {
      return first;
    }
    String symbol = tokens.next().text();
    List<Term> operands = new ArrayList<>(List.of(first, binary(level + 1)));
    while (FLAT.contains(symbol) && tokens.accept(symbol)) {
      operands.add(binary(level + 1));
    }
    return nested(() -> rest(level, operator(symbol, operands.toArray(new Term[0]))));
  }

  private Term power() {
    Term base = negation();
    return tokens.accept("^")
        ? new Term(Term.Kind.FUNCTION, "pow", List.of(base, nested(this::power)), base.location())
        : base;
  }

  private Term negation() {
    return tokens.accept("-") ? operator("-", nested(this::negation)) : basic();
  }

  private Term basic() {
    TokenCursor.Token token = tokens.peek();
    if (tokens.accept("(")) {
      Term inner = readsProperties ? path() : expression();
      tokens.expect(")");
      return inner;
    }
    if (token.kind() == TokenCursor.Kind.NUMBER
        || (token.kind() == TokenCursor.Kind.QUOTED && readsProperties)) {
      return Term.leaf(
          token.kind() == TokenCursor.Kind.NUMBER ? Term.Kind.NUMBER : Term.Kind.LABEL,
          tokens.next().name());
    }
    if (readsProperties && token.text().matches("[PRS]")) {
      return query();
    }
    if (readsProperties && token.text().matches("[PR](min|max)+|[AE]|filter|multi")) {
      throw new Inexpressible("it uses " + token.text());
    }
    Formula.Name name = tokens.name(TokenCursor.Kind.WORD, "an expression");
    return tokens.accept("(") ? call(name) : Term.leaf(Term.Kind.NAME, name);
  }

  private Term call(Formula.Name written) {
    Formula.Name function =
        written.text().equals("func") ? tokens.name(TokenCursor.Kind.WORD, "a function") : written;
    if (written.text().equals("func")) {
      tokens.expect(",");
    }
    List<Term> arguments = new ArrayList<>();
    do {
      arguments.add(expression());
    } while (tokens.accept(","));
    tokens.expect(")");
    return new Term(Term.Kind.FUNCTION, function.text(), arguments, function.location());
  }

  /**
   * A query's parts are its path or its condition, and for {@code R} then its reward structure, if
   * named.
   */
  private Term query() {
    TokenCursor.Token operator = tokens.next();
    List<Term> structure = new ArrayList<>();
    if (operator.text().equals("R") && tokens.accept("{")) {
      structure.add(expression());
      tokens.expect("}");
    }
    if (!tokens.accept("=") || !tokens.accept("?")) {
      throw new Inexpressible("it is no query of the form " + operator.text() + "=? [ ... ]");
    }
    tokens.expect("[");
    Term content = operator.text().equals("R") ? rewardPath() : path();
    if (tokens.sees("{")) {
      throw new Inexpressible("it has a filter");
    }
    tokens.expect("]");
    structure.add(0, content);
    return new Term(Term.Kind.QUERY, operator.text(), structure, operator.location());
  }

  private Term rewardPath() {
    TokenCursor.Token operator = tokens.peek();
    if (tokens.accept("S") || tokens.accept("C") || tokens.accept("I")) {
      return new Term(
          Term.Kind.TEMPORAL, operator.text(), List.of(interval()), operator.location());
    }
    return path();
  }

  private Term path() {
    Term left = unaryPath();
    if (!tokens.peek().text().matches("[UWR]")) {
      return left;
    }
    String operator = tokens.next().text();
    Term interval = interval();
    return new Term(
        Term.Kind.TEMPORAL, operator, List.of(left, unaryPath(), interval), left.location());
  }

  private Term unaryPath() {
    if (!tokens.peek().text().matches("[XFG]")) {
      return expression();
    }
    TokenCursor.Token operator = tokens.next();
    Term interval = interval();
    return new Term(
        Term.Kind.TEMPORAL,
        operator.text(),
        List.of(nested(this::unaryPath), interval),
        operator.location());
  }

  /** The text is empty for no bound, {@code <=}, {@code >=}, {@code =} or {@code [}. */
  private Term interval() {
    Location location = tokens.peek().location();
    if (tokens.accept("[")) {
      Term from = expression();
      tokens.expect(",");
      Term to = expression();
      tokens.expect("]");
      return new Term(Term.Kind.INTERVAL, "[", List.of(from, to), location);
    }
    if (!tokens.peek().text().matches("[<>]=?|=")) {
      return new Term(Term.Kind.INTERVAL, "", List.of(), location);
    }
    // In continuous time, a strict bound means the same.
    String relation = tokens.next().text().replaceFirst("^[<>]$", "$0=");
    boolean isBeforeBracket =
        tokens.peek().kind() == TokenCursor.Kind.WORD
            && tokens.peek(1).text().equals("(")
            && !tokens.peek().text().matches("min|max|func");
    return new Term(
        Term.Kind.INTERVAL,
        relation,
        List.of(isBeforeBracket ? Term.leaf(Term.Kind.NAME, tokens.next().name()) : expression()),
        location);
  }

  private Term operator(String symbol, Term... operands) {
    Location first = operands[0].location();
    Location last = tokens.previous().location();
    return new Term(
        Term.Kind.OPERATOR,
        symbol,
        List.of(operands),
        first.line() == last.line() ? first.through(last) : first);
  }
}
