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

  /**
   * The typographic characters that word processors put in place of signs, with the sign that each
   * stands for.
   */
  private static final Map<Character, String> TYPOGRAPHIC =
      Map.of(
          '\u2212', "-", '\u2013', "-", '\u2192', "->", '\u2264', "<=", '\u2265', ">=", '\u2260',
          "!=", '\u00d7', "*");

  private final String text;
  private final Location origin;
  private int position;
  private int line;
  private int lineStart;
  private boolean freshLine = true;

  /** The origin is the location of the text's first character. */
  Lexer(String text, Location origin) {
    this.text = text;
    this.origin = origin;
    this.line = origin.line();
    this.lineStart = 1 - origin.column();
  }

  Token next() {
    skipSpace();
    int start = position;
    if (position == text.length()) {
      return token(Token.Kind.END, "", start);
    }
    char c = text.charAt(position);
    if (isDigit(position) || (c == '.' && isDigit(position + 1))) {
      return number();
    }
    if (startsName(position)) {
      return dotted(name());
    }
    for (String pair : PAIRS) {
      if (text.startsWith(pair, position)) {
        position += 2;
        return token(Token.Kind.SIGN, pair, start);
      }
    }
    int codePoint = text.codePointAt(position);
    position += Character.charCount(codePoint);
    String sign = SINGLES.indexOf(c) >= 0 ? String.valueOf(c) : TYPOGRAPHIC.get(c);
    if (sign == null) {
      String shown =
          c > ' ' && c < 0x7f ? Names.quote(String.valueOf(c)) : String.format("U+%04X", codePoint);
      return token(Token.Kind.BAD, "the character " + shown + " has no meaning here", start);
    }
    if (sign.equals("-") && charAt(position) == '>') {
      position++;
      sign = "->";
    }
    return token(Token.Kind.SIGN, sign, start);
  }

  private void skipSpace() {
    while (position < text.length()) {
      char c = text.charAt(position);
      if (c == '\n' || (c == '\r' && charAt(position + 1) != '\n')) {
        line++;
        lineStart = ++position;
        freshLine = true;
      } else if (Character.isWhitespace(c)
          || Character.isSpaceChar(c)
          || c == '\ufeff'
          || c == '\u200b') {
        position++;
      } else if (c == '/' && charAt(position + 1) == '/') {
        while (!atLineEnd()) {
          position++;
        }
      } else {
        return;
      }
    }
  }

  private Token number() {
    int start = position;
    skipDigits();
    if (charAt(position) == '.' && charAt(position + 1) != '.') {
      position++;
      skipDigits();
    }
    if (charAt(position) == 'e' || charAt(position) == 'E') {
      int digits = "+-\u2212".indexOf(charAt(position + 1)) >= 0 ? position + 2 : position + 1;
      if (isDigit(digits)) {
        position = digits;
        skipDigits();
      }
    }
    String digits = text.substring(start, position).replace('\u2212', '-');
    if (position < text.length()
        && Names.isNamePart(text.codePointAt(position))
        && digits.chars().allMatch(Names::isNamePart)) {
      position = start;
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
    char c = text.charAt(position);
    return c == '"' ? quoted('"') : c == '\u201c' ? quoted('\u201d') : word();
  }

  /** Names that dots join, as in {@code A.Up}, are one name, which is never a keyword. */
  private Token dotted(Token first) {
    if (charAt(position) != '.' || !startsName(position + 1)) {
      return first;
    }
    StringBuilder whole = new StringBuilder(first.text());
    Token last = first;
    while (last.isName() && charAt(position) == '.' && startsName(position + 1)) {
      position++;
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
    int start = position;
    boolean ascii = true;
    while (position < text.length() && Names.isNamePart(text.codePointAt(position))) {
      ascii &= text.charAt(position) < 0x80;
      position = text.offsetByCodePoints(position, 1);
    }
    String word = text.substring(start, position);
    return token(Token.Kind.WORD, ascii ? word : composed(word), start);
  }

  private Token quoted(char closing) {
    int start = position++;
    StringBuilder name = new StringBuilder();
    while (!atLineEnd() && text.charAt(position) != closing) {
      char c = text.charAt(position++);
      if (c == '\\' && (charAt(position) == '"' || charAt(position) == '\\')) {
        name.append(text.charAt(position++));
      } else if (c == '\\'
          && text.substring(position, Math.min(position + 5, text.length()))
              .matches("u\\p{XDigit}{4}")) {
        name.append((char) Integer.parseInt(text, position + 1, position + 5, 16));
        position += 5;
      } else {
        name.append(c);
      }
    }
    if (atLineEnd()) {
      return token(Token.Kind.BAD, "this name has no closing quote", start);
    }
    position++;
    return token(Token.Kind.QUOTED, composed(name.toString()), start);
  }

  /** Normalizes to NFC, so that a combining accent and a precomposed letter make the same name. */
  private static String composed(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }

  private Token token(Token.Kind kind, String content, int start) {
    Token token =
        new Token(
            kind,
            content,
            new Location(origin.source(), line, start - lineStart + 1, position - start),
            freshLine);
    freshLine = false;
    return token;
  }

  private void skipDigits() {
    while (isDigit(position)) {
      position++;
    }
  }

  private boolean atLineEnd() {
    return position == text.length()
        || text.charAt(position) == '\n'
        || text.charAt(position) == '\r';
  }

  private boolean isDigit(int index) {
    return charAt(index) >= '0' && charAt(index) <= '9';
  }

  private char charAt(int index) {
    return index < text.length() ? text.charAt(index) : '\0';
  }
}
