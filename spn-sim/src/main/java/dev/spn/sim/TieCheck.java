package dev.spn.sim;

import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.DelayLaw;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.firing.TieBreaking;
import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.random.GeneratorKind;
import dev.spn.sim.random.RandomStream;
import dev.spn.sim.reachability.ConeOfInfluence;
import dev.spn.sim.reachability.FixedLaw;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds out whether a measure depends on how equal deadlines were settled, where the model leaves
 * that to chance. It estimates the measures again with the tied transitions in a fixed order and in
 * the reverse one, so an order that changes the path but not the measures raises no alarm.
 */
final class TieCheck {
  /** Up to so many pairs are tried one by one. More are tried together, in random orders. */
  private static final int MAX_PAIRS = 6;

  private static final int RANDOM_ORDERS = 3;

  /** The next check comes once the run has grown by this factor. */
  private static final int GROWTH = 8;

  private static final long MIN_EVENTS = 400_000;

  /** A gap of this many times the sum of two 95% half-widths is at least 4.4 standard errors. */
  private static final double CLEAR_GAP = 1.6;

  /** A gap of about two standard errors is worth more data. */
  private static final double SUSPECT_GAP = 0.7;

  private static final double ROUNDING = 1e-9;

  private final SimulationContext context;
  private final List<Measure> measures;
  private final TieBreaking ties;
  private final Map<List<TieBreaking.Pair>, List<Trial>> trials = new LinkedHashMap<>();

  /** The pairs whose order changes a measure. */
  private final Set<TieBreaking.Pair> significant = new LinkedHashSet<>();

  private final Set<Measure> affected = new LinkedHashSet<>();

  /** The pairs for which a check was begun, and those for which one ended within the limit. */
  private final Set<TieBreaking.Pair> tried = new LinkedHashSet<>();

  private final Set<TieBreaking.Pair> tested = new LinkedHashSet<>();
  private long checkedAt;

  /** The estimation with one order of the tied transitions, and with its reverse. */
  private record Trial(SequentialProcedure forward, SequentialProcedure backward) {}

  /** Makes the context's paths record their ties, so it must be created before any of them. */
  TieCheck(SimulationContext context, List<Measure> measures) {
    this.context = context;
    this.measures = measures;
    BitSet watched = new BitSet();
    if (context.net.transitions().stream().filter(this::mayTie).limit(2).count() == 2) {
      new ConeOfInfluence(
              context.compiled,
              EstimationProblem.ofAll(
                  measures.stream().flatMap(measure -> measure.queries().stream()).toList()),
              false)
          .transitions().stream().filter(this::mayTie).forEach(t -> watched.set(t.index()));
    }
    ties = TieBreaking.watching(watched);
    context.setTieBreaking(ties);
  }

  private boolean mayTie(Transition transition) {
    return !transition.isImmediate()
        && !transition.hasWeight()
        && context.compiled.rate(transition).isEmpty()
        && !FixedLaw.of(context.compiled, transition).map(DelayLaw::isContinuous).orElse(false);
  }

  /** Checks now and then during the estimation, since that may use up all the time. */
  void keepUpWith(SequentialProcedure main) {
    if (main.events() >= Math.max(MIN_EVENTS, GROWTH * checkedAt)) {
      check(main);
    }
  }

  /** Makes the last check, and warns of ties that change a measure or could not be tested. */
  void conclude(SequentialProcedure main) {
    if (main.events() > 2 * checkedAt) {
      check(main);
    }
    if (!significant.isEmpty()) {
      warn(
          significant,
          "the order changes " + Names.some(affected.stream().map(Measure::name).toList()) + "; ");
    }
    Set<TieBreaking.Pair> untested = new LinkedHashSet<>(tried);
    untested.removeAll(tested);
    if (!untested.isEmpty()) {
      warn(
          untested,
          "whether the order matters was not tested within "
              + context.timeLimit.describe()
              + "; raise --max-time, or ");
    }
  }

  private void warn(Set<TieBreaking.Pair> tied, String finding) {
    List<String> pairs =
        tied.stream().map(pair -> name(pair.first()) + " and " + name(pair.second())).toList();
    context.warn(
        "equal deadlines of "
            + Names.some(pairs).replace(", ", ", of ")
            + " are settled at random, and "
            + finding
            + "write `priority 2` on the transition that should fire first, or a `weight` on either"
            + " if chance is meant");
  }

  private String name(int transition) {
    return context.net.transitions().get(transition).toString();
  }

