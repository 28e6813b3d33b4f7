package dev.spn.core.selection;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Context;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.statespace.StateProbabilities;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Gives each measure to the solver with the cheapest bid, and to the next if that method fails or
 * ends short of the tolerance. Measures that go to one solver go in one call.
 */
public final class SolverSelection {
  /**
   * To narrow bounds that it already has, it spends up to some seconds, or this many times more.
   */
  private static final double CHEAP = 1e10;

  private static final double MAX_MARKUP = 30;

  /** No method tells numbers below this from 0. */
  private static final double UNDERFLOW = 1e-240;

  private final Net net;
  private final Context context;
  private final FailedMeasures failed;
  private final Map<Measure, Deque<OfferRanking.Candidate>> open = new LinkedHashMap<>();
  private final Map<Measure, List<String>> failures = new HashMap<>();
  private final Map<Measure, String> whyFallback = new HashMap<>();
  private final Map<Measure, SolvedMeasure> best = new HashMap<>();
  private @Nullable StateProbabilities probabilities;

  /** An answer, and who gave it. */
  public record SolvedMeasure(Answer answer, String solver) {}

  public SolverSelection(Net net, Context context, FailedMeasures failed) {
    this.failed = failed;
    this.net = net;
    this.context = context;
  }

  /** The largest relative error that a numerical method left in an answer. */
  public static double numericalError(Answer answer) {
    double worst = 0;
    for (Estimate estimate : answer.estimates()) {
      if (estimate.accuracy().compareTo(Accuracy.ESTIMATED) <= 0) {
        worst = Math.max(worst, estimate.relativeError());
      }
    }
    return worst;
  }

  /** Answers each measure, or adds it to those that failed. Each must have a candidate. */
  public Map<Measure, SolvedMeasure> run(List<Measure> measures, SolverOffers choice) {
    for (Measure measure : measures) {
      open.put(measure, new ArrayDeque<>(choice.candidates(measure)));
      if (!choice.hasBid(measure)) {
        whyFallback.put(measure, choice.whyNoBid(measure));
      }
    }
    while (!open.isEmpty()) {
      // A fallback may use up all the time, so it comes last.
      Solver solver =
          open.values().stream()
              .map(Deque::getFirst)
              .min(Comparator.comparing(OfferRanking.Candidate::isFallback))
              .orElseThrow()
              .solver();
      List<Measure> group = new ArrayList<>();
      open.forEach(
          (measure, candidates) -> {
            if (candidates.getFirst().solver().equals(solver)) {
              group.add(measure);
            }
          });
      warnOfFallback(solver, group);
      attempt(solver, group, choice, null);
    }
    return best;
  }

  /**
   * A failure stays with the measures that it is about, and the others are tried without them.
   *
   * @param earlier the failure that led to this retry, which running out of time must not hide
   */
  private void attempt(
      Solver solver, List<Measure> group, SolverOffers choice, @Nullable RuntimeException earlier) {
    try {
      accept(solver, group, solver.solve(net, group, context));
    } catch (AnalysisException | ModelException e) {
      List<Measure> atFault = FailedMeasures.atFault(group, e);
      if (!atFault.isEmpty()) {
        atFault.forEach(measure -> fail(measure, solver, e, choice));
        List<Measure> others = group.stream().filter(each -> !atFault.contains(each)).toList();
        if (!others.isEmpty()) {
          attempt(solver, others, choice, e);
        }
      } else if (earlier != null
          && e instanceof AnalysisException failure
          && failure.reason() == AnalysisException.Reason.OUT_OF_TIME) {
        group.forEach(measure -> giveUp(measure, earlier));
      } else {
        List<List<Measure>> halves = failed.halves(group, e);
        if (halves.isEmpty()) {
          group.forEach(measure -> fail(measure, solver, e, choice));
        }
        halves.forEach(half -> attempt(solver, half, choice, e));
      }
    }
  }

  private void fail(Measure measure, Solver solver, RuntimeException e, SolverOffers choice) {
    if (e instanceof AnalysisException failure) {
      moveOn(measure, solver, failure, choice);
    } else {
      giveUp(measure, e);
    }
  }

  private void giveUp(Measure measure, RuntimeException failure) {
    open.remove(measure);
    failed.add(measure, failure);
  }

  public Optional<StateProbabilities> probabilities() {
    return Optional.ofNullable(probabilities);
  }

  private void warnOfFallback(Solver solver, List<Measure> group) {
    Map<String, List<String>> byReason = new LinkedHashMap<>();
    for (Measure measure : group) {
      if (whyFallback.containsKey(measure)) {
        byReason
            .computeIfAbsent(whyFallback.get(measure), key -> new ArrayList<>())
            .add(measure.name());
      }
    }
    byReason.forEach(
        (why, names) ->
            context.warn(solver.name() + " is used for " + Names.some(names) + ", because " + why));
  }

