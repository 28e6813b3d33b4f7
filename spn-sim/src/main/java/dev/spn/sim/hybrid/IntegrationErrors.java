package dev.spn.sim.hybrid;

import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The errors of an integration that cannot go on. */
final class IntegrationErrors {
  private IntegrationErrors() {}

  /** A derivative has no finite value at this time, or just after it. */
  static AnalysisException noValue(
      OdeSystem equations, int unknown, double time, double[] unknowns) {
    if (IntStream.range(0, equations.variables.length)
        .anyMatch(i -> Math.abs(unknowns[i]) > 1e100)) {
      return blowUp(
          equations,
          largest(equations.variables.length, i -> Math.abs(unknowns[i])),
          time,
          unknowns);
    }
    return new AnalysisException(
        AnalysisException.Reason.UNDEFINED,
        equations.describe(unknown)
            + " has no finite value"
            + when(equations, unknown, time, unknowns),
        "look for a division by 0, or the log or root of a negative number");
  }

  /** The steps have become too short for the time to pass. */
  static AnalysisException stalled(
      OdeSystem equations, DenseOutput step, double time, IntPredicate isActive) {
    double[] cells = step.evaluate(time, step.first);
    int candidates = equations.variables.length;
    IntToDoubleFunction pace =
        i ->
            isActive.test(i)
                ? Math.abs(cells[equations.sources[i]]) / (Math.abs(step.first[i]) + 1)
                : 0;
    int culprit = largest(candidates, pace);
    if (candidates == 0 || pace.applyAsDouble(culprit) * time < 1e6) {
      culprit = largest(equations.sources.length, pace);
    }
    return blowUp(equations, culprit, time, step.first);
  }

  static ModelException negativeRate(
      OdeSystem equations, int unknown, double time, double[] unknowns) {
    Transition transition =
        equations
            .blueprint
            .rules[equations.hazards[unknown - equations.variables.length]]
            .transition;
    return new ModelException(
        transition.location(),
        equations.describe(unknown) + " is negative" + when(equations, unknown, time, unknowns),
        "keep it at 0 or above, as with max(0, ...)");
  }

  private static AnalysisException blowUp(
      OdeSystem equations, int unknown, double time, double[] unknowns) {
    return new AnalysisException(
        AnalysisException.Reason.UNDEFINED,
        equations.describe(unknown) + " blows up" + when(equations, unknown, time, unknowns),
        "check its signs and divisors, or add a transition that ends the growth at a limit");
  }

  private static int largest(int count, IntToDoubleFunction size) {
    return IntStream.range(0, count)
        .boxed()
        .max(Comparator.comparingDouble(size::applyAsDouble))
        .orElse(0);
  }

  private static String when(OdeSystem equations, int unknown, double time, double[] unknowns) {
    List<String> values =
        IntStream.range(0, equations.variables.length)
            .filter(i -> i == unknown || equations.reach[equations.sources[unknown]].get(1 + i))
            .mapToObj(i -> equations.variable(i) + " = " + Names.brief(unknowns[i]))
            .toList();
    return " at time "
        + Names.brief(time)
        + (values.isEmpty() ? "" : ", where " + Names.some(values));
  }
}
