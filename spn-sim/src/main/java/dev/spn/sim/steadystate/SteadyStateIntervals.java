package dev.spn.sim.steadystate;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.api.result.AnalysisException;
import dev.spn.sim.estimator.SimulationContext;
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
  private final Map<Query, OptionalDouble> proofs = new HashMap<>();

  SteadyStateIntervals(SimulationContext lab) {
    this.lab = lab;
  }

  /** Asks whether a query's reward has just one value in the long run. */
  void tryToProve(Query query) {
    proofs.computeIfAbsent(query, key -> lab.outlook().constantLongRunValue(key));
  }

  boolean isProved(Query query) {
    return proofs.getOrDefault(query, OptionalDouble.empty()).isPresent();
  }

  Estimate of(Query query, RunStatistics.Series series, RunStatistics round) {
    RatioOfMeans batches = series.ofBatches;
    OptionalDouble lasting = proofs.getOrDefault(query, OptionalDouble.empty());
    if (lasting.isEmpty() && round.isDead() && !round.random) {
      // The one path is known to its end. Dividing its area by the time has left some rounding.
      double level = query.kind() == Query.Kind.MDT ? 1 - batches.top.mean() : batches.top.mean();
      lasting = OptionalDouble.of(new BigDecimal(level).round(new MathContext(15)).doubleValue());
    }
    if (query.kind().watchesFailures()) {
      return period(query, series, lasting);
    }
    if (lasting.isPresent()) {
      double value = lasting.getAsDouble();
      return lab.noise == 0 || query.kind().countsFirings() || query.reward().variables().isEmpty()
          ? Estimate.exact(value)
          : Estimate.within(value, lab.noise * Math.abs(value), Accuracy.ESTIMATED);
    }
    ValueRange range = ValueRange.of(query, lab.net);
    if (!batches.isConstant()) {
      return lab.confidence.of(series.ofRuns, batches, range);
    }
    if (query.kind().countsFirings() && batches.value() == 0) {
      return range.interval(0, 0, lab.confidence.mostUnseen() / round.observed);
    }
    return lab.confidence.neverVaried(
        batches.value(), round.isDead() ? round.runs : batches.top.count(), range);
  }

  private Estimate period(Query query, RunStatistics.Series series, OptionalDouble lasting) {
    if (lasting.isPresent()) {
      boolean up = lasting.getAsDouble() == 1;
      if (query.kind() == (up ? Query.Kind.MDT : Query.Kind.MUT)) {
        throw new AnalysisException(
            AnalysisException.Reason.UNDEFINED,
            query
                + " is undefined: in the long run the system "
                + (up ? "never fails" : "is never repaired"),
            "check " + query.reward() + ", or name the other measures with -m");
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
