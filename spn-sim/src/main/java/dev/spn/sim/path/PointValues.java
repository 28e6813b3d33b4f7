package dev.spn.sim.path;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Variable;

/**
 * Reads a function at exactly the time that a path has reached. Where a function of the time jumps,
 * the path itself already holds the value just after the jump.
 */
public final class PointValues {
  private PointValues() {}

  /** The function's value on a path that is at this time. */
  public static double of(SamplePath path, Expression function, double time) {
    return function
        .estimate(
            leaf ->
                Estimate.exact(
                    leaf instanceof Expression.Tokens tokens
                        ? path.marking()[tokens.place()]
                        : leaf instanceof Variable variable ? path.value(variable) : time))
        .value();
  }
}
