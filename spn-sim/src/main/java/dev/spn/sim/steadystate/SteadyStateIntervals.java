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

/** Turns a round into intervals, and knows the values that the reachable markings prove. */
final class SteadyStateIntervals {
  private final SimulationContext lab;
  private final Map<SteadyStateRatio, OptionalDouble> proofs = new HashMap<>();

  SteadyStateIntervals(SimulationContext lab) {
    this.lab = lab;
  }

  /** Asks whether a query's reward has just one value in the long run. */
  void tryToProve(SteadyStateRatio problem) {
    proofs.computeIfAbsent(problem, key -> lab.outlook().constantLongRunValue(key));
  }

  boolean isProved(SteadyStateRatio problem) {
    return proofs.getOrDefault(problem, OptionalDouble.empty()).isPresent();
  }

  Estimate of(SteadyStateRatio problem, RunStatistics.Series series, RunStatistics round) {
    RatioOfMeans batches = series.ofBatches;
    OptionalDouble lasting = proofs.getOrDefault(problem, OptionalDouble.empty());
    if (lasting.isEmpty() && round.isDead() && !round.random) {
      // The one path is known to its end. Dividing its area by the time has left some rounding.
      double level =
          switch (problem.numerator()) {
            case DOWN_TIME -> 1 - batches.top.mean();
            case REWARD, FIRINGS, UP_TIME, ELAPSED_TIME -> batches.top.mean();
          };
      lasting = OptionalDouble.of(new BigDecimal(level).round(new MathContext(15)).doubleValue());
    }
    return switch (problem.denominator()) {
      case TIME -> perUnitTime(problem, series, round, lasting);
      case FAILURES -> perFailure(problem, series, lasting);
    };
  }

  private Estimate perUnitTime(
      SteadyStateRatio problem,
      RunStatistics.Series series,
      RunStatistics round,
      OptionalDouble lasting) {
    RatioOfMeans batches = series.ofBatches;
    if (lasting.isPresent()) {
      double value = lasting.getAsDouble();
      return lab.noise == 0
              || problem.reward().stream().allMatch(reward -> reward.variables().isEmpty())
          ? Estimate.exact(value)
          : Estimate.within(value, lab.noise * Math.abs(value), Accuracy.ESTIMATED);
    }
    ValueRange range = ValueRange.of(problem, lab.net);
    if (!batches.isConstant()) {
      return lab.confidence.of(series.ofRuns, batches, range);
    }
    if (problem.output() == OutputProcess.FIRINGS && batches.value() == 0) {
      return range.interval(0, 0, lab.confidence.mostUnseen() / round.observed);
    }
    return lab.confidence.neverVaried(
        batches.value(), round.isDead() ? round.runs : batches.top.count(), range);
  }

  private Estimate perFailure(
      SteadyStateRatio problem, RunStatistics.Series series, OptionalDouble lasting) {
    if (lasting.isPresent()) {
      boolean up = lasting.getAsDouble() == 1;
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
    if (series.ofBatches.bottom.mean() == 0) {
      return new Estimate(
          Double.POSITIVE_INFINITY, 0, Double.POSITIVE_INFINITY, Accuracy.CONFIDENCE);
    }
    return series.ofBatches.isConstant()
        ? lab.confidence.neverVaried(
            series.ofBatches.value(), series.ofBatches.top.count(), ValueRange.NOT_NEGATIVE)
        : lab.confidence.of(series.ofRuns, series.ofBatches, ValueRange.NOT_NEGATIVE);
  }
}