  private void check(SequentialProcedure main) {
    checkedAt = main.events();
    List<TieBreaking.Pair> pairs = ties.pairs();
    if (pairs.isEmpty() || !significant.isEmpty()) {
      return;
    }
    List<List<TieBreaking.Pair>> groups =
        pairs.size() <= MAX_PAIRS ? pairs.stream().map(List::of).toList() : List.of(pairs);
    long share = Math.max(MIN_EVENTS, checkedAt / 4) / (2L * Math.min(MAX_PAIRS, pairs.size()));
    for (List<TieBreaking.Pair> group : groups) {
      for (Trial trial : trials.computeIfAbsent(group, this::newTrials)) {
        List<Measure> differing = run(trial, main, share);
        if (!differing.isEmpty()) {
          significant.addAll(group);
          affected.addAll(differing);
          break;
        }
      }
      tried.addAll(group);
      if (significant.containsAll(group) || !context.timeLimit.check()) {
        tested.addAll(group);
      }
    }
  }

  private List<Trial> newTrials(List<TieBreaking.Pair> group) {
    RandomStream random = GeneratorKind.XOSHIRO256.newStream();
    random.restart(0, 0);
    List<Trial> list = new ArrayList<>();
    for (int i = 0; i < (group.size() == 1 ? 1 : RANDOM_ORDERS); i++) {
      int[] ranks = new int[context.net.transitions().size()];
      for (TieBreaking.Pair pair : group) {
        ranks[pair.first()] = group.size() == 1 ? 1 : random.nextInt(1, Integer.MAX_VALUE);
        ranks[pair.second()] = group.size() == 1 ? -1 : random.nextInt(1, Integer.MAX_VALUE);
      }
      list.add(new Trial(withRanks(ranks), withRanks(IntStream.of(ranks).map(r -> -r).toArray())));
    }
    return list;
  }

  private SequentialProcedure withRanks(int[] ranks) {
    return SequentialProcedure.plain(context.variant(TieBreaking.ranked(ranks)), measures);
  }

  /**
   * The measures that differ between the orders. A trial runs past its share of events only while a
   * gap is suspect.
   */
  private List<Measure> run(Trial trial, SequentialProcedure main, long share) {
    for (long events = share; ; events *= 4) {
      long wanted = events;
      List<SequentialProcedure> done =
          Stream.concat(
                  Stream.of(trial.forward, trial.backward).filter(each -> extend(each, wanted)),
                  Stream.of(main))
              .toList();
      List<Measure> differing =
          measures.stream().filter(measure -> gap(measure, done) > CLEAR_GAP).toList();
      if (!differing.isEmpty()
          || events >= Math.max(MIN_EVENTS, checkedAt)
          || measures.stream().noneMatch(measure -> gap(measure, done) > SUSPECT_GAP)) {
        return differing;
      }
    }
  }

  /**
   * Runs on, and returns whether there are estimates. A fixed order may lead to an error that the
   * net itself never meets.
   */
  private static boolean extend(SequentialProcedure variant, long events) {
    try {
      return variant.extendTo(events);
    } catch (ModelException | AnalysisException e) {
      return false;
    }
  }

  /** The widest gap between the estimates of any two procedures, over the sum of their errors. */
  private double gap(Measure measure, List<SequentialProcedure> procedures) {
    List<Map<Double, Estimate>> all =
        procedures.stream().flatMap(each -> estimates(each, measure).stream()).toList();
    double widest = 0;
    for (Map<Double, Estimate> some : all) {
      for (Map<Double, Estimate> others : all) {
        for (Map.Entry<Double, Estimate> point : some.entrySet()) {
          widest =
              Math.max(
                  widest,
                  gap(point.getValue(), others.getOrDefault(point.getKey(), point.getValue())));
        }
      }
    }
    return widest * context.intervals.widthRelativeTo95();
  }

  private double gap(Estimate low, Estimate high) {
    if (!(low.upper() < Double.POSITIVE_INFINITY && low.value() < high.value())) {
      return 0;
    }
    if (Double.isInfinite(high.value())) {
      return Double.isInfinite(high.lower()) ? Double.POSITIVE_INFINITY : 0;
    }
    double errors = low.upper() - low.value() + high.value() - high.lower();
    double gap =
        (high.value() - low.value())
            / (errors + (ROUNDING + context.integrationError) * Math.abs(high.value()));
    return Double.isNaN(gap) ? 0 : gap;
  }

  private static Optional<Map<Double, Estimate>> estimates(
      SequentialProcedure procedure, Measure measure) {
    try {
      Answer answer = procedure.answer(measure);
      // The values of a distribution differ from one estimation to the next.
      Map<Double, Estimate> byPoint = new HashMap<>();
      for (int i = 0; i < answer.estimates().size(); i++) {
        byPoint.put(
            answer instanceof Answer.Curve curve ? curve.times().get(i) : 0.0,
            answer.estimates().get(i));
      }
      return Optional.of(byPoint);
    } catch (AnalysisException e) {
      return Optional.empty();
    }
  }
}
