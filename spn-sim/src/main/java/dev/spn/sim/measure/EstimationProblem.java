package dev.spn.sim.measure;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.sim.measure.SteadyStateRatio.Denominator;
import dev.spn.sim.measure.SteadyStateRatio.Numerator;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * What a mean asks the simulator to estimate. A statistic of a quantity, or {@code until}, has its
 * paths observe the problems of its {@linkplain Query#operands operands}.
 */
public sealed interface EstimationProblem
    permits SteadyStateRatio, TransientMean, MeanTimeToFailure {
  /** Translates a query. The switch has no default, so that a new kind is a compile error. */
  static EstimationProblem of(Query query) {
    return switch (query.kind()) {
      case STEADY -> new SteadyStateRatio(query, Numerator.REWARD, Denominator.TIME);
      case THROUGHPUT -> new SteadyStateRatio(query, Numerator.FIRINGS, Denominator.TIME);
      case MUT -> new SteadyStateRatio(query, Numerator.UP_TIME, Denominator.FAILURES);
      case MDT -> new SteadyStateRatio(query, Numerator.DOWN_TIME, Denominator.FAILURES);
      case MTBF -> new SteadyStateRatio(query, Numerator.ELAPSED_TIME, Denominator.FAILURES);
      case AT -> new TransientMean(query, PathFunctional.VALUE);
      case ACCUMULATED -> new TransientMean(query, PathFunctional.INTEGRAL);
      case AVERAGE -> new TransientMean(query, PathFunctional.TIME_AVERAGE);
      case FIRINGS -> new TransientMean(query, PathFunctional.FIRING_COUNT);
      case RELIABILITY -> new TransientMean(query, PathFunctional.SURVIVAL_INDICATOR);
      case UNRELIABILITY -> new TransientMean(query, PathFunctional.FAILURE_INDICATOR);
      case MTTF -> new MeanTimeToFailure(query);
      case MEAN, VARIANCE, CDF, TAIL, QUANTILE, DISTRIBUTION, UNTIL ->
          throw new IllegalArgumentException(query + " is estimated from its operands");
    };
  }

  /** What a query asks of a sample, unless it is a mean that {@link #of} translates. */
  static Optional<SampleStatistic> statisticOf(Query query) {
    return switch (query.kind()) {
      case MEAN -> Optional.of(SampleStatistic.MEAN);
      case VARIANCE -> Optional.of(SampleStatistic.VARIANCE);
      case CDF -> Optional.of(SampleStatistic.CDF);
      case TAIL -> Optional.of(SampleStatistic.TAIL);
      case QUANTILE -> Optional.of(SampleStatistic.QUANTILE);
      case DISTRIBUTION -> Optional.of(SampleStatistic.DISTRIBUTION);
      case UNTIL -> Optional.of(SampleStatistic.PATH_PROBABILITY);
      case STEADY,
          THROUGHPUT,
          MUT,
          MDT,
          MTBF,
          AT,
          ACCUMULATED,
          AVERAGE,
          FIRINGS,
          RELIABILITY,
          UNRELIABILITY,
          MTTF ->
          Optional.empty();
    };
  }

  /** Whether a query asks for the probability of a set of paths, and has no quantity. */
  static boolean isUntil(Query query) {
    return statisticOf(query).equals(Optional.of(SampleStatistic.PATH_PROBABILITY));
  }

  /** The kinds of query that are translated here, which are all. */
  static Set<Query.Kind> kinds() {
    return Set.of(Query.Kind.values());
  }

  /** Translates what some queries read of the net, in their order. */
  static List<EstimationProblem> ofAll(Collection<Query> queries) {
    return queries.stream()
        .flatMap(query -> query.operands().stream())
        .map(EstimationProblem::of)
        .toList();
  }

  /** Applies the function for this problem's type: an exhaustive switch, which Java 17 lacks. */
  <R> R match(
      Function<SteadyStateRatio, R> steadyState,
      Function<TransientMean, R> transientMean,
      Function<MeanTimeToFailure, R> timeToFailure);

  /** The query that was translated. It identifies the problem, and names it in messages. */
  Query query();

  /** What a sample path has to observe. */
  OutputProcess output();

  /** Whether nothing after the first failure of the condition matters, so a path may end there. */
  boolean endsAtFailure();

  /** Whether the output matters at every instant, and not only at the query's times. */
  boolean observesWholePath();

  /** The function of the marking that is observed; empty if only firings are counted. */
  default Optional<Expression> reward() {
    return switch (output()) {
      case REWARD, CONDITION -> Optional.of(query().reward());
      case FIRINGS -> Optional.empty();
    };
  }

  /** The transitions whose firings are counted; none if a reward is observed. */
  default List<Transition> countedTransitions() {
    return query().transitions();
  }

  /** Whether the reward must be a truth value, which says that the system is up. */
  default boolean observesFailures() {
    return switch (output()) {
      case CONDITION -> true;
      case REWARD, FIRINGS -> false;
    };
  }

  /** Whether the reward depends on the time, or on a variable. */
  default boolean rewardReadsTime() {
    return reward().filter(Expression::readsTime).isPresent();
  }

  /** The name of the query's function in the language, such as {@code mttf}, for messages. */
  default String functionName() {
    return query().kind().toString();
  }
}
