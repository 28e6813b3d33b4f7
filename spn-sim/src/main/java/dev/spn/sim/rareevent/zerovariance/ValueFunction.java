package dev.spn.sim.rareevent.zerovariance;

import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.rareevent.regenerative.RareEvent;
import java.util.Arrays;

/**
 * What a path from each state of a partial chain will add to a query's sums before its cycle ends.
 * The sums are the cycle's length, its reward and how often the event begins; each is scaled to
 * about 1 for a whole cycle, so that the likeliest ways to any of them are found.
 */
final class ValueFunction {
  /** Plain paths see most of a cycle's length, so that needs few of the biased ones. */
  private static final double TIME_WEIGHT = 0.1;

  /** The inverse of a smaller sum would overflow. */
  private static final double LEAST_SUM = 1e-290;

  final double discount;
  final FundamentalMatrix matrix;

  /** The mean visits of one cycle to each state. */
  final double[] visits;

  /** How often the event begins in one cycle, discounted. */
  final double frequency;

  /** The mean gain of one visit to each state, and of all the path from there. */
  final double[] gains;

  final double[] values;

  private final TruncatedChain chain;
  private final double timeWeight;
  private final double rewardWeight;
  private final double onsetWeight;

  /** With a positive discount rate, it is for a mission, to which only early hits count. */
  ValueFunction(TruncatedChain chain, double discount, Runnable cancellationCheck) {
    this.chain = chain;
    this.discount = discount;
    matrix = new FundamentalMatrix(new JumpMatrix(chain, discount), cancellationCheck);
    visits = matrix.visits(1);
    EstimationProblem problem = chain.survey.target.problem;
    frequency = dot(visits, gains(0, 0, 1));
    timeWeight = discount > 0 ? 0 : TIME_WEIGHT * inverse(dot(visits, gains(1, 0, 0)));
    rewardWeight = isRewardRare(problem) ? inverse(dot(visits, gains(0, 1, 0))) : 0;
    onsetWeight = problem.observesFailures() ? Math.max(1, inverse(frequency)) : 0;
    gains = gains(timeWeight, rewardWeight, onsetWeight);
    // Every path makes the first stay, so that needs no bias.
    gains[0] = gain(0, 0, rewardWeight, onsetWeight);
    values = matrix.totals(gains);
  }

  /** Whether the estimate rests on what is earned during the event, and not on its onset alone. */
  private static boolean isRewardRare(EstimationProblem problem) {
    return problem.match(RareEvent::hasRareNumerator, mean -> !mean.endsAtFailure(), mttf -> false);
  }

  /** The chance that paths from the roots hit, discounted. Only for a mission. */
  double chance() {
    return Arrays.stream(values, 0, chain.roots).sum() / onsetWeight;
  }

  /**
   * A state's rates under Doob's transform, each in proportion to what its edge is worth, and then
   * the rate of cutting the path off. Empty for a state that is worth nothing.
   */
  double[] biasedRates(int number) {
    TruncatedChain.State state = chain.states.get(number);
    double value = values[number];
    if (!(value > 0 && value < Double.POSITIVE_INFINITY)) {
      return new double[0];
    }
    int count = state.rates.length;
    double[] biased = new double[count + 1];
    for (int edge = 0; edge < count; edge++) {
      int target = state.targets[edge];
      double after =
          target >= 0
              ? values[target]
              : target == TruncatedChain.HOME ? 0 : (1 - JumpMatrix.LOST) * value;
      biased[edge] =
          state.rates[edge] * ((edgeGain(state, edge, rewardWeight, onsetWeight) + after) / value);
    }
    biased[count] = gainRate(state, number == 0 ? 0 : timeWeight, rewardWeight) / value;
    return biased;
  }

  private double[] gains(double time, double reward, double onset) {
    double[] each = new double[visits.length];
    Arrays.setAll(each, number -> gain(number, time, reward, onset));
    return each;
  }

  private double gain(int number, double time, double reward, double onset) {
    TruncatedChain.State state = chain.states.get(number);
    double rate = gainRate(state, time, reward);
    for (int edge = 0; edge < state.rates.length; edge++) {
      rate += state.rates[edge] * edgeGain(state, edge, reward, onset);
    }
    return rate * matrix.jumps.scales[number];
  }

  private static double gainRate(TruncatedChain.State state, double time, double reward) {
    return state.isVanishing ? 0 : time + reward * Math.abs(state.deviation);
  }

  private double edgeGain(TruncatedChain.State state, int edge, double reward, double onset) {
    if (!chain.startsEvent(state, edge)) {
      return 0;
    }
    return chain.survey.target.counted.isEmpty() ? onset : onset + reward;
  }

  private static double inverse(double sum) {
    return sum > LEAST_SUM ? 1 / sum : 0;
  }

  private static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }
}
