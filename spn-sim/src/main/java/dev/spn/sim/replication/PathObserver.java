package dev.spn.sim.replication;

import dev.spn.api.net.Query;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.path.SamplePath;
import java.util.Collections;
import java.util.List;

/** Follows one replication as far as some queries need, and reports what it shows of each. */
interface PathObserver {
  /** Takes the outcome of a replication at one point of a query. */
  @FunctionalInterface
  interface Outcomes {
    /** The value is that of a quantity before its scale and shift, or for {@code until} 1 or 0. */
    void accept(int query, int point, double value);
  }

  /** What the paths have to keep track of. */
  List<? extends EstimationProblem> problems();

  /**
   * Simulates a path of these tables that has just been restarted. It may be called on any thread.
   */
  void observe(SamplePath path, FiringTables tables, Outcomes outcomes);

  /** The queries that can share their paths have equal keys. */
  static Object key(Query query) {
    if (EstimationProblem.isUntil(query)) {
      return query;
    }
    return query
        .quantity()
        .condition()
        .<Object>map(Query::toString)
        .orElseGet(() -> Collections.max(query.times()));
  }

  /** The observer for queries with equal keys. */
  static PathObserver of(SimulationContext context, List<Query> queries) {
    if (EstimationProblem.isUntil(queries.get(0))) {
      return new UntilObserver(context, queries.get(0));
    }
    return queries.get(0).quantity().condition().isPresent()
        ? new FailureObserver(context, queries)
        : new HorizonObserver(queries);
  }
}
