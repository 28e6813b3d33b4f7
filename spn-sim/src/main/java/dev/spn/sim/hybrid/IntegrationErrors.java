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

/** The errors of an integration that cannot go on. Each names the equation at fault. */
final class IntegrationErrors {
  private IntegrationErrors() {}

  /** A derivative has no finite value at this time, or just after it. */
  static AnalysisException noValue(OdeSystem system, int unknown, double time, double[] unknowns) {
    if (IntStream.range(0, system.variables.length).anyMatch(i -> Math.abs(unknowns[i]) > 1e100)) {
      return blowUp(
          system, largest(system.variables.length, i -> Math.abs(unknowns[i])), time, unknowns);
    }
    return new AnalysisException(
        AnalysisException.Reason.UNDEFINED,
        system.describe(unknown) + " has no finite value" + when(system, unknown, time, unknowns),
        "look for a division by 0, or the log or root of a negative number");
  }

  /** The steps have become too short to advance the time. The fastest unknown gets the blame. */
  static AnalysisException stalled(
      OdeSystem system, DenseOutput step, double time, IntPredicate isActive) {
    double[] cells = step.evaluate(time, step.startValues);
    int candidates = system.variables.length;
    IntToDoubleFunction relativeSlope =
        i ->
            isActive.test(i)
                ? Math.abs(cells[system.derivativeCells[i]]) / (Math.abs(step.startValues[i]) + 1)
                : 0;
    int culprit = largest(candidates, relativeSlope);
    if (candidates == 0 || relativeSlope.applyAsDouble(culprit) * time < 1e6) {
      culprit = largest(system.derivativeCells.length, relativeSlope);
    }
    return blowUp(system, culprit, time, step.startValues);
  }

  static ModelException negativeRate(
      OdeSystem system, int unknown, double time, double[] unknowns) {
    Transition transition =
        system.tables.rules[system.hazards[unknown - system.variables.length]].transition;
    return new ModelException(
        transition.location(),
        system.describe(unknown) + " is negative" + when(system, unknown, time, unknowns),
        "keep it at 0 or above, as with max(0, ...)");
  }

  private static AnalysisException blowUp(
      OdeSystem system, int unknown, double time, double[] unknowns) {
    return new AnalysisException(
        AnalysisException.Reason.UNDEFINED,
        system.describe(unknown) + " blows up" + when(system, unknown, time, unknowns),
        "check its signs and divisors, or add a transition that ends the growth at a limit");
  }

  private static int largest(int count, IntToDoubleFunction size) {
    return IntStream.range(0, count)
        .boxed()
        .max(Comparator.comparingDouble(size::applyAsDouble))
        .orElse(0);
  }

  private static String when(OdeSystem system, int unknown, double time, double[] unknowns) {
    List<String> values =
        IntStream.range(0, system.variables.length)
            .filter(
                i ->
                    i == unknown || system.dependencies[system.derivativeCells[unknown]].get(1 + i))
            .mapToObj(i -> system.variable(i) + " = " + Names.brief(unknowns[i]))
            .toList();
    return " at time "
        + Names.brief(time)
        + (values.isEmpty() ? "" : ", where " + Names.some(values));
  }
}
