package dev.spn.api.service;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.ModelException;
import java.util.List;

/**
 * Reads a text with the tokens and formulas of the {@code .spn} language, for a format that has a
 * grammar of its own. A token that does not fit throws a {@link ModelException} with its location.
 */
public interface TokenReader {
  /** Whether nothing is left. */
  boolean atEnd();

  /** Moves past this sign or keyword if it is next, and says whether it was. */
  boolean accept(String signOrWord);

  /** Moves past this sign or keyword, which must be next. */
  void expect(String signOrWord, String hint);

  /**
   * Reads a name.
   *
   * @param what completes "expected ..." in the error, as "the name of a unit" does
   */
  Formula.Name name(String what);

  /** Reads a formula. */
  Formula formula();

  /**
   * Makes the error for a next token that is none of these words, with the nearest of them as a
   * hint.
   *
   * @param what completes "expected ..." in the error
   */
  ModelException expectedOneOf(String what, List<String> words);
}
