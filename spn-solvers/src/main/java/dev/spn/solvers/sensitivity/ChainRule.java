package dev.spn.solvers.sensitivity;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Query;
import dev.spn.solvers.interval.Intervals;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** The derivatives of one measure, from those of its queries. */
final class ChainRule {
  private final Measure measure;
  private final Map<Query, List<Estimate>> queryValues;
  private final List<Estimate> values;

  /** For each point of the measure, its partial derivative by each of its queries. */
  private final List<List<Estimate>> partials = new ArrayList<>();

  ChainRule(Measure measure, Map<Query, List<Estimate>> queryValues) {
    this.measure = measure;
    this.queryValues = queryValues;
    values = measure.answer(query -> Objects.requireNonNull(queryValues.get(query))).estimates();
    List<Expression> formulas =
        measure.queries().stream().map(measure.expression()::derivative).toList();
    for (int point = 0; point < values.size(); point++) {
      Function<Expression, Estimate> leaves = leaves(point);
      partials.add(formulas.stream().map(formula -> formula.estimate(leaves)).toList());
    }
  }

  /** The measure's value at each point. */
  List<Estimate> values() {
    return values;
  }

  /**
   * Its derivative at each point.
   *
   * @param direct the derivative of the measure's own formula, with its queries held fixed
   * @param ofQueries the derivatives of the queries by the same parameter
   */
  List<Estimate> derivatives(Expression direct, Map<Query, List<Estimate>> ofQueries) {
    List<Estimate> derivatives = new ArrayList<>();
    for (int point = 0; point < values.size(); point++) {
      Estimate total = direct.estimate(leaves(point));
      for (int k = 0; k < measure.queries().size(); k++) {
        Estimate own = at(ofQueries, measure.queries().get(k), point);
        if (own.lower() != 0 || own.upper() != 0) {
          total = Intervals.sum(total, Intervals.product(partials.get(point).get(k), own));
        }
      }
      derivatives.add(total);
    }
    return derivatives;
  }

  private Function<Expression, Estimate> leaves(int point) {
    return leaf -> at(queryValues, (Query) leaf, point);
  }

  private static Estimate at(Map<Query, List<Estimate>> byQuery, Query query, int point) {
    List<Estimate> estimates = Objects.requireNonNull(byQuery.get(query));
    return estimates.get(estimates.size() == 1 ? 0 : point);
  }
}
