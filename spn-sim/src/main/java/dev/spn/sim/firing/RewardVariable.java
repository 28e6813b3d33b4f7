package dev.spn.sim.firing;

import dev.spn.sim.measure.EstimationProblem;

/**
 * A function of the marking whose value, integral and failures a path keeps track of.
 *
 * @param problem what is to be estimated from it
 * @param register where its value is
 * @param isCondition whether it must be a truth value
 * @param variesWithTime whether that value changes between events
 * @param followsVariable whether it does so because of a continuous variable
 */
public record RewardVariable(
    EstimationProblem problem,
    int register,
    boolean isCondition,
    boolean variesWithTime,
    boolean followsVariable) {}
