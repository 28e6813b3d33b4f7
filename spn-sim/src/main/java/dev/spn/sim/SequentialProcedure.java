package dev.spn.sim;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.plugin.Solution;
import dev.spn.api.service.Journal;
import dev.spn.api.service.Options;
import dev.spn.api.source.Names;
import dev.spn.sim.estimator.Estimator;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.firing.TransitionRule;
import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.measure.TransientMean;
import dev.spn.sim.replication.FirstPassageEstimator;
import dev.spn.sim.replication.StatisticEstimator;
import dev.spn.sim.replication.TransientEstimator;
import dev.spn.sim.steadystate.BatchMeans;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Sequential sampling with a relative-precision stopping rule. It gives each query an estimator,
 * and extends the estimators in rounds, the one with the least work so far first, until every
 * measure has the requested precision or the time is up.
 */
final class SequentialProcedure {
  /**
   * The share of the generator's period that may be drawn without a warning. Streams start at
   * random points of the period, so about the same share of their numbers overlap.
   */
  private static final double MAX_SHARE_OF_PERIOD = 0.05;

  private final SimulationContext context;
  private final Options options;
  private final List<Measure> measures;
  private final List<Estimator> estimators = new ArrayList<>();
  private final Map<Query, Estimator> estimatorOf = new HashMap<>();

  /**
   * Estimates measures.
   *
   * @param specialized gives a problem an estimator of its own, or leaves it to plain simulation
   */
  static Solution run(
      SimulationContext context,
      List<Measure> measures,
      Function<EstimationProblem, Optional<Estimator>> specialized,
      Journal journal) {
    TieCheck ties = new TieCheck(context, measures);
    Solution solution =
        context.withSampleLogs(
            () -> new SequentialProcedure(context, measures, specialized).run(ties));
    journal.fired(context.firings());
    return solution;
  }

  /** A procedure of plain simulation, which its caller drives with {@link #extendTo}. */
  static SequentialProcedure plain(SimulationContext context, List<Measure> measures) {
    return new SequentialProcedure(context, measures, problem -> Optional.empty());
  }

  private SequentialProcedure(
      SimulationContext context,
      List<Measure> measures,
      Function<EstimationProblem, Optional<Estimator>> specialized) {
    this.context = context;
    this.measures = measures;
    options = context.options;
    Set<Query> withProbabilities = new HashSet<>();
    measures.stream()
        .filter(Measure::asksForProbabilities)
        .forEach(measure -> withProbabilities.addAll(measure.queries()));
    List<Query> steadyState = new ArrayList<>();
    List<Query> terminating = new ArrayList<>();
    // An early time may need many replications and a late one long ones, so they share no paths.
    Map<Double, List<TransientMean>> byHorizon = new TreeMap<>();
    for (Query query :
        measures.stream().flatMap(measure -> measure.queries().stream()).distinct().toList()) {
      if (EstimationProblem.statisticOf(query).isPresent()) {
        (query.isSteadyState() ? steadyState : terminating).add(query);
        continue;
      }
      EstimationProblem problem = EstimationProblem.of(query);
      Optional<Estimator> own =
          withProbabilities.contains(query) ? Optional.empty() : specialized.apply(problem);
      if (own.isPresent()) {
        add(own.get(), List.of(query));
      } else {
        Runnable assignment =
            problem.match(
                ratio -> () -> steadyState.add(query),
                mean ->
                    () ->
                        byHorizon
                            .computeIfAbsent(mean.horizon(), time -> new ArrayList<>())
                            .add(mean),
                mttf -> () -> add(new FirstPassageEstimator(context, mttf), List.of(query)));
        assignment.run();
      }
    }
    for (List<TransientMean> means : byHorizon.values()) {
      List<Query> queries = means.stream().map(TransientMean::query).toList();
      add(
          new TransientEstimator(context, means, !Collections.disjoint(queries, withProbabilities)),
          queries);
    }
    StatisticEstimator.of(context, terminating).forEach(this::add);
    if (!steadyState.isEmpty()) {
      add(
          new BatchMeans(
              context, steadyState, !Collections.disjoint(steadyState, withProbabilities)),
          steadyState);
    }
  }

  private void add(Estimator estimator, List<Query> queries) {
    estimators.add(estimator);
    queries.forEach(query -> estimatorOf.put(query, estimator));
  }

  /** The work of all its estimators, in events. */
  long events() {
    return estimators.stream().mapToLong(Estimator::events).sum();
  }

  /**
   * Extends the estimators to about so many events in all, and returns whether there was time to.
   */
  boolean extendTo(long events) {
    for (Estimator estimator : estimators) {
      while ((estimator.events() == 0
              || (2 * estimator.events() * estimators.size() < events && estimator.canExtend()))
          && !context.timeLimit.check()) {
        estimator.extend(2);
      }
    }
    return !context.timeLimit.wasReached();
  }

  private Solution run(TieCheck ties) {
    estimators.forEach(estimator -> estimator.extend(1));
    context.timeLimit.noteFirstEstimates();
    while (!context.timeLimit.wasReached()) {
      ties.keepUpWith(this);
      Map<Estimator, Double> demands = demands();
      Optional<Estimator> next =
          demands.keySet().stream().min(Comparator.comparingLong(Estimator::events));
      // The paths check for cancellation too, but a round need not simulate any.
      if (next.isEmpty() || context.timeLimit.check()) {
        break;
      }
      next.get().extend(Objects.requireNonNull(demands.get(next.get())));
    }
    estimators.forEach(Estimator::conclude);
    ties.conclude(this);
    List<Answer> answers = measures.stream().map(this::answer).toList();
    warnOfImprecision(answers);
    warnOfSharedStreams();
    warnOfUnusedWindow();
    Solution solution = Solution.of(answers);
    return estimators.stream()
        .flatMap(estimator -> estimator.probabilities().stream())
        .findFirst()
        .map(solution::withProbabilities)
        .orElse(solution);
  }

