package dev.spn.sim.steadystate;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.result.AnalysisException;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.measure.OutputProcess;
import dev.spn.sim.measure.SteadyStateRatio;
import dev.spn.sim.statistics.RatioOfMeans;
import dev.spn.sim.statistics.ValueRange;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;

/** Turns the statistics of a round into intervals, or into exact values where there is a proof. */
final class SteadyStateIntervals {
  private final SimulationContext context;
  private final Map<SteadyStateRatio, OptionalDouble> provedValues = new HashMap<>();

  SteadyStateIntervals(SimulationContext context) {
    this.context = context;
  }

  /** Checks by reachability whether a problem's output is constant in the steady state. */
  void tryToProve(SteadyStateRatio problem) {
    provedValues.computeIfAbsent(problem, key -> context.reachability().constantLongRunValue(key));
  }

  boolean isProved(SteadyStateRatio problem) {
    return provedValues.getOrDefault(problem, OptionalDouble.empty()).isPresent();
  }

  Estimate of(SteadyStateRatio problem, RunStatistics.RatioStatistics ratio, RunStatistics round) {
    RatioOfMeans batchMeans = ratio.batchMeans;
    OptionalDouble constant = provedValues.getOrDefault(problem, OptionalDouble.empty());
    if (constant.isEmpty() && round.allRunsDead() && !round.isRandom) {
      // The only path has died, so its output is constant. Dividing the integral by the time has
      // left some rounding.
      double level =
          switch (problem.numerator()) {
            case DOWN_TIME -> 1 - batchMeans.numerator.mean();
            case REWARD, FIRINGS, UP_TIME, ELAPSED_TIME -> batchMeans.numerator.mean();
          };
      constant = OptionalDouble.of(new BigDecimal(level).round(new MathContext(15)).doubleValue());
    }
    return switch (problem.denominator()) {
      case TIME -> perUnitTime(problem, ratio, round, constant);
      case FAILURES -> perFailure(problem, ratio, constant);
    };
  }

  /** A time average or a throughput. {@code constant} is the output's value, if it has only one. */
  private Estimate perUnitTime(
      SteadyStateRatio problem,
      RunStatistics.RatioStatistics ratio,
      RunStatistics round,
      OptionalDouble constant) {
    RatioOfMeans batchMeans = ratio.batchMeans;
    if (constant.isPresent()) {
      double value = constant.getAsDouble();
      return context.integrationError == 0
              || problem.reward().stream().allMatch(reward -> reward.variables().isEmpty())
          ? Estimate.exact(value)
          : Estimate.within(value, context.integrationError * Math.abs(value), Accuracy.ESTIMATED);
    }
    ValueRange range = ValueRange.of(problem, context.net);
    if (!batchMeans.isConstant()) {
      return context.intervals.of(ratio.runMeans, batchMeans, range);
    }
    if (problem.output() == OutputProcess.FIRINGS && batchMeans.value() == 0) {
      return range.interval(0, 0, context.intervals.maxExpectedIfNoneSeen() / round.observedTime);
    }
    return context.intervals.ofConstantSample(
        batchMeans.value(), round.allRunsDead() ? round.runs : batchMeans.numerator.count(), range);
  }

  /** A mean time per failure. Under a constant condition there are no failures to divide by. */
  private Estimate perFailure(
      SteadyStateRatio problem, RunStatistics.RatioStatistics ratio, OptionalDouble constant) {
    if (constant.isPresent()) {
      boolean up = constant.getAsDouble() == 1;
      boolean isZeroOverZero =
          switch (problem.numerator()) {
            case DOWN_TIME -> up;
            case UP_TIME -> !up;
            case ELAPSED_TIME -> false;
            case REWARD, FIRINGS ->
                throw new IllegalArgumentException(problem + " has no condition");
          };
      if (isZeroOverZero) {
        throw new AnalysisException(
            AnalysisException.Reason.UNDEFINED,
            problem.query()
                + " is undefined: in the long run the system "
                + (up ? "never fails" : "is never repaired"),
            "check " + problem.query().reward() + ", or name the other measures with -m");
      }
      return Estimate.exact(Double.POSITIVE_INFINITY);
    }
    if (ratio.batchMeans.denominator.mean() == 0) {
      return new Estimate(
          Double.POSITIVE_INFINITY, 0, Double.POSITIVE_INFINITY, Accuracy.CONFIDENCE);
    }
    return ratio.batchMeans.isConstant()
        ? context.intervals.ofConstantSample(
            ratio.batchMeans.value(), ratio.batchMeans.numerator.count(), ValueRange.NOT_NEGATIVE)
        : context.intervals.of(ratio.runMeans, ratio.batchMeans, ValueRange.NOT_NEGATIVE);
  }
}
