package dev.spn.api.text;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.Quantity;
import dev.spn.api.net.Query;
import java.util.stream.Stream;

/** Tells the measure functions of the language apart, for modules that rewrite formulas. */
public final class MeasureCalls {
  private MeasureCalls() {}

  /** Whether a call is a query or a quantity. */
  public static boolean isMeasure(Formula.Call call) {
    return !call.isTuple()
        && Stream.concat(Stream.of(Query.Kind.values()), Stream.of(Quantity.Kind.values()))
            .anyMatch(kind -> calls(call, kind));
  }

  /** Whether the first argument of a call names transitions. */
  public static boolean namesTransitions(Formula.Call call) {
    return calls(call, Quantity.Kind.COUNT)
        || Stream.of(Query.Kind.values())
            .anyMatch(kind -> kind.countsFirings() && calls(call, kind));
  }

  /** Whether all the arguments of a call name places. */
  public static boolean namesPlaces(Formula.Call call) {
    return calls(call, Quantity.Kind.RESPONSE);
  }

  private static boolean calls(Formula.Call call, Object kind) {
    return kind.toString().equals(call.function().text());
  }
}
