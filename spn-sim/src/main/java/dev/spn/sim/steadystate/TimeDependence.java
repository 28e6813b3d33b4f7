package dev.spn.sim.steadystate;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Transition;
import dev.spn.api.service.Options;
import dev.spn.api.source.Names;
import dev.spn.sim.asymptotic.Asymptote;
import dev.spn.sim.asymptotic.AsymptoticAnalysis;
import dev.spn.sim.asymptotic.CommonPeriod;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.measure.SteadyStateRatio;
import dev.spn.sim.reachability.ConeOfInfluence;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How {@code time} changes the formulas that some steady-state problems depend on. The windows of
 * the runs have to start after the last change, and to last for whole periods.
 */
final class TimeDependence {
  private final SimulationContext context;
  private final List<Use> uses = new ArrayList<>();

  /** A formula that reads the time, and what it does in the markings that were examined. */
  private static final class Use {
    final String subject;
    final Expression formula;

    /** The transition that has to be enabled for the formula to be read, if there is one. */
    final @Nullable Transition reader;

    final int[] places;
    final Set<List<Integer>> examined = new HashSet<>();
    Asymptote asymptote = Asymptote.CONSTANT;

    Use(String subject, Expression formula, @Nullable Transition reader) {
      this.subject = subject;
      this.formula = formula;
      this.reader = reader;
      places = formula.places().stream().toArray();
    }
  }

  TimeDependence(SimulationContext context, List<SteadyStateRatio> problems, ConeOfInfluence cone) {
    this.context = context;
    for (Transition each : cone.transitions()) {
      if (each.expressions().stream().anyMatch(Expression::readsTime)) {
        each.guard().ifPresent(guard -> add("the guard of " + each, guard, null));
        Stream.of(each.inputs(), each.outputs(), each.inhibitors())
            .flatMap(arcs -> arcs.stream().map(Arc::weight))
            .forEach(weight -> add("an arc of " + each, weight, null));
        add("the weight of " + each, each.weight(), each);
        each.delay().stream()
            .flatMap(delay -> delay.arguments().stream())
            .forEach(argument -> add("the timing of " + each, argument, each));
      }
    }
    context.net.variables().stream()
        .filter(cone::contains)
        .forEach(
            each -> each.equation().ifPresent(slope -> add("the slope of " + each, slope, null)));
    for (SteadyStateRatio problem : problems) {
      problem
          .reward()
          .filter(Expression::readsTime)
          .ifPresent(reward -> add("the reward of " + problem.query(), reward, null));
    }
  }

  private void add(String subject, Expression formula, @Nullable Transition reader) {
    if (formula.readsTime()) {
      uses.add(new Use(subject, formula, reader));
    }
  }

  /**
   * Analyses the formulas in some markings that a round reached, and in variations of the initial
   * one.
   */
  void examine(RunStatistics round) {
    for (Use use : uses) {
      examine(use, context.net.initialMarking());
      examine(use, round.maxTokens);
      round.finalMarkings.forEach(marking -> examine(use, marking));
      for (int place : use.places) {
        int[] marking = context.net.initialMarking();
        for (int tokens : new int[] {0, 1, round.maxTokens[place]}) {
          marking[place] = tokens;
          examine(use, marking);
        }
      }
    }
  }

  private void examine(Use use, int[] marking) {
    if (use.examined.add(IntStream.of(use.places).mapToObj(place -> marking[place]).toList())) {
      double tolerance = context.options.precision() / 5;
      use.asymptote =
          use.asymptote.and(
              AsymptoticAnalysis.inTime(use.formula, context.net, marking, tolerance));
    }
  }

  /** The time of the last change that is no later than {@code latest}; 0 if there is none. */
  double lastChange(double latest) {
    return uses.stream()
        .mapToDouble(use -> use.asymptote.lastChange())
        .filter(time -> time <= latest)
        .max()
        .orElse(0);
  }

  /**
   * The common period of as many of the shortest periods as keep it within {@code longest}, or 0.
   */
  double period(double longest) {
    List<Double> periods =
        uses.stream().flatMap(use -> use.asymptote.periods().stream()).distinct().sorted().toList();
    for (int count = periods.size(); count > 0; count--) {
      double common = CommonPeriod.of(periods.subList(0, count));
      if (common <= longest) {
        return common;
      }
    }
    return 0;
  }

  /** Whether a period is longer than the windows of a round. */
  boolean hasPeriodBeyond(RunStatistics round) {
    return period(Double.POSITIVE_INFINITY) > round.observedTime / (double) round.runs;
  }

  /** Whether the windows of a round miss a change. */
  boolean isMissed(RunPlan plan, RunStatistics round) {
    double period = period(Double.POSITIVE_INFINITY);
    return neverSettles(round)
        || lastChange(Double.POSITIVE_INFINITY) > round.earliestWindowStart
        || (period > 0 && !plan.averagesOver(period));
  }

  /** Whether a formula that was still being read in a round's windows never settles. */
  private boolean neverSettles(RunStatistics round) {
    return uses.stream().anyMatch(use -> neverSettles(use, round));
  }

  private static boolean neverSettles(Use use, RunStatistics round) {
    return use.asymptote.neverSettles()
        && (use.reader == null || round.firingsInWindows.wasEnabled(use.reader));
  }

  /** Warns of each kind of change that the windows miss. {@code seconds} is the limit to advise. */
  void warn(RunPlan plan, RunStatistics round, double seconds) {
    Options options = context.options;
    String shown = "the intervals describe the time up to " + Names.brief(round.sampleTimes.late());
    String average = "ask for average(f, t) over a time of interest";
    if (neverSettles(round)) {
      context.warn(
          "time changes "
              + subjects(use -> neverSettles(use, round))
              + " without end, so there may be no steady state, and "
              + shown
              + "; "
              + average
              + ", or let the change end, as min(time, T) does");
      return;
    }
    double last = lastChange(Double.POSITIVE_INFINITY);
    if (last > round.earliestWindowStart) {
      context.warn(
          "time changes "
              + subjects(use -> use.asymptote.lastChange() > round.earliestWindowStart)
              + " until "
              + Names.brief(last)
              + ", which the warm-up did not reach, so the long run may differ; "
              + (options.warmup().isPresent() || options.until().isPresent()
                  ? "leave out --warmup and --until, or set them past that time"
                  : adviceToRaiseLimit(seconds)
                      + ", write the formula as it is after that time, or "
                      + average));
    }
    double period = period(Double.POSITIVE_INFINITY);
    if (period > 0 && !plan.averagesOver(period)) {
      context.warn(
          "time changes "
              + subjects(use -> !use.asymptote.periods().isEmpty())
              + " with a period of "
              + Names.brief(period)
              + ", and the runs did not cover whole periods, so the long run may differ; "
              + (options.until().isPresent()
                  ? "leave out --until, or set it whole periods after --warmup"
                  : adviceToRaiseLimit(seconds) + ", or " + average));
    }
  }

  private static String adviceToRaiseLimit(double seconds) {
    if (!Double.isFinite(seconds)) {
      return "raise --max-time";
    }
    BigDecimal rounded = BigDecimal.valueOf(seconds).round(new MathContext(2, RoundingMode.UP));
    return "raise --max-time to about " + Names.number(rounded.doubleValue()) + " seconds";
  }

  private String subjects(Predicate<Use> test) {
    return Names.some(uses.stream().filter(test).map(use -> use.subject).distinct().toList());
  }
}
