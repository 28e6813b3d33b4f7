package dev.spn.api.net;

import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.source.Location;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Function;

/** A named result that the user wants: arithmetic on one or more queries. */
public final class Measure {
  /** What varies along a curve. */
  public enum Axis {
    /** A time. */
    TIME("time"),
    /** A level or a value of a {@link Quantity}. */
    LEVEL("x"),
    /** The probability of a quantile. */
    PROBABILITY("p");

    private final String symbol;

    Axis(String symbol) {
      this.symbol = symbol;
    }

    /** Its name in JSON and CSV. */
    @Override
    public String toString() {
      return symbol;
    }
  }

  private final String name;
  private final Expression expression;
  private final List<Query> queries;
  private final Location location;
  private final boolean asksForProbabilities;

  Measure(String name, Expression expression, Location location) {
    this(name, expression, location, false);
  }

  private Measure(
      String name, Expression expression, Location location, boolean asksForProbabilities) {
    this.asksForProbabilities = asksForProbabilities;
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

  /**
   * The pseudo-measure that asks for the probability of each state, at a time or else in the steady
   * state. It is {@code at(1, time)} or {@code steady(1)}, so that it goes to a solver that takes
   * such measures.
   */
  public static Measure probabilities(OptionalDouble time) {
    Expression one = new Expression.Constant(1);
    Query query =
        time.isEmpty()
            ? new Query(Query.Kind.STEADY, one, List.of(), PointList.NONE)
            : new Query(Query.Kind.AT, one, List.of(), PointList.time(time.getAsDouble()));
    String name = time.isEmpty() ? "the long-run probabilities" : "the probabilities at a time";
    return new Measure(name, query, Location.NONE, true);
  }

  /** Whether its solver is to give the probability of each state too. */
  public boolean asksForProbabilities() {
    return asksForProbabilities;
  }

  /**
   * Splits it into one measure for each of its queries, in their order and all with its name, so
   * that different solvers can take them.
   */
  public List<Measure> parts() {
    return queries.stream().map(query -> new Measure(name, query, location)).toList();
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

  /**
   * Where its points lie on its {@link #axis} if it is a curve, else an empty list. All the queries
   * in it that are curves have these points. The list of a {@linkplain #isDistribution
   * distribution} is empty too.
   */
  public List<Double> times() {
    return points().values();
  }

  /** What varies along it, if it is a curve. */
  public Axis axis() {
    return isDistribution() ? Axis.LEVEL : points().axis();
  }

  /** Whether its one query is a {@code distribution}, whose points are for its solver to find. */
  public boolean isDistribution() {
    return queries.stream().anyMatch(query -> query.kind() == Query.Kind.DISTRIBUTION);
  }

  private PointList points() {
    return queries.stream()
        .filter(Query::isCurve)
        .findFirst()
        .map(Query::points)
        .orElse(PointList.NONE);
  }

  /**
   * Evaluates the measure from the estimates of its queries, and carries their bounds through by
   * interval arithmetic. A solver calls this to make its answer.
   *
   * @param values gives a query's estimate at each of its points, or its only one
   * @throws IllegalStateException for a distribution
   */
  public Answer answer(Function<Query, List<Estimate>> values) {
    if (isDistribution()) {
      throw new IllegalStateException(this + " needs the values of its quantity");
    }
    return answer(times(), values);
  }

  /**
   * The same for a distribution.
   *
   * @param distribution the values of the quantity, in rising order, with their probabilities
   */
  public Answer answerDistribution(Answer.Curve distribution) {
    return distribution.times().isEmpty()
        ? distribution
        : answer(distribution.times(), query -> distribution.estimates());
  }

  private Answer answer(List<Double> times, Function<Query, List<Estimate>> values) {
    Map<Query, List<Estimate>> known = new HashMap<>();
    queries.forEach(query -> known.put(query, values.apply(query)));
    List<Estimate> points = new ArrayList<>();
    for (int i = 0; i < Math.max(1, times.size()); i++) {
      int point = i;
      points.add(
          expression.estimate(
              leaf ->
                  Objects.requireNonNull(known.get(leaf))
                      .get(((Query) leaf).isCurve() ? point : 0)));
    }
    return times.isEmpty() ? new Answer.Single(points.get(0)) : new Answer.Curve(times, points);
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
