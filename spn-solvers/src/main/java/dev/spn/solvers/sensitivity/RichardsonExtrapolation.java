package dev.spn.solvers.sensitivity;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import java.util.List;

/**
 * A derivative from central differences over one, two and four steps, extrapolated twice. The last
 * correction estimates the error of the truncation, and the errors of the values add to it.
 */
final class RichardsonExtrapolation {
  /** The multiples of the step at which the function is needed, in the order that it is given. */
  static final List<Integer> MULTIPLES = List.of(1, -1, 2, -2, 4, -4);

  /** The largest relative change of a rate in the shortest step. */
  private static final double STEP = 1e-3;

  private RichardsonExtrapolation() {}

  /**
   * The shortest step in a parameter.
   *
   * @param steepest the largest relative change of a rate for a unit of the parameter; 0 if only
   *     rewards move, in which the result is linear
   */
  static double step(double steepest, double parameter) {
    return steepest > 0 ? STEP / steepest : parameter == 0 ? 1 : Math.abs(parameter);
  }

  /** The derivative, from the function's value at each of the {@link #MULTIPLES} of a step. */
  static Estimate derivative(List<Estimate> values, double step) {
    double[] slopes = new double[3];
    double noise = 0;
    for (int i = 0; i < slopes.length; i++) {
      double width = Math.scalb(step, i + 1);
      slopes[i] = (values.get(2 * i).value() - values.get(2 * i + 1).value()) / width;
      noise += (values.get(2 * i).error() + values.get(2 * i + 1).error()) / width;
    }
    double fine = slopes[0] + (slopes[0] - slopes[1]) / 3;
    double rough = slopes[1] + (slopes[1] - slopes[2]) / 3;
    double correction = (fine - rough) / 15;
    return Estimate.within(
        fine + correction, 2 * Math.abs(correction) + 1.5 * noise, Accuracy.ESTIMATED);
  }
}
