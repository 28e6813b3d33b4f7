package dev.spn.solvers.sensitivity;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Query;
import dev.spn.api.result.Sensitivity;
import dev.spn.solvers.interval.Intervals;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;

/** The derivatives of one measure, from those of its queries. */
final class ChainRule {
  private final Measure measure;
  private final List<Double> times;
  private final QueryDerivatives queries;
  private final List<Estimate> values;

  /** For each point of the measure, its partial derivative by each of its queries. */
  private final List<List<Estimate>> partials = new ArrayList<>();

  ChainRule(Measure measure, QueryDerivatives queries) {
    this.measure = measure;
    this.queries = queries;
    times = measure.times();
    values = measure.answer(queries::values).estimates();
    List<Expression> formulas =
        measure.queries().stream().map(measure.expression()::derivative).toList();
    for (int point = 0; point < values.size(); point++) {
      Function<Expression, Estimate> leaves = leaves(point);
      partials.add(formulas.stream().map(formula -> formula.estimate(leaves)).toList());
    }
  }

  /**
   * A row for each point that has a finite value.
   *
   * @param direct the derivative of the measure's own formula, with its queries held fixed
   * @param slopes the derivatives of the queries by the parameter
   */
  List<Sensitivity> rows(
      Parameter parameter,
      Expression direct,
      Map<Query, List<Estimate>> slopes,
      Consumer<String> warnings) {

    List<Sensitivity> rows = new ArrayList<>();
    for (int point = 0; point < values.size(); point++) {
      Estimate value = values.get(point);
      if (!Double.isFinite(value.value())) {
        warnings.accept(measure.name() + " is " + value.value() + ", so it has no derivatives");
        continue;
      }
      Estimate slope = direct.estimate(leaves(point));
      for (int k = 0; k < measure.queries().size(); k++) {
        Estimate own = at(Objects.requireNonNull(slopes.get(measure.queries().get(k))), point);
        if (own.lower() != 0 || own.upper() != 0) {
          slope = Intervals.sum(slope, Intervals.product(partials.get(point).get(k), own));
        }
      }
      Optional<Estimate> elasticity =
          value.lower() <= 0 && value.upper() >= 0
              ? Optional.empty()
              : Optional.of(
                  Intervals.ratio(
                      Intervals.product(slope, Estimate.exact(parameter.value())), value));
      OptionalDouble time =
          times.isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(times.get(point));
      rows.add(new Sensitivity(measure.name(), time, value, parameter.name(), slope, elasticity));
    }
    return rows;
  }

  private Function<Expression, Estimate> leaves(int point) {
    return leaf -> at(queries.values((Query) leaf), point);
  }

  private static Estimate at(List<Estimate> estimates, int point) {
    return estimates.get(estimates.size() == 1 ? 0 : point);
  }
}
