package dev.spn.sim.firing;

import dev.spn.sim.measure.EstimationProblem;

/**
 * A query's function of the marking, which a path keeps track of.
 *
 * @param problem the problem that observes it
 * @param register where its value is
 * @param flows whether that value changes between events too
 * @param evolves whether it does so with a continuous variable
 */
public record RewardVariable(
    EstimationProblem problem, int register, boolean variesWithTime, boolean followsVariable) {
  /** Whether it must be a truth value. */
  public boolean isCondition() {
    return problem.observesFailures();
  }
}
