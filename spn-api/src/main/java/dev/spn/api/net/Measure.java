package dev.spn.api.net;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.source.Location;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** A named result that the user wants: arithmetic on one or more queries. */
public final class Measure {
  private final String name;
  private final Expression expression;
  private final List<Query> queries;
  private final Location location;

  Measure(String name, Expression expression, Location location) {
    this.name = name;
    this.expression = expression;
    this.location = location;
    List<Query> found = new ArrayList<>();
    for (Expression leaf : ExpressionWalk.leaves(expression)) {
      if (leaf instanceof Query query) {
        found.add(query);
      }
    }
    this.queries = List.copyOf(found);
  }

  /** Its name. */
  public String name() {
    return name;
  }

  /** Its definition. */
  public Expression expression() {
    return expression;
  }

  /** What a solver has to compute for it. */
  public List<Query> queries() {
    return queries;
  }

  /** The times of its points if it is a curve, else none. All its curves have the same times. */
  public List<Double> times() {
    return queries.stream().filter(Query::isCurve).findFirst().map(Query::times).orElse(List.of());
  }

  /**
   * Its value, or one point of its curve, from those of its queries, with the error carried
   * through.
   */
  public Estimate evaluate(Function<Query, Estimate> values) {
    return expression.estimate(leaf -> values.apply((Query) leaf));
  }

  /** Where it is declared. */
  public Location location() {
    return location;
  }

  @Override
  public String toString() {
    return Names.spell(name) + " = " + expression;
  }
}
