package dev.spn.core.language;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Problem;
import dev.spn.api.text.DecimalCommas;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A position in a list of tokens. It throws a {@link ModelException} at the first that does not
 * fit.
 */
final class TokenCursor {
  /** Hints for the operators of other languages. */
  private static final Map<String, String> FOREIGN_OPERATORS =
      Map.of(
          "and",
          "write && for and",
          "or",
          "write || for or",
          "AND",
          "write && for and",
          "OR",
          "write || for or");

  private final List<Token> tokens = new ArrayList<>();
  private int position;

  /**
   * Whether parentheses may hold a tuple. Without colours, a comma there is likelier a decimal one.
   */
  final boolean readsTuples;

  TokenCursor(String text, Location origin) {
    Lexer lexer = new Lexer(text, origin);
    do {
      tokens.add(lexer.next());
    } while (tokens.get(tokens.size() - 1).kind() != Token.Kind.END);
    readsTuples =
        IntStream.range(0, tokens.size())
            .anyMatch(
                i ->
                    at(i).is("colour")
                        || at(i).is("include")
                        || (at(i).is(":") && at(i + 1).is("{")));
  }

  int position() {
    return position;
  }

  void moveTo(int index) {
    position = index;
  }

  Token at(int index) {
    return tokens.get(Math.max(0, Math.min(index, tokens.size() - 1)));
  }

  Token peek() {
    return at(position);
  }

  Token next() {
    return at(position++);
  }

  boolean atEnd() {
    return peek().kind() == Token.Kind.END;
  }

  boolean accept(String signOrWord) {
    boolean found = peek().is(signOrWord);
    position += found ? 1 : 0;
    return found;
  }

  void expect(String signOrWord, String hint) {
    if (!accept(signOrWord)) {
      throw expected(Names.quote(signOrWord), hint);
    }
  }

  Formula.Name name(String what) {
    if (!peek().isName()) {
      throw expected(what, "");
    }
    Token token = next();
    return new Formula.Name(token.text(), token.location());
  }

  /** From a token to the last one read. */
  Location since(Token first) {
    return first.location().through(at(position - 1).location());
  }

  /** The error for a token that is not what the grammar wants here. */
  ModelException expected(String what, String hint) {
    Token found = peek();
    Optional<Problem> comma = decimalComma(position - 3, position + 2);
    if (comma.isPresent()) {
      return new ModelException(List.of(comma.get()));
    }
    if (found.kind() == Token.Kind.BAD) {
      return new ModelException(
          found.location(),
          found.text(),
          found.text().contains("\";\"") ? "a declaration ends where the next begins" : "");
    }
    if (atEnd()) {
      return new ModelException(
          after(position - 1), "expected " + what + ", but the text ends here", hint);
    }
    return new ModelException(
        found.location(),
        "expected " + what + ", but found " + Names.quote(found.text()),
        found.is(":")
                && at(Math.max(0, position - 1)).kind() == Token.Kind.NUMBER
                && what.contains(")")
            ? "a range of times is written range(FROM, TO, STEP)"
            : FOREIGN_OPERATORS.getOrDefault(found.text(), hint));
  }

  /** The column just past a token. */
  Location after(int index) {
    Location last = at(index).location();
    return new Location(last.source(), last.line(), last.column() + last.length(), 1);
  }

  /** The likely cause of an error among these tokens, if they hold something like {@code 0,5}. */
  Optional<Problem> decimalComma(int from, int to) {
    for (int i = Math.max(0, from); i + 2 < to; i++) {
      if (!startsTightPair(i)) {
        continue;
      }
      int first = i;
      int last = i + 2;
      while (first >= 2 && startsTightPair(first - 2)) {
        first -= 2;
      }
      while (startsTightPair(last)) {
        last += 2;
      }
      String run =
          tokens.subList(first, last + 1).stream().map(Token::text).collect(Collectors.joining());
      if (DecimalCommas.looksLikeOneNumber(run) || !run.contains(".")) {
        return Optional.of(
            new Problem(
                at(first).location().through(at(last).location()),
                "a comma separates values, so this is " + ((last - first) / 2 + 1) + " numbers",
                DecimalCommas.advice(run)));
      }
    }
    return Optional.empty();
  }

  /** Whether a number, a comma and a number follow from here, with no space. */
  private boolean startsTightPair(int index) {
    return at(index).kind() == Token.Kind.NUMBER
        && at(index + 1).is(",")
        && at(index + 2).kind() == Token.Kind.NUMBER
        && at(index).touches(at(index + 1))
        && at(index + 1).touches(at(index + 2));
  }
}
