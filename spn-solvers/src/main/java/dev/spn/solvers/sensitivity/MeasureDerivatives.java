package dev.spn.solvers.sensitivity;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Parameter;
import dev.spn.solvers.statespace.derivative.ChainDerivative;
import java.util.List;
import java.util.Map;

/** The values of some measures, and their derivatives by one parameter after another. */
interface MeasureDerivatives {
  /** A measure's value at each of its times, or its only one. */
  List<Estimate> values(Measure measure);

  /**
   * The derivative of each of those values; NaN where there is none.
   *
   * @param change what the parameter does to the chain
   */
  Map<Measure, List<Estimate>> by(Parameter parameter, ChainDerivative change);
}
