package dev.spn.tools.prism.reading;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Location;
import java.util.List;

/**
 * An expression or a property of PRISM, as it is written.
 *
 * @param text a number, a name, a function or an operator. The bounds of a time follow the operands
 *     of its operator, as an {@code INTERVAL} whose text says which of the two ends it has.
 */
record Term(Kind kind, String text, List<Term> parts, Location location) {
  enum Kind {
    NUMBER,
    NAME,
    LABEL,
    OPERATOR,
    FUNCTION,
    QUERY,
    TEMPORAL,
    INTERVAL
  }

  static Term leaf(Kind kind, Formula.Name name) {
    return new Term(kind, name.text(), List.of(), name.location());
  }

  Term part(int index) {
    return parts.get(index);
  }

  boolean is(Kind wanted, String wantedText) {
    return kind == wanted && text.equals(wantedText);
  }

  Formula.Name name() {
    return new Formula.Name(text, location);
  }
}
