package dev.spn.sim.firing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spn.sim.random.GeneratorKind;
import dev.spn.sim.random.RandomStream;
import java.util.Map;

/**
 * Gillespie's direct method on the {@link ReferenceRule}. It draws the same random numbers as the
 * simulator, so the two paths must agree firing by firing, and no test needs statistics.
 */
final class ReferencePath {
  int[] marking;
  double time;
  final long[] counts;

  /** The integrals of the condition and of the reward, in the order of the net's measures. */
  final double[] integrals;

  int failures;

  private final RandomNet net;
  private final ReferenceRule rule;
  private final RandomStream random;
  private double unitDelay = Double.NaN;
  private double winnerFraction;
  private boolean wasUp;

  ReferencePath(RandomNet net, ReferenceRule rule, long seed) {
    this.net = net;
    this.rule = rule;
    marking = net.initial;
    counts = new long[net.events.size()];
    integrals = new double[net.problems.size()];
    random = stream(seed);
  }

  static RandomStream stream(long seed) {
    RandomStream stream = GeneratorKind.XOSHIRO256.newStream();
    stream.restart(seed, 0);
    return stream;
  }

  /** Times and integrals differ by the order of their additions. */
  static void assertClose(double actual, double expected) {
    assertThat(actual).isCloseTo(expected, within(1e-10 * (1 + Math.abs(expected))));
  }

  boolean isVanishing() {
    return !rule.immediates(net, marking).isEmpty();
  }

  /** The time to the next firing, in a tangible marking; infinite if that is dead. */
  double waitingTime() {
    double up = net.up.in(marking);
    if ((up != 0 && up != 1) || !(net.endsAtFailure || Double.isFinite(net.reward.in(marking)))) {
      throw new ReferenceRule.Invalid();
    }
    double total = total(rule.timed(net, marking));
    if (total > 0 && Double.isNaN(unitDelay)) {
      drawRace();
    }
    return total > 0 ? unitDelay / total : Double.POSITIVE_INFINITY;
  }

  private void drawRace() {
    unitDelay = random.nextExponential();
    winnerFraction = random.nextDouble();
  }

  /** Whether the condition is false now, and was true when time last passed. */
  boolean hasJustFailed() {
    return wasUp && net.up.in(marking) == 0;
  }

  /** Lets at most the {@link #waitingTime} pass. */
  void pass(double duration) {
    failures += hasJustFailed() ? 1 : 0;
    wasUp = net.up.in(marking) == 1;
    integrals[0] += wasUp ? duration : 0;
    if (!net.endsAtFailure) {
      integrals[1] += net.reward.in(marking) * duration;
    }
    unitDelay -= total(rule.timed(net, marking)) * duration;
    time += duration;
  }

  /** Makes the next firing, and returns its transition. */
  int step() {
    Map<Integer, Double> candidates = rule.immediates(net, marking);
    double fraction = candidates.size() > 1 ? random.nextDouble() : 0;
    if (candidates.isEmpty()) {
      pass(waitingTime());
      fraction = winnerFraction;
      drawRace();
      candidates = rule.timed(net, marking);
    }
    double pick = fraction * total(candidates);
    for (Map.Entry<Integer, Double> candidate : candidates.entrySet()) {
      pick -= candidate.getValue();
      if (pick < 0) {
        marking = rule.fire(net, candidate.getKey(), marking);
        counts[candidate.getKey()]++;
        return candidate.getKey();
      }
    }
    throw new AssertionError("nothing can fire");
  }

  private static double total(Map<Integer, Double> intensities) {
    return intensities.values().stream().mapToDouble(Double::doubleValue).sum();
  }
}
