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
import dev.spn.solvers.runtime.Cheapest;
import dev.spn.solvers.solver.GthSolver;
import dev.spn.solvers.solver.IterativeSolver;
import dev.spn.solvers.solver.LevelSolver;
import dev.spn.solvers.solver.SteadyStateSolver;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Computes queries twice, once roughly and once with more care in every respect, and takes the
 * difference as the error of the second.
 */
final class RegenerativeMeasures {
  private static final double SAFETY = 2;

  /** The second solution is iterated this much further than the first. */
  private static final double LEAD = 30;

  private static final double ROUNDING = 1e-13;

  private final RegenerativeProcess model;
  private final Context context;
  private final Map<Query, Estimate> estimates = new HashMap<>();

  RegenerativeMeasures(RegenerativeProcess model, Context run) {
    this.model = model;
    double tolerance = Math.max(1e-14, Math.min(1e-6, run.options().tolerance() / 2));
    context = new ContextWithOptions(run, run.options().toBuilder().tolerance(tolerance).build());
  }

  Solution solve(List<Measure> measures) {
    Map<Optional<Expression>, List<Measure>> byChain = new LinkedHashMap<>();
    for (Measure measure : measures) {
      for (Measure part : measure.parts()) {
        Query query = part.queries().get(0);
        byChain
            .computeIfAbsent(
                query.kind() == Query.Kind.MTTF ? Optional.of(query.reward()) : Optional.empty(),
                key -> new ArrayList<>())
            .add(part);
      }
    }
    byChain.forEach(
        (up, parts) ->
            refine(
                up.isEmpty()
                    ? EquivalentChain.ofLongRun(model, context)
                    : EquivalentChain.ofLifetime(model, parts.get(0).queries().get(0), context),
                parts));
    return Solution.of(
        measures.stream()
            .map(
                measure ->
                    measure.answer(query -> List.of(Objects.requireNonNull(estimates.get(query)))))
            .toList());
  }

  private void refine(EquivalentChain fitting, List<Measure> parts) {
    double tolerance = context.options().tolerance();
    boolean isDone = false;
    for (double target = tolerance / 10; !isDone; target /= 100) {
      List<Answer> rough = solve(fitting.chain(AccuracyLevel.ROUGH, target), parts);
      List<Answer> fine = solve(fitting.chain(AccuracyLevel.FINE, target / LEAD), parts);
      double noise =
          ROUNDING
              + 4 * Vectors.ROUNDING * Math.min(model.jumps, AccuracyLevel.FINE.mostJumps)
              + 10 * fitting.residual();
      boolean isAccurate = true;
      for (int i = 0; i < parts.size(); i++) {
        Query query = parts.get(i).queries().get(0);
        Estimate estimate =
            widened(query, rough.get(i).estimates().get(0), fine.get(i).estimates().get(0), noise);
        estimates.put(query, estimate);
        isAccurate &= estimate.relativeError() <= 2 * tolerance || estimate.error() < 1e-100;
      }
      isDone = isAccurate || target < ROUNDING || fitting.residual() > target / LEAD;
    }
  }

  private List<Answer> solve(Ctmc chain, List<Measure> parts) {
    List<Query> queries = parts.stream().map(part -> part.queries().get(0)).toList();
    return Cheapest.attempt(
        List.of(new GthSolver(), new LevelSolver(), new IterativeSolver()),
        SteadyStateSolver.class,
        solver -> solver.assess(chain, queries, context),
        solver -> solver.solve(chain, parts, context).answers());
  }

  private static Estimate widened(Query query, Estimate rough, Estimate fine, double noise) {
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
    double error = SAFETY * difference + noise * size;
    double lower = fine.lower() - error;
    return new Estimate(
        fine.value(),
        fine.lower() >= 0 ? Math.max(0, lower) : lower,
        fine.upper() + error,
        Accuracy.ESTIMATED);
  }
}
