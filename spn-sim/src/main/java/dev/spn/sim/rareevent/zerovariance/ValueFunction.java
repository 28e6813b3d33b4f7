package dev.spn.sim.rareevent.zerovariance;

import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.rareevent.regenerative.RareEvent;
import java.util.Arrays;

/**
 * For each state of a truncated chain, the expected contribution to a query's sums until the cycle
 * ends. The sums are the cycle's length, its reward and its hits. Each is scaled to about 1 for a
 * whole cycle, so that the bias serves them all.
 */
final class ValueFunction {
  /** Unbiased paths estimate a cycle's length well, so it needs only a small part of the bias. */
  private static final double TIME_WEIGHT = 0.1;

  /** The inverse of a smaller sum would overflow. */
  private static final double MIN_SUM = 1e-290;

  final double discount;
  final FundamentalMatrix matrix;

  /** The mean visits of one cycle to each state. */
  final double[] visits;

  /** The expected hits of one cycle, discounted. */
  final double frequency;

  /** The expected contribution of one visit to each state. */
  final double[] gains;

  /** The expected contribution of the rest of the cycle, from each state. */
  final double[] values;

  private final TruncatedChain chain;
  private final double timeWeight;
  private final double rewardWeight;
  private final double onsetWeight;

  /**
   * Solves for the values. A positive discount rate stands for a mission, where only early hits
   * count.
   */
  ValueFunction(TruncatedChain chain, double discount, Runnable cancellationCheck) {
    this.chain = chain;
    this.discount = discount;
    matrix = new FundamentalMatrix(new JumpMatrix(chain, discount), cancellationCheck);
    visits = matrix.visits(1);
    EstimationProblem problem = chain.pilotRun.event.problem;
    frequency = dot(visits, gains(0, 0, 1));
    timeWeight = discount > 0 ? 0 : TIME_WEIGHT * inverse(dot(visits, gains(1, 0, 0)));
    rewardWeight = isRewardRare(problem) ? inverse(dot(visits, gains(0, 1, 0))) : 0;
    onsetWeight = problem.observesFailures() ? Math.max(1, inverse(frequency)) : 0;
    gains = gains(timeWeight, rewardWeight, onsetWeight);
    // Every path makes the first sojourn, so that needs no bias.
    gains[0] = gain(0, 0, rewardWeight, onsetWeight);
    values = matrix.totals(gains);
  }

  /** Whether the estimate rests on what is earned during the event, and not on its onset alone. */
  private static boolean isRewardRare(EstimationProblem problem) {
    return problem.match(RareEvent::hasRareNumerator, mean -> !mean.endsAtFailure(), mttf -> false);
  }

  /** The discounted probability of a hit, summed over the starting states. Only for a mission. */
  double hitProbability() {
    return Arrays.stream(values, 0, chain.roots).sum() / onsetWeight;
  }

  /**
   * A state's rates under Doob's transform, each in proportion to the value of its edge, and then
   * the rate of cutting the path off. Empty for a state of no value.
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
              : target == TruncatedChain.REGENERATION ? 0 : (1 - JumpMatrix.LOST) * value;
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
    return chain.pilotRun.event.counted.isEmpty() ? onset : onset + reward;
  }

  private static double inverse(double sum) {
    return sum > MIN_SUM ? 1 / sum : 0;
  }

  private static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }
}
