package dev.spn.api.service;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.ModelException;
import java.util.List;

/**
 * A text in the words and formulas of the {@code .spn} language, for a format with a grammar of its
 * own. What does not fit throws a {@link ModelException} with its place.
 */
public interface TokenReader {
  /** Whether nothing is left. */
  boolean atEnd();

  /** Moves past this sign or keyword if it is next, and says whether it was. */
  boolean accept(String signOrWord);

  /** Moves past this sign or keyword, which must be next. */
  void expect(String signOrWord, String hint);

  /** Reads a name; {@code what} says in an error what it was to name. */
  Formula.Name name(String what);

  /** Reads a formula. */
  Formula formula();

  /** The error for a next token that is none of these words, which {@code what} sums up. */
  ModelException expectedOneOf(String what, List<String> words);
}
