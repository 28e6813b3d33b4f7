package dev.spn.sim.firing;

import dev.spn.api.net.Query;

/**
 * A query's function of the marking, which a path keeps track of.
 *
 * @param query the query
 * @param register where its value is
 * @param flows whether that value changes between events too
 * @param evolves whether it does so with a continuous variable
 */
public record RewardVariable(
    Query query, int register, boolean variesWithTime, boolean followsVariable) {
  /** Whether it must be a truth value. */
  public boolean isCondition() {
    return query.kind().watchesFailures();
  }
}
