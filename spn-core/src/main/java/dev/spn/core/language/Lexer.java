package dev.spn.core.language;

import dev.spn.api.source.Location;
import dev.spn.api.source.Names;
import java.text.Normalizer;
import java.util.List;
import java.util.Map;

/** Splits text into tokens. What it cannot read becomes a bad token, for the parser to report. */
final class Lexer {
  private static final List<String> PAIRS = List.of("->", "==", "!=", "<=", ">=", "&&", "||", "..");
  private static final String SINGLES = "()[]{},:=@#+-*/%^!<>?.";

  /** What word processors make of signs. */
  private static final Map<Character, String> TYPOGRAPHIC =
      Map.of(
          '\u2212', "-", '\u2013', "-", '\u2192', "->", '\u2264', "<=", '\u2265', ">=", '\u2260',
          "!=", '\u00d7', "*");

  private final String text;
  private final Location origin;
  private int at;
  private int line;
  private int lineStart;
  private boolean freshLine = true;

  /** The text begins at the origin of its source. */
  Lexer(String text, Location origin) {
    this.text = text;
    this.origin = origin;
    this.line = origin.line();
    this.lineStart = 1 - origin.column();
  }

  Token next() {
    skipSpace();
    int start = at;
    if (at == text.length()) {
      return token(Token.Kind.END, "", start);
    }
    char c = text.charAt(at);
    if (isDigit(at) || (c == '.' && isDigit(at + 1))) {
      return number();
    }
    if (startsName(at)) {
      return dotted(name());
    }
    for (String pair : PAIRS) {
      if (text.startsWith(pair, at)) {
        at += 2;
        return token(Token.Kind.SIGN, pair, start);
      }
    }
    int codePoint = text.codePointAt(at);
    at += Character.charCount(codePoint);
    String sign = SINGLES.indexOf(c) >= 0 ? String.valueOf(c) : TYPOGRAPHIC.get(c);
    if (sign == null) {
      String shown =
          c > ' ' && c < 0x7f ? Names.quote(String.valueOf(c)) : String.format("U+%04X", codePoint);
      return token(Token.Kind.BAD, "the character " + shown + " has no meaning here", start);
    }
    if (sign.equals("-") && charAt(at) == '>') {
      at++;
      sign = "->";
    }
    return token(Token.Kind.SIGN, sign, start);
  }

  private void skipSpace() {
    while (at < text.length()) {
      char c = text.charAt(at);
      if (c == '\n' || (c == '\r' && charAt(at + 1) != '\n')) {
        line++;
        lineStart = ++at;
        freshLine = true;
      } else if (Character.isWhitespace(c)
          || Character.isSpaceChar(c)
          || c == '\ufeff'
          || c == '\u200b') {
        at++;
      } else if (c == '/' && charAt(at + 1) == '/') {
        while (!atLineEnd()) {
          at++;
        }
      } else {
        return;
      }
    }
  }

  private Token number() {
    int start = at;
    skipDigits();
    if (charAt(at) == '.' && charAt(at + 1) != '.') {
      at++;
      skipDigits();
    }
    if (charAt(at) == 'e' || charAt(at) == 'E') {
      int digits = "+-\u2212".indexOf(charAt(at + 1)) >= 0 ? at + 2 : at + 1;
      if (isDigit(digits)) {
        at = digits;
        skipDigits();
      }
    }
    String digits = text.substring(start, at).replace('\u2212', '-');
    if (at < text.length()
        && Names.isNamePart(text.codePointAt(at))
        && digits.chars().allMatch(Names::isNamePart)) {
      at = start;
      return dotted(word());
    }
    double value = Double.parseDouble(digits);
    if (Double.isInfinite(value) || (value == 0 && digits.matches("[0.]*[1-9].*"))) {
      return token(Token.Kind.BAD, "this number is outside the range of 1e-323 to 1e308", start);
    }
    return token(Token.Kind.NUMBER, digits, start);
  }

  private boolean startsName(int index) {
    return index < text.length()
        && (Names.isNamePart(text.codePointAt(index))
            || charAt(index) == '"'
            || charAt(index) == '\u201c');
  }

  private Token name() {
    char c = text.charAt(at);
    return c == '"' ? quoted('"') : c == '\u201c' ? quoted('\u201d') : word();
  }

  /** Names that dots join, as in {@code A.Up}, are one name, which is never a keyword. */
  private Token dotted(Token first) {
    if (charAt(at) != '.' || !startsName(at + 1)) {
      return first;
    }
    StringBuilder whole = new StringBuilder(first.text());
    Token last = first;
    while (last.isName() && charAt(at) == '.' && startsName(at + 1)) {
      at++;
      last = name();
      whole.append('.').append(last.text());
    }
    return last.isName()
        ? new Token(
            Token.Kind.QUOTED,
            whole.toString(),
            first.location().through(last.location()),
            first.startsLine())
        : last;
  }

  private Token word() {
    int start = at;
    boolean ascii = true;
    while (at < text.length() && Names.isNamePart(text.codePointAt(at))) {
      ascii &= text.charAt(at) < 0x80;
      at = text.offsetByCodePoints(at, 1);
    }
    String word = text.substring(start, at);
    return token(Token.Kind.WORD, ascii ? word : composed(word), start);
  }

  private Token quoted(char closing) {
    int start = at++;
    StringBuilder name = new StringBuilder();
    while (!atLineEnd() && text.charAt(at) != closing) {
      char c = text.charAt(at++);
      if (c == '\\' && (charAt(at) == '"' || charAt(at) == '\\')) {
        name.append(text.charAt(at++));
      } else if (c == '\\'
          && text.substring(at, Math.min(at + 5, text.length())).matches("u\\p{XDigit}{4}")) {
        name.append((char) Integer.parseInt(text, at + 1, at + 5, 16));
        at += 5;
      } else {
        name.append(c);
      }
    }
    if (atLineEnd()) {
      return token(Token.Kind.BAD, "this name has no closing quote", start);
    }
    at++;
    return token(Token.Kind.QUOTED, composed(name.toString()), start);
  }

  /** An accent typed apart from its letter makes the same name. */
  private static String composed(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }

  private Token token(Token.Kind kind, String content, int start) {
    Token token =
        new Token(
            kind,
            content,
            new Location(origin.source(), line, start - lineStart + 1, at - start),
            freshLine);
    freshLine = false;
    return token;
  }

  private void skipDigits() {
    while (isDigit(at)) {
      at++;
    }
  }

  private boolean atLineEnd() {
    return at == text.length() || text.charAt(at) == '\n' || text.charAt(at) == '\r';
  }

  private boolean isDigit(int index) {
    return charAt(index) >= '0' && charAt(index) <= '9';
  }

  private char charAt(int index) {
    return index < text.length() ? text.charAt(index) : '\0';
  }
}
