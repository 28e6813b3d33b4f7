package dev.spn.core.language;

import dev.spn.api.formula.Formula;
import dev.spn.api.service.Context;
import dev.spn.api.service.ExpressionParser;
import dev.spn.api.service.TokenReader;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Source;
import dev.spn.api.text.DecimalCommas;
import java.util.List;

/**
 * Gives the readers of other formats the lexer and the formula parser of the {@code .spn} language.
 */
public final class SpnExpressionParser implements ExpressionParser {
  private final Context context;

  /** Its warnings go to this context. */
  public SpnExpressionParser(Context context) {
    this.context = context;
  }

  @Override
  public Formula parse(String text, Location start) {
    DecimalCommas.inFormulas(text, start).forEach(context::warn);
    return FormulaParser.parse(text, start);
  }

  @Override
  public TokenReader open(Source source) {
    Location start = new Location(source, 1, 1, 0);
    DecimalCommas.inFormulas(source.text(), start).forEach(context::warn);
    return new Reader(new TokenCursor(source.text(), start));
  }

  private record Reader(TokenCursor cursor) implements TokenReader {
    @Override
    public boolean atEnd() {
      return cursor.atEnd();
    }

    @Override
    public boolean accept(String signOrWord) {
      return cursor.accept(signOrWord);
    }

    @Override
    public void expect(String signOrWord, String hint) {
      cursor.expect(signOrWord, hint);
    }

    @Override
    public Formula.Name name(String what) {
      return cursor.name(what);
    }

    @Override
    public Formula formula() {
      return new FormulaParser(cursor).formula();
    }

    @Override
    public ModelException expectedOneOf(String what, List<String> words) {
      return cursor.expected(what, Names.suggest(cursor.peek().text(), words));
    }
  }
}
