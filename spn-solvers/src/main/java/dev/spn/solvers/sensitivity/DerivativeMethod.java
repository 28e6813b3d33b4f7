package dev.spn.solvers.sensitivity;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.solvers.statespace.derivative.ChainDerivative;
import java.util.List;
import java.util.Map;

/** The values of some queries, and their derivatives by one parameter after another. */
interface DerivativeMethod {
  /** Each query's value at each of its times, or its only one. */
  Map<Query, List<Estimate>> values();

  /**
   * The derivative of each of those values.
   *
   * @param change what a unit of the parameter does to the chain
   * @param parameter its value, which gives a scale to the steps of a difference
   */
  Map<Query, List<Estimate>> derivatives(ChainDerivative change, double parameter);
}
