package dev.spn.solvers.markov.transients;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.result.AnalysisException;
import java.util.Arrays;
import java.util.stream.Stream;

/** The solution of a {@link TransientProblem}, which a method fills in. */
public final class TransientSolution {
  private final Estimate[][] means;
  private final Accuracy accuracy;
  private double[] distribution = new double[0];
  private double relativeError;
  private double absoluteError;

  /** An empty solution, whose bounds will have this accuracy. */
  public TransientSolution(TransientProblem problem, Accuracy accuracy) {
    this.accuracy = accuracy;
    means = new Estimate[problem.rewards().size()][];
    Arrays.setAll(means, reward -> new Estimate[problem.rewards().get(reward).times().length]);
  }

  /** Sets the result for a reward at one of its times. Both are given by their indices. */
  public void set(int reward, int point, double value, double error) {
    if (!Double.isFinite(value + error)) {
      throw new AnalysisException(
          AnalysisException.Reason.METHOD_FAILED,
          "the answer is beyond the range of floating-point numbers",
          "use other units for the time or the reward");
    }
    means[reward][point] = Estimate.within(value, error, accuracy);
  }

  /** The result for a reward at one of its times. Both are given by their indices. */
  public Estimate get(int reward, int point) {
    return means[reward][point];
  }

  /** Sets the distribution, with a relative error in each state and an absolute one over all. */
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

  /** The greatest relative error of a mean that has not underflowed, or of the distribution. */
  public double worstError() {
    return Stream.of(means)
        .flatMap(Stream::of)
        .filter(mean -> mean.upper() > 1e20 * TransientProblem.UNDERFLOW)
        .mapToDouble(Estimate::relativeError)
        .reduce(relativeError + absoluteError, Math::max);
  }

  /** Whether its bounds are proved or estimated. */
  public Accuracy accuracy() {
    return accuracy;
  }
}
