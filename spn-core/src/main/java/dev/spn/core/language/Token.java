package dev.spn.core.language;

import dev.spn.api.source.Location;

/**
 * A word, number or sign.
 *
 * @param kind what it is
 * @param text a name without its quotes, a sign in ASCII, or the message of a bad token
 * @param location where it stands
 * @param startsLine whether it is the first on its line
 */
record Token(Kind kind, String text, Location location, boolean startsLine) {
  enum Kind {
    WORD,
    QUOTED,
    NUMBER,
    SIGN,
    BAD,
    END
  }

  /** Whether it is this sign or keyword. A quoted name is never a keyword. */
  boolean is(String signOrWord) {
    return (kind == Kind.WORD || kind == Kind.SIGN) && text.equals(signOrWord);
  }

  boolean isName() {
    return kind == Kind.WORD || kind == Kind.QUOTED;
  }

  boolean touches(Token next) {
    return next.location.line() == location.line()
        && next.location.column() == location.column() + location.length();
  }
}
