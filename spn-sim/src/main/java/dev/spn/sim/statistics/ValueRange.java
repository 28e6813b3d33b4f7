package dev.spn.sim.statistics;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Net;
import dev.spn.api.net.Variable;
import dev.spn.sim.measure.EstimationProblem;
import java.util.OptionalInt;

/**
 * Bounds that a quantity can never leave, to which its intervals are cut. Either may be infinite.
 */
public record ValueRange(double min, double max) {
  public static final ValueRange PROBABILITY = new ValueRange(0, 1);
  public static final ValueRange NOT_NEGATIVE = new ValueRange(0, Double.POSITIVE_INFINITY);

  /**
   * The range of a problem's output. For a reward, it follows from the places' capacities alone.
   */
  public static ValueRange of(EstimationProblem problem, Net net) {
    return switch (problem.output()) {
      case REWARD -> ofReward(problem.query().reward(), net);
      case CONDITION -> PROBABILITY;
      case FIRINGS -> NOT_NEGATIVE;
    };
  }

  private static ValueRange ofReward(Expression reward, Net net) {
    Estimate all =
        reward.estimate(
            leaf -> {
              if (leaf instanceof Variable) {
                return Estimate.within(0, Double.POSITIVE_INFINITY, Accuracy.BOUNDED);
              }
              OptionalInt capacity =
                  leaf instanceof Expression.Tokens tokens
                      ? net.places().get(tokens.place()).capacityTokens()
                      : OptionalInt.empty();
              return new Estimate(
                  0,
                  0,
                  capacity.isPresent() ? capacity.getAsInt() : Double.POSITIVE_INFINITY,
                  Accuracy.BOUNDED);
            });
    return new ValueRange(all.lower(), all.upper());
  }

  /** The range of the quantity's integral over a positive time. */
  public ValueRange scaledBy(double time) {
    return new ValueRange(min * time, max * time);
  }

  /** The confidence interval that reaches so far below and above a value, cut to this range. */
  public Estimate interval(double value, double below, double above) {
    double inside = Math.max(min, Math.min(max, value));
    return new Estimate(
        inside, Math.max(min, inside - below), Math.min(max, inside + above), Accuracy.CONFIDENCE);
  }
}