  private void accept(Solver solver, List<Measure> group, Solution solution) {

    if (context.options().certify()
        && solution.answers().stream()
            .flatMap(answer -> answer.estimates().stream())
            .anyMatch(estimate -> estimate.accuracy() != Accuracy.BOUNDED)) {
      throw new AnalysisException(
          AnalysisException.Reason.METHOD_FAILED,
          "the bounds of " + solver.name() + " are not proved",
          "choose another solver, or leave out --certify");
    }
    for (int i = 0; i < group.size(); i++) {
      Measure measure = group.get(i);
      Answer answer = solution.answers().get(i);
      SolvedMeasure before = best.get(measure);
      if (before == null || isBetter(answer, before.answer())) {
        best.put(measure, new SolvedMeasure(answer, solver.name()));
      }
      if (measure.asksForProbabilities()) {
        probabilities = solution.probabilities().orElse(null);
      }
      Deque<OfferRanking.Candidate> candidates = Objects.requireNonNull(open.get(measure));
      double limit = Math.max(CHEAP, MAX_MARKUP * candidates.removeFirst().cost());
      candidates.removeIf(candidate -> candidate.cost() > limit);
      if (candidates.isEmpty() || !couldBeNarrower(answer)) {
        open.remove(measure);
      }
    }
  }

  private boolean couldBeNarrower(Answer answer) {
    return answer.estimates().stream()
        .anyMatch(
            estimate ->
                estimate.error() > UNDERFLOW
                    && numericalError(new Answer.Single(estimate)) > context.options().tolerance());
  }

  /** A weaker claim replaces a stronger one only with bounds that are much narrower. */
  private boolean isBetter(Answer answer, Answer before) {
    for (int i = 0; i < answer.estimates().size(); i++) {
      Estimate estimate = answer.estimates().get(i);
      Estimate known = before.estimates().get(i);
      double margin = estimate.accuracy().compareTo(known.accuracy()) > 0 ? 10 : 1;
      if (!(estimate.relativeError() <= context.options().tolerance()
          || margin * estimate.error() <= known.error())) {
        return false;
      }
    }
    return true;
  }

  /** Goes on as if the solver had made no bid. */
  private void skipFaulty(
      Measure measure, AnalysisException failure, Optional<OfferRanking.Candidate> fallback) {
    context.warn(failure.problem());
    Deque<OfferRanking.Candidate> candidates = Objects.requireNonNull(open.get(measure));
    boolean wasFallback = candidates.removeFirst().isFallback();
    if (!candidates.isEmpty()) {
      return;
    }
    if (best.containsKey(measure)) {
      open.remove(measure);
    } else if (fallback.isPresent() && !wasFallback && !failures.containsKey(measure)) {
      whyFallback.put(measure, "no other solver that works takes it");
      candidates.add(fallback.get());
    } else {
      giveUp(measure, failure);
    }
  }

  private void moveOn(
      Measure measure, Solver solver, AnalysisException failure, SolverOffers choice) {
    Optional<OfferRanking.Candidate> fallback = choice.fallback(measure);
    if (failure.reason() == AnalysisException.Reason.TOO_LARGE
        && fallback.isPresent()
        && !whyFallback.containsKey(measure)
        && !failures.containsKey(measure)
        && !best.containsKey(measure)) {
      whyFallback.put(measure, failure.problem());
      open.put(measure, new ArrayDeque<>(List.of(fallback.get())));
      return;
    }
    if (failure.reason() == AnalysisException.Reason.PLUGIN_FAILED) {
      skipFaulty(measure, failure, fallback.filter(other -> !other.solver().equals(solver)));
      return;
    }
    if (failure.reason() != AnalysisException.Reason.METHOD_FAILED) {
      giveUp(measure, failure);
      return;
    }
    List<String> reasons = failures.computeIfAbsent(measure, key -> new ArrayList<>());
    reasons.add(solver.name() + ": " + failure.problem());
    Deque<OfferRanking.Candidate> candidates = Objects.requireNonNull(open.get(measure));
    candidates.removeFirst();
    if (!candidates.isEmpty()) {
      return;
    }
    open.remove(measure);
    if (!best.containsKey(measure)) {
      giveUp(
          measure,
          reasons.size() == 1
              ? failure
              : new AnalysisException(
                  failure.reason(),
                  "no solver reached an answer for "
                      + measure.name()
                      + " that it can vouch for\n  "
                      + String.join("\n  ", reasons),
                  "make the model smaller, or study its parts apart"));
    }
  }
}
