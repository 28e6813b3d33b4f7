package dev.spn.solvers.regenerative;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Query;
import dev.spn.api.plugin.Solution;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Ctmc;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.measure.ChainProblem;
import dev.spn.solvers.measure.IrreducibleChains;
import dev.spn.solvers.measure.SteadyStateMeasures;
import dev.spn.solvers.runtime.StepContext;
import dev.spn.solvers.solver.StationaryStep;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Computes measures from the {@link EquivalentChain}. It solves at two {@link AccuracyLevel}s, and
 * takes the difference as the error of the finer one.
 */
final class RegenerativeMeasures {
  private static final double SAFETY = 2;

  /** The second solution is iterated this much further than the first. */
  private static final double FINER = 30;

  private static final double ROUNDING = 1e-13;

  private final RegenerativeProcess process;
  private final Context context;
  private final Map<Query, Estimate> estimates = new HashMap<>();

  RegenerativeMeasures(RegenerativeProcess process, Context run) {
    this.process = process;
    double tolerance = Math.max(1e-14, Math.min(1e-6, run.options().tolerance() / 2));
    context = new StepContext(run, run.options().toBuilder().tolerance(tolerance).build());
  }

  Solution solve(List<Measure> measures) {
    // Each MTTF has a chain of its own, keyed by its `up`; all other queries share one.
    Map<Optional<Expression>, List<Measure>> byChain = new LinkedHashMap<>();
    for (Measure measure : measures) {
      for (Measure part : measure.parts()) {
        ChainProblem.Stationary problem =
            (ChainProblem.Stationary) ChainProblem.of(part.queries().get(0));
        Optional<Expression> up =
            problem.match(
                mean -> Optional.empty(),
                period -> Optional.empty(),
                failure -> Optional.of(failure.query().reward()));
        byChain.computeIfAbsent(up, key -> new ArrayList<>()).add(part);
      }
    }
    byChain.forEach(
        (up, parts) ->
            refine(
                up.isEmpty()
                    ? EquivalentChain.ofSteadyState(process, context)
                    : EquivalentChain.ofTimeToFailure(
                        process, parts.get(0).queries().get(0), context),
                parts));
    return Solution.of(
        measures.stream()
            .map(
                measure ->
                    measure.answer(query -> List.of(Objects.requireNonNull(estimates.get(query)))))
            .toList());
  }

  private void refine(EquivalentChain equivalent, List<Measure> parts) {
    double tolerance = context.options().tolerance();
    WarmStarts starts = new WarmStarts();
    boolean isDone = false;
    for (double target = tolerance / 10; !isDone; target /= 100) {
      List<Answer> rough = solve(equivalent.chain(AccuracyLevel.ROUGH, target), parts, starts);
      List<Answer> fine =
          solve(equivalent.chain(AccuracyLevel.FINE, target / FINER), parts, starts);
      double relativeNoise =
          ROUNDING
              + 4 * Vectors.ROUNDING * Math.min(process.jumps, AccuracyLevel.FINE.mostJumps)
              + 10 * equivalent.residual();
      boolean isAccurate = true;
      for (int i = 0; i < parts.size(); i++) {
        Query query = parts.get(i).queries().get(0);
        Estimate estimate =
            widened(
                query,
                rough.get(i).estimates().get(0),
                fine.get(i).estimates().get(0),
                relativeNoise);
        estimates.put(query, estimate);
        isAccurate &= estimate.relativeError() <= 2 * tolerance || estimate.error() < 1e-100;
      }
      isDone = isAccurate || target < ROUNDING || equivalent.residual() > target / FINER;
    }
  }

  private List<Answer> solve(Ctmc chain, List<Measure> parts, WarmStarts starts) {
    Context step = new StepContext(context);
    IrreducibleChains chains = new IrreducibleChains(chain, step);
    List<ChainProblem.Stationary> problems =
        ChainProblem.select(ChainProblem.Stationary.class, ChainProblem.of(parts));
    return StationaryStep.attempt(
        RegenerativeSolver.stationarySolver(context),
        solver -> chains.offer(problems, solver, part -> solver.assess(part, step)),
        solver ->
            new SteadyStateMeasures(starts.next(solver), chain, parts, step).solve().answers(),
        step);
  }

  /** The fine estimate, with bounds that also cover its distance from the rough one. */
  private static Estimate widened(
      Query query, Estimate rough, Estimate fine, double relativeNoise) {
    if (fine.error() == 0 && fine.value() == rough.value()) {
      return fine;
    }
    double size = Math.abs(fine.value());
    double difference = Math.abs(fine.value() - rough.value());
    if (!(difference <= Math.max(1e-3 * size, Math.max(1e6 * fine.error(), 1e-100)))) {
      throw new AnalysisException(
          AnalysisException.Reason.METHOD_FAILED,
          query
              + " cannot be vouched for: it rests on the far tail of a delay, or on a delay that is"
              + " too long for the fastest rate beside it",
          "make very fast transitions immediate, or use `spn simulate`");
    }
    double error = SAFETY * difference + relativeNoise * size;
    double lower = fine.lower() - error;
    return new Estimate(
        fine.value(),
        fine.lower() >= 0 ? Math.max(0, lower) : lower,
        fine.upper() + error,
        Accuracy.ESTIMATED);
  }
}