  /** The estimators that should go on, each with the multiple of its sample that is needed. */
  private Map<Estimator, Double> demands() {
    Map<Estimator, Double> demands = new LinkedHashMap<>();
    estimators.stream()
        .filter(Estimator::needsMoreData)
        .forEach(estimator -> demands.put(estimator, 1.0));
    List<Estimator> extensible = estimators.stream().filter(Estimator::canExtend).toList();
    double widest = 0;
    for (Measure measure : measures) {
      for (Estimate estimate : judged(measure, answer(measure))) {
        double shortfall = relativeWidth(estimate) / options.precision();
        widest = Math.max(widest, relativeWidth(estimate));
        for (Query query : shortfall > 1 ? measure.queries() : List.<Query>of()) {
          Estimator estimator = estimator(query);
          // A value of 0 never reaches a relative precision, so it is pursued past the budget only
          // under a time limit that the user set.
          if (extensible.contains(estimator)
              && !(estimator.budgetSpent() && options.maxTime().isEmpty() && mayBeZero(estimate))) {
            demands.merge(estimator, shortfall * shortfall, Math::max);
          }
        }
      }
    }
    context.executor.setStatus(widest < 1 ? ", widest interval " + percent(widest) : "");
    return demands;
  }

  /** The relative half-width of a confidence interval; 0 for an estimate of another kind. */
  private static double relativeWidth(Estimate estimate) {
    double error = estimate.relativeError();
    return estimate.accuracy() != Accuracy.CONFIDENCE
        ? 0
        : Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
  }

  /** Whether the interval holds 0, or is unbounded because that of a divisor does. */
  private static boolean mayBeZero(Estimate estimate) {
    return !(estimate.lower() > 0 || estimate.upper() < 0) || Double.isInfinite(estimate.error());
  }

  /** A measure's value and interval from the samples so far. */
  Answer answer(Measure measure) {
    Query first = measure.isDistribution() ? measure.queries().get(0) : null;
    return first == null
        ? measure.answer(query -> estimator(query).estimates(query))
        : measure.answerDistribution(estimator(first).distribution(first));
  }

  /**
   * The estimates that must have the precision. Of a distribution, that is the likeliest value's.
   */
  private static List<Estimate> judged(Measure measure, Answer answer) {
    return measure.isDistribution()
        ? answer.estimates().stream()
            .max(Comparator.comparingDouble(estimate -> Math.abs(estimate.value())))
            .stream()
            .toList()
        : answer.estimates();
  }

  private Estimator estimator(Query query) {
    return Objects.requireNonNull(estimatorOf.get(query));
  }

  private void warnOfImprecision(List<Answer> answers) {
    List<String> wide = new ArrayList<>();
    boolean rare = false;
    double widest = 0;
    for (int i = 0; i < answers.size(); i++) {
      Measure measure = measures.get(i);
      Estimate worst =
          Collections.max(
              judged(measure, answers.get(i)),
              Comparator.comparingDouble(SequentialProcedure::relativeWidth));
      boolean isFixedSize =
          measure.queries().stream().allMatch(query -> estimator(query).hasFixedSize());
      if (relativeWidth(worst) > options.precision()
          && (!isFixedSize || (mayBeZero(worst) && options.replications().orElse(0) > 1))) {
        rare |= mayBeZero(worst);
        widest = Math.max(widest, relativeWidth(worst));
        wide.add(
            measure.name()
                + " ("
                + (mayBeZero(worst)
                    ? Names.brief(worst.lower()) + " to " + Names.brief(worst.upper())
                    : percent(relativeWidth(worst)))
                + ")");
      }
    }
    if (!wide.isEmpty()) {
      context.warn(
          "the precision of "
              + Names.number(options.precision())
              + " was not reached"
              + (context.timeLimit.wasReached() ? " within " + context.timeLimit.describe() : "")
              + " for "
              + Names.some(wide)
              + (rare
                  ? "; such a value is 0, or too rare to be seen" + context.adviceOnRarity()
                  : context.timeLimit.wasReached()
                      ? "; raise --max-time" + (widest > 0.1 ? context.adviceOnRarity() : "")
                      : "; raise --replications"));
    }
  }

  private void warnOfSharedStreams() {
    if ((double) context.executor.draws() > MAX_SHARE_OF_PERIOD * context.generator.period()) {
      context.warn(
          String.format(
              Locale.ROOT,
              "the streams of %s overlap after %,d of its %,.0f numbers, so the intervals may be"
                  + " too narrow; use the default generator",
              context.generator,
              context.executor.draws(),
              context.generator.period()));
    }
    Map<Long, List<String>> bySeed = new TreeMap<>();
    for (Transition transition : context.net.transitions()) {
      transition
          .seed()
          .ifPresent(
              seed ->
                  bySeed
                      .computeIfAbsent(TransitionRule.wholeValue(seed), key -> new ArrayList<>())
                      .add(transition.toString()));
    }
    bySeed.values().stream()
        .filter(names -> names.size() > 1)
        .forEach(
            names ->
                context.warn(
                    Names.some(names)
                        + " have the same seed, so they draw the same random numbers"));
  }

  private void warnOfUnusedWindow() {
    if ((options.until().isPresent() || options.warmup().isPresent())
        && estimators.stream().noneMatch(BatchMeans.class::isInstance)) {
      context.warn(
          "--until and --warmup do not change these measures, since none is of the long run");
    }
  }

  private static String percent(double share) {
    return "+/- "
        + new BigDecimal(100 * share).round(new MathContext(2, RoundingMode.UP)).toPlainString()
        + "%";
  }
}
