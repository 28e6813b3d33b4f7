package dev.spn.solvers.measure;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.plugin.Offer;
import dev.spn.api.service.Context;
import dev.spn.api.service.NetCompiler;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a query asks of a Markov chain. This is the only class in this module that tells the kinds
 * of query apart, and {@link #of} has no default. A method takes only the types of problem that it
 * names, so a new kind of query is refused until a method for it is written.
 */
public sealed interface ChainProblem {
  /** The query, whose reward or transitions the chain knows how to read. */
  Query query();

  /** The problem of a query. */
  static ChainProblem of(Query query) {
    return switch (query.kind()) {
      case STEADY, THROUGHPUT -> new SteadyStateMean(query);
      case MUT -> new MeanPeriod(query, Period.UP);
      case MDT -> new MeanPeriod(query, Period.DOWN);
      case MTBF -> new MeanPeriod(query, Period.BETWEEN_FAILURES);
      case MTTF -> new MeanTimeToFailure(query);
      case AT -> new TransientMean(query, Accumulation.INSTANT);
      case ACCUMULATED, FIRINGS -> new TransientMean(query, Accumulation.INTEGRAL);
      case AVERAGE -> new TransientMean(query, Accumulation.TIME_AVERAGE);
      case RELIABILITY -> new FirstPassage(query, false);
      case UNRELIABILITY -> new FirstPassage(query, true);
      case UNTIL -> new Until(query);
      case MEAN -> new Statistic(query, Summary.MEAN);
      case VARIANCE -> new Statistic(query, Summary.VARIANCE);
      case CDF -> new Statistic(query, Summary.CDF);
      case TAIL -> new Statistic(query, Summary.TAIL);
      case QUANTILE -> new Statistic(query, Summary.QUANTILE);
      case DISTRIBUTION -> new Statistic(query, Summary.DISTRIBUTION);
    };
  }

  /** The kinds of query that are a {@link Statistic} or an {@link Until}. */
  static Set<Query.Kind> kindsBeyondMeans() {
    return Stream.of(Query.Kind.values())
        .filter(kind -> kind.isStatistic() || kind == Query.Kind.UNTIL)
        .collect(Collectors.toUnmodifiableSet());
  }

  /** The problems of all the queries of some measures, each once, in their order. */
  static List<ChainProblem> of(List<Measure> measures) {
    return measures.stream()
        .flatMap(measure -> measure.queries().stream())
        .distinct()
        .map(ChainProblem::of)
        .toList();
  }

  /** Whether all the queries of a measure are problems of this type. */
  static boolean allAre(Class<? extends ChainProblem> type, Measure measure) {
    return measure.queries().stream().map(ChainProblem::of).allMatch(type::isInstance);
  }

  /** The problems of one type among some. */
  static <P extends ChainProblem> List<P> select(
      Class<P> type, List<? extends ChainProblem> problems) {
    return problems.stream().filter(type::isInstance).map(type::cast).toList();
  }

  /** Why a measure of this net is no problem of a Markov chain, if there is a reason. */
  static Optional<Offer> refusal(Net net, Measure measure, Context context) {
    Optional<String> why = context.service(NetCompiler.class).compile(net).whyNotMarkovian();
    if (why.isPresent()) {
      return Optional.of(new Offer.Refusal("the net is no Markov chain: " + why.get()));
    }
    for (Query query : measure.queries()) {
      if (query.operands().stream()
          .anyMatch(each -> !each.kind().countsFirings() && each.reward().readsTime())) {
        return Optional.of(new Offer.Refusal(query + " depends on the time"));
      }
    }
    return Optional.empty();
  }

  /** A problem that comes down to the stationary vectors of irreducible chains. */
  sealed interface Stationary extends ChainProblem {
    /**
     * Applies the function for its type. A new type adds a function, and so breaks every caller.
     */
    <T> T match(
        Function<SteadyStateMean, T> mean,
        Function<MeanPeriod, T> period,
        Function<MeanTimeToFailure, T> timeToFailure);
  }

  /** A problem that comes down to mean rewards under a distribution that evolves in time. */
  sealed interface Transient extends ChainProblem {
    /**
     * Applies the function for its type. A new type adds a function, and so breaks every caller.
     */
    <T> T match(Function<TransientMean, T> mean, Function<FirstPassage, T> passage);
  }

  /** The mean reward in the steady state. */
  record SteadyStateMean(@Override Query query) implements Stationary {
    @Override
    public <T> T match(
        Function<SteadyStateMean, T> mean,
        Function<MeanPeriod, T> period,
        Function<MeanTimeToFailure, T> timeToFailure) {
      return mean.apply(this);
    }
  }

  /** The steady-state share of time in a period, over the frequency of failures. */
  record MeanPeriod(@Override Query query, Period period) implements Stationary {
    @Override
    public <T> T match(
        Function<SteadyStateMean, T> mean,
        Function<MeanPeriod, T> period,
        Function<MeanTimeToFailure, T> timeToFailure) {
      return period.apply(this);
    }
  }

  /** The mean time until {@code up} first fails. */
  record MeanTimeToFailure(@Override Query query) implements Stationary {
    @Override
    public <T> T match(
        Function<SteadyStateMean, T> mean,
        Function<MeanPeriod, T> period,
        Function<MeanTimeToFailure, T> timeToFailure) {
      return timeToFailure.apply(this);
    }
  }

  /** The mean reward at each of the query's times, or up to them. */
  record TransientMean(@Override Query query, Accumulation accumulation) implements Transient {
    @Override
    public <T> T match(Function<TransientMean, T> mean, Function<FirstPassage, T> passage) {
      return mean.apply(this);
    }
  }

  /** The chance that {@code up} has failed by each of the query's times, or that it has not. */
  record FirstPassage(@Override Query query, boolean failed) implements Transient {
    @Override
    public <T> T match(Function<TransientMean, T> mean, Function<FirstPassage, T> passage) {
      return passage.apply(this);
    }
  }

  /** The chance of reaching some states through some others, in a window of time. */
  record Until(@Override Query query) implements ChainProblem {}

  /** A statistic of a quantity. */
  record Statistic(@Override Query query, Summary summary) implements ChainProblem {}

  /** What is asked of the distribution of a quantity. */
  enum Summary {
    MEAN,
    VARIANCE,
    CDF,
    TAIL,
    QUANTILE,
    DISTRIBUTION
  }

  /** A part of the cycle from one failure to the next. */
  enum Period {
    UP,
    DOWN,
    BETWEEN_FAILURES
  }

  /** How a reward is taken over the time from 0 to t. */
  enum Accumulation {
    /** Its value at t. */
    INSTANT,
    /** Its integral. */
    INTEGRAL,
    /** Its integral, over t. */
    TIME_AVERAGE
  }
}
