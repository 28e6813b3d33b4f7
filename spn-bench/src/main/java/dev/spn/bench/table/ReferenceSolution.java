package dev.spn.bench.table;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.bench.jmh.Workload;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * A workload's measures to a tighter tolerance, by spn's own solvers. A solver that is timed is
 * held to these, since its own bounds may be wrong too.
 */
record ReferenceSolution(Map<String, Answer> answers) {
  private static final double TOLERANCE = 1e-12;

  /** Solves the workload; the reference has no answers if that fails. */
  static ReferenceSolution of(Workload workload) {
    try {
      return new ReferenceSolution(
          workload.solveWithOurSolvers(Options.builder().tolerance(TOLERANCE).build()).answers());
    } catch (AnalysisException e) {
      return new ReferenceSolution(Map.of());
    }
  }

  /**
   * The largest relative error of any value, which is never less than the reference's own. It is
   * marked as wrong where the bounds leave the reference out.
   */
  String errorOf(Results results) {
    double largest = 0;
    boolean isWrong = false;
    for (Map.Entry<String, Answer> answer : results.answers().entrySet()) {
      Answer known = answers.get(answer.getKey());
      if (known == null) {
        return "unknown";
      }
      List<Estimate> estimates = answer.getValue().estimates();
      for (int i = 0; i < estimates.size(); i++) {
        Estimate truth = known.estimates().get(i);
        largest = Math.max(largest, error(estimates.get(i), truth));
        isWrong |= misses(estimates.get(i), truth);
      }
    }
    return String.format(Locale.ROOT, "%.0e%s", largest, isWrong ? " WRONG" : "");
  }

  /** The relative error, or the absolute one where the truth may be 0. */
  private static double error(Estimate estimate, Estimate truth) {
    if (Double.isInfinite(truth.value())) {
      return estimate.value() == truth.value() ? 0 : 1;
    }
    double distance = Math.max(Math.abs(estimate.value() - truth.value()), truth.error());
    return truth.lower() <= 0 && truth.upper() >= 0 ? distance : distance / Math.abs(truth.value());
  }

  private static boolean misses(Estimate estimate, Estimate truth) {
    double rounding = Double.isFinite(truth.value()) ? TOLERANCE * Math.abs(truth.value()) : 0;
    return estimate.accuracy() != Accuracy.APPROXIMATION
        && (estimate.upper() + rounding < truth.lower()
            || estimate.lower() - rounding > truth.upper());
  }
}
