package dev.spn.sim.estimator;

import dev.spn.api.net.Query;
import java.io.Serializable;
import java.util.List;

/**
 * Rebuilds an estimator's job on another machine. It is serialized, so it must capture only plain
 * values.
 *
 * @param <T> the statistics of a block
 */
@FunctionalInterface
public interface RemoteJobFactory<T extends Serializable> extends Serializable {
  /** Returns the job for that machine's context, and its copies of the estimator's queries. */
  BlockExecutor.Job<T> create(SimulationContext context, List<Query> queries);
}
