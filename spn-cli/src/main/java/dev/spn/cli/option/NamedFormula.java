package dev.spn.cli.option;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Source;
import dev.spn.core.Spn;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An argument of the form {@code NAME=FORMULA}, whose name may be in quotes. */
public record NamedFormula(String name, Formula value) {
  private static final Pattern FORM =
      Pattern.compile("\\s*(\"[^\"]*\"|[^\"=<>!()]+?)\\s*=(?!=)(.*)", Pattern.DOTALL);

  /**
   * Parses an argument; empty if it has another form. Errors in the formula are shown under the
   * option's name.
   */
  public static Optional<NamedFormula> parse(Spn spn, String option, String text) {
    Matcher matcher = FORM.matcher(text);
    if (!matcher.matches()) {
      return Optional.empty();
    }
    String name = matcher.group(1).replace("\"", "");
    return Optional.of(
        new NamedFormula(name, spn.formula(Source.of(option + " " + name, matcher.group(2)))));
  }
}
