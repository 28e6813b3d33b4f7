package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Problem;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Gathers what is wrong with a model, so that one run reports all of it. */
final class ProblemCollector {
  /**
   * The placeholder for a formula that could not be resolved. It is not a constant, so the checks
   * of values skip it and raise no second error.
   */
  static final Expression BROKEN = new Expression.Tokens(0, "");

  /** Suggestions cost a pass over all names, and no one reads more than these. */
  private static final int MAX_SUGGESTIONS = 200;

  private final List<Problem> found = new ArrayList<>();

  Expression report(Location location, String message, String hint) {
    found.add(new Problem(location, message, hint));
    return BROKEN;
  }

  Expression unknown(String kind, Formula.Name name, Collection<String> known) {
    String hint = found.size() < MAX_SUGGESTIONS ? Names.suggest(name.text(), known) : "";
    String rest = name.text().replaceFirst("^[0-9]+", "");
    if (known.contains(rest)) {
      hint =
          "to multiply, write "
              + name.text().substring(0, name.text().length() - rest.length())
              + "*"
              + rest;
    }
    return report(name.location(), "no " + kind + " is named " + Names.quote(name.text()), hint);
  }

  /**
   * Indexes declarations by name, in order. A second declaration of a name is reported and left
   * out.
   */
  <T> Map<String, T> index(String kind, List<T> declarations, Function<T, Formula.Name> nameOf) {
    Map<String, T> byName = new LinkedHashMap<>();
    for (T declaration : declarations) {
      Formula.Name name = nameOf.apply(declaration);
      T first = byName.putIfAbsent(name.text(), declaration);
      if (first != null) {
        Location earlier = nameOf.apply(first).location();
        report(
            name.location(),
            "the " + kind + " " + Names.quote(name.text()) + " is declared twice",
            (earlier.source() == null
                    ? ""
                    : "the other is at "
                        + earlier
                        + (earlier.instance() == null
                            ? ""
                            : ", in the instance " + earlier.instance().name())
                        + "; ")
                + (kind.endsWith(" of") ? "keep one" : "rename one"));
      }
    }
    return byName;
  }

  void throwIfAny() {
    if (!found.isEmpty()) {
      throw new ModelException(found);
    }
  }
}
