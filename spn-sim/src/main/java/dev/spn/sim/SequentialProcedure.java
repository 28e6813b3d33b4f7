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
import dev.spn.sim.measure.SteadyStateRatio;
import dev.spn.sim.measure.TransientMean;
import dev.spn.sim.replication.FirstPassageEstimator;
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

/** Extends the campaigns of some measures, the cheapest first, until every measure is precise. */
final class SequentialProcedure {
  /** Streams start at random points of the period, so about this share of their numbers overlap. */
  private static final double MOST_OF_THE_PERIOD = 0.05;

  private final SimulationContext lab;
  private final Options options;
  private final List<Measure> measures;
  private final List<Estimator> campaigns = new ArrayList<>();
  private final Map<Query, Estimator> campaignOf = new HashMap<>();

  /** Solves measures. Plain simulation takes each query for which there is no special campaign. */
  static Solution run(
      SimulationContext lab,
      List<Measure> measures,
      Function<EstimationProblem, Optional<Estimator>> special,
      Journal journal) {
    TieCheck ties = new TieCheck(lab, measures);
    Solution solution = new SequentialProcedure(lab, measures, special).run(ties);
    journal.fired(lab.firings());
    return solution;
  }

  /** One of plain simulation alone, which its caller extends. */
  static SequentialProcedure plain(SimulationContext lab, List<Measure> measures) {
    return new SequentialProcedure(lab, measures, query -> Optional.empty());
  }

  private SequentialProcedure(
      SimulationContext lab,
      List<Measure> measures,
      Function<EstimationProblem, Optional<Estimator>> special) {
    this.lab = lab;
    this.measures = measures;
    options = lab.options;
    Set<Query> withProbabilities = new HashSet<>();
    measures.stream()
        .filter(Measure::asksForProbabilities)
        .forEach(measure -> withProbabilities.addAll(measure.queries()));
    List<SteadyStateRatio> steadyState = new ArrayList<>();
    // An early time may need many replications and a late one long ones, so they share no paths.
    Map<Double, List<TransientMean>> byHorizon = new TreeMap<>();
    for (Query query :
        measures.stream().flatMap(measure -> measure.queries().stream()).distinct().toList()) {
      EstimationProblem problem = EstimationProblem.of(query);
      Optional<Estimator> own =
          withProbabilities.contains(query) ? Optional.empty() : special.apply(problem);
      if (own.isPresent()) {
        add(own.get(), List.of(problem));
      } else {
        Runnable assignment =
            problem.match(
                ratio -> () -> steadyState.add(ratio),
                mean ->
                    () ->
                        byHorizon
                            .computeIfAbsent(mean.horizon(), time -> new ArrayList<>())
                            .add(mean),
                mttf -> () -> add(new FirstPassageEstimator(lab, mttf), List.of(mttf)));
        assignment.run();
      }
    }
    for (List<TransientMean> means : byHorizon.values()) {
      add(new TransientEstimator(lab, means, includesAny(means, withProbabilities)), means);
    }
    if (!steadyState.isEmpty()) {
      add(
          new BatchMeans(lab, steadyState, includesAny(steadyState, withProbabilities)),
          steadyState);
    }
  }

  private static boolean includesAny(
      List<? extends EstimationProblem> problems, Set<Query> queries) {
    return problems.stream().map(EstimationProblem::query).anyMatch(queries::contains);
  }

  private void add(Estimator campaign, List<? extends EstimationProblem> problems) {
    campaigns.add(campaign);
    problems.forEach(problem -> campaignOf.put(problem.query(), campaign));
  }

  /** The events of all its campaigns. */
  long events() {
    return campaigns.stream().mapToLong(Estimator::events).sum();
  }

  /** Extends the campaigns to about so many events in all, and says whether there was time to. */
  boolean extendTo(long events) {
    for (Estimator campaign : campaigns) {
      while (!lab.isOutOfTime()
          && (campaign.events() == 0
              || (2 * campaign.events() * campaigns.size() < events && campaign.canExtend()))) {
        campaign.extend(2);
      }
    }
    return !lab.isOutOfTime();
  }

  private Solution run(TieCheck ties) {
    campaigns.forEach(campaign -> campaign.extend(1));
    lab.noteFirstEstimates();
    while (!lab.isOutOfTime()) {
      ties.keepUpWith(this);
      Map<Estimator, Double> demands = demands();
      Optional<Estimator> next =
          demands.keySet().stream().min(Comparator.comparingLong(Estimator::events));
      if (next.isEmpty()) {
        break;
      }
      next.get().extend(Objects.requireNonNull(demands.get(next.get())));
    }
    campaigns.forEach(Estimator::conclude);
    ties.conclude(this);
    List<Answer> answers = measures.stream().map(this::answer).toList();
    warnOfImprecision(answers);
    warnOfSharedNumbers();
    Solution solution = Solution.of(answers);
    return campaigns.stream()
        .flatMap(campaign -> campaign.probabilities().stream())
        .findFirst()
        .map(solution::withProbabilities)
        .orElse(solution);
  }

