package dev.spn.api.service;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Location;
import dev.spn.api.source.Source;

/** Parses formulas of the {@code .spn} language, for formats that embed them. */
@Service("dev.spn:spn-core")
public interface ExpressionParser {
  /**
   * Parses one formula.
   *
   * @param start where the text begins in its source, so that errors point into that
   * @throws dev.spn.api.source.ModelException if the text is no formula
   */
  Formula parse(String text, Location start);

  /** Opens a whole source for reading token by token. */
  TokenReader open(Source source);
}
