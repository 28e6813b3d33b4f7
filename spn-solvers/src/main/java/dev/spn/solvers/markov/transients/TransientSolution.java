package dev.spn.solvers.markov.transients;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.result.AnalysisException;
import java.util.Arrays;

/** The solution of an {@link TransientProblem}, which a method fills in. */
public final class TransientSolution {
  private final Estimate[][] means;
  private final Accuracy accuracy;
  private double[] distribution = new double[0];
  private double relativeError;
  private double absoluteError;

  /** An empty one, whose bounds make this claim. */
  public TransientSolution(TransientProblem problem, Accuracy accuracy) {
    this.accuracy = accuracy;
    means = new Estimate[problem.courses().size()][];
    Arrays.setAll(means, course -> new Estimate[problem.courses().get(course).times().length]);
  }

  /** Sets the answer of a course at one of its times. */
  public void set(int course, int time, double value, double error) {
    if (!Double.isFinite(value + error)) {
      throw new AnalysisException(
          AnalysisException.Reason.METHOD_FAILED,
          "the answer is beyond the range of floating-point numbers",
          "use other units for the time or the reward");
    }
    means[course][time] = Estimate.within(value, error, accuracy);
  }

  /** The answer of a course at one of its times. */
  public Estimate get(int course, int time) {
    return means[course][time];
  }

  /** Sets the distribution. Its error is the relative one in each state, and the other in all. */
  public void setDistribution(double[] probabilities, double relative, double absolute) {
    distribution = probabilities;
    relativeError = relative;
    absoluteError = absolute;
  }

  /** The distribution, if it was wanted. */
  public double[] distribution() {
    return distribution;
  }

  /** The relative part of its error. */
  public double relativeError() {
    return relativeError;
  }

  /** The absolute part of its error. */
  public double absoluteError() {
    return absoluteError;
  }

  /** What its bounds claim. */
  public Accuracy accuracy() {
    return accuracy;
  }
}