  /** For each campaign that should go on, how many times its data are called for. */
  private Map<Estimator, Double> demands() {
    Map<Estimator, Double> demands = new LinkedHashMap<>();
    campaigns.stream().filter(Estimator::wantsMore).forEach(campaign -> demands.put(campaign, 1.0));
    List<Estimator> open = campaigns.stream().filter(Estimator::canExtend).toList();
    double widest = 0;
    for (Measure measure : measures) {
      for (Estimate estimate : answer(measure).estimates()) {
        double shortfall = error(estimate) / options.precision();
        widest = Math.max(widest, error(estimate));
        for (Query query : shortfall > 1 ? measure.queries() : List.<Query>of()) {
          Estimator campaign = campaign(query);
          // A value of 0 never gets a relative precision, so only a time that the user set is spent
          // on it.
          if (open.contains(campaign)
              && !(campaign.isWeary() && options.maxTime().isEmpty() && mayBeZero(estimate))) {
            demands.merge(campaign, shortfall * shortfall, Math::max);
          }
        }
      }
    }
    lab.setStatus(widest < 1 ? ", widest interval " + percent(widest) : "");
    return demands;
  }

  private static double error(Estimate estimate) {
    double error = estimate.relativeError();
    return estimate.accuracy() != Accuracy.CONFIDENCE
        ? 0
        : Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
  }

  /** Whether it, or what it is divided by, cannot be told from 0. */
  private static boolean mayBeZero(Estimate estimate) {
    return !(estimate.lower() > 0 || estimate.upper() < 0) || Double.isInfinite(estimate.error());
  }

  Answer answer(Measure measure) {
    return measure.answer(query -> campaign(query).estimates(query));
  }

  private Estimator campaign(Query query) {
    return Objects.requireNonNull(campaignOf.get(query));
  }

  private void warnOfImprecision(List<Answer> answers) {
    List<String> wide = new ArrayList<>();
    boolean rare = false;
    double widest = 0;
    for (int i = 0; i < answers.size(); i++) {
      Measure measure = measures.get(i);
      Estimate worst =
          Collections.max(
              answers.get(i).estimates(), Comparator.comparingDouble(SequentialProcedure::error));
      boolean byHand = measure.queries().stream().allMatch(query -> campaign(query).isSetByHand());
      if (error(worst) > options.precision()
          && (!byHand || (mayBeZero(worst) && options.replications().orElse(0) > 1))) {
        rare |= mayBeZero(worst);
        widest = Math.max(widest, error(worst));
        wide.add(
            measure.name()
                + " ("
                + (mayBeZero(worst)
                    ? Names.brief(worst.lower()) + " to " + Names.brief(worst.upper())
                    : percent(error(worst)))
                + ")");
      }
    }
    if (!wide.isEmpty()) {
      lab.warn(
          "the precision of "
              + Names.number(options.precision())
              + " was not reached"
              + (lab.isOutOfTime() ? " within " + lab.limit() : "")
              + " for "
              + Names.some(wide)
              + (rare
                  ? "; such a value is 0, or too rare to be seen" + lab.adviceOnRarity()
                  : lab.isOutOfTime()
                      ? "; raise --max-time" + (widest > 0.1 ? lab.adviceOnRarity() : "")
                      : "; raise --replications"));
    }
  }

  private void warnOfSharedNumbers() {
    if ((double) lab.draws() > MOST_OF_THE_PERIOD * lab.algorithm.period()) {
      lab.warn(
          String.format(
              Locale.ROOT,
              "the streams of %s overlap after %,d of its %,.0f numbers, so the intervals may be"
                  + " too narrow; use the default generator",
              lab.algorithm,
              lab.draws(),
              lab.algorithm.period()));
    }
    Map<Long, List<String>> bySeed = new TreeMap<>();
    for (Transition transition : lab.net.transitions()) {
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
                lab.warn(
                    Names.some(names)
                        + " have the same seed, so they draw the same random numbers"));
    if ((options.until().isPresent() || options.warmup().isPresent())
        && campaigns.stream().noneMatch(BatchMeans.class::isInstance)) {
      lab.warn("--until and --warmup do not change these measures, since none is of the long run");
    }
  }

  private static String percent(double share) {
    return "+/- "
        + new BigDecimal(100 * share).round(new MathContext(2, RoundingMode.UP)).toPlainString()
        + "%";
  }
}
