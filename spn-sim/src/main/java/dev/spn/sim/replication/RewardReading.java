package dev.spn.sim.replication;

import dev.spn.api.net.Quantity;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.measure.PathFunctional;
import dev.spn.sim.measure.TransientMean;
import dev.spn.sim.path.PointValues;
import dev.spn.sim.path.SamplePath;

/** Reads a total, a count or a value off a path. */
record RewardReading(TransientMean problem, boolean readsTime) {
  static RewardReading of(Quantity quantity) {
    PathFunctional functional =
        quantity.kind() == Quantity.Kind.COUNT
            ? PathFunctional.FIRING_COUNT
            : quantity.kind() == Quantity.Kind.TOTAL
                ? PathFunctional.INTEGRAL
                : PathFunctional.VALUE;
    TransientMean problem = new TransientMean(quantity.reward().orElseThrow(), functional);
    return new RewardReading(problem, problem.rewardReadsTime());
  }

  /** What to take from a later reading, since a path keeps its counts from earlier replications. */
  double offset(SamplePath path) {
    return (double) path.count(problem.query());
  }

  double read(SamplePath path, FiringTables tables, double time) {
    if (problem.functional() == PathFunctional.FIRING_COUNT) {
      return offset(path);
    }
    if (problem.functional() == PathFunctional.INTEGRAL) {
      return path.rewards().integral(tables.rewardIndex(problem));
    }
    return readsTime
        ? PointValues.of(path, problem.query().reward(), time)
        : path.rewards().value(tables.rewardIndex(problem));
  }
}
