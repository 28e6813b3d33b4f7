package dev.spn.tools.prism.reading;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The tokens of a file of PRISM, with a cursor. */
final class TokenCursor {
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?<space>[\\s\\u00a0\\ufeff]++|//[^\\r\\n]*+)"
              + "|(?<NUMBER>(?:\\d++(?:\\.\\d++)?|\\.\\d++)(?:[eE][-+]?\\d++)?)"
              + "|(?<WORD>[A-Za-z_]\\w*+)"
              + "|(?<QUOTED>\"[^\"\\r\\n]*+\")"
              + "|(?<SIGN><=>|->|=>|<=|>=|!=|\\.\\.|[-+*/^()\\[\\]{}<>=!&|?:;,'])");

  private final List<Token> tokens = new ArrayList<>();
  private int position;

  enum Kind {
    NUMBER,
    WORD,
    QUOTED,
    SIGN,
    END
  }

  record Token(Kind kind, String text, Location location) {
    Formula.Name name() {
      return new Formula.Name(
          kind == Kind.QUOTED ? text.substring(1, text.length() - 1) : text, location);
    }
  }

  TokenCursor(Source source) {
    String text = source.text();
    Matcher matcher = TOKEN.matcher(text);
    int line = 1;
    int lineStart = 0;
    for (int at = 0; at < text.length(); at = matcher.end()) {
      if (!matcher.region(at, text.length()).lookingAt()) {
        throw new ModelException(
            new Location(source, line, at - lineStart + 1, 1),
            "the character "
                + Names.quote(Character.toString(text.codePointAt(at)))
                + " has no meaning here in PRISM's language",
            "");
      }
      for (Kind kind : List.of(Kind.NUMBER, Kind.WORD, Kind.QUOTED, Kind.SIGN)) {
        if (matcher.start(kind.name()) >= 0) {
          tokens.add(
              new Token(
                  kind,
                  matcher.group(),
                  new Location(source, line, at - lineStart + 1, matcher.end() - at)));
        }
      }
      for (int i = at; i < matcher.end(); i++) {
        if (text.charAt(i) == '\n' || (text.charAt(i) == '\r' && !text.startsWith("\n", i + 1))) {
          line++;
          lineStart = i + 1;
        }
      }
    }
    tokens.add(
        new Token(Kind.END, "", new Location(source, line, text.length() - lineStart + 1, 0)));
  }

  Token peek(int ahead) {
    return tokens.get(Math.min(position + ahead, tokens.size() - 1));
  }

  Token peek() {
    return peek(0);
  }

  /** The token that was taken last. */
  Token previous() {
    return tokens.get(Math.max(0, position - 1));
  }

  Token next() {
    Token token = peek();
    position = Math.min(position + 1, tokens.size() - 1);
    return token;
  }

  int position() {
    return position;
  }

  void rewindTo(int earlier) {
    position = earlier;
  }

  boolean isAtEnd() {
    return peek().kind == Kind.END;
  }

  boolean sees(String text) {
    return peek().text.equals(text);
  }

  boolean accept(String text) {
    boolean isThere = sees(text);
    position += isThere ? 1 : 0;
    return isThere;
  }

  Token expect(String text) {
    if (!sees(text)) {
      throw expected(Names.quote(text));
    }
    return next();
  }

  Formula.Name name(Kind kind, String what) {
    if (peek().kind != kind) {
      throw expected(what);
    }
    return next().name();
  }

  ModelException expected(String what) {
    return new ModelException(
        peek().location,
        what
            + " is expected here, not "
            + (isAtEnd()
                ? "the end of the file"
                : peek().kind == Kind.QUOTED ? peek().text : Names.quote(peek().text)),
        "");
  }
}
