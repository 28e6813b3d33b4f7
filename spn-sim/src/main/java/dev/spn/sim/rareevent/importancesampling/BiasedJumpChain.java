package dev.spn.sim.rareevent.importancesampling;

import dev.spn.api.service.FiringRule;
import dev.spn.sim.path.SamplePath;
import java.util.random.RandomGenerator;

/**
 * The biased process of a Markovian net. Without a horizon, it is the embedded jump chain, and a
 * sojourn counts with its mean length. With one, each sojourn is forced to end in time (Lewis and
 * Böhm, Nuclear Engineering and Design 77, 1984).
 */
final class BiasedJumpChain implements BiasedProcess {
  private static final int STEPS_PER_REPORT = 1 << 10;

  private final FiringRule rule;
  private final RandomGenerator random;
  private final SamplePath counter;
  private int[] marking;
  private int[] successor;
  private double elapsed;
  private double forcingProbability;
  private int unreported;

  /** The path is used only to count the firings, and to check for cancellation. */
  BiasedJumpChain(FiringRule rule, RandomGenerator random, SamplePath counter) {
    this.rule = rule;
    this.random = random;
    this.counter = counter;
    marking = counter.marking().clone();
    successor = marking.clone();
  }

  @Override
  public void begin(int[] start, BalanceHeuristic mixture) {
    System.arraycopy(start, 0, marking, 0, start.length);
    forcingProbability = 1;
    countStep();
  }

  @Override
  public int[] marking() {
    return marking;
  }

  @Override
  public boolean isRegenerationPoint() {
    return true;
  }

  @Override
  public int sojourn(PathStep step, BalanceHeuristic mixture, double left, boolean mayForce) {
    if (step.count == 0) {
      return DEAD;
    }
    if (left == Double.POSITIVE_INFINITY) {
      elapsed = 1 / step.total;
      return RACE;
    }
    if (!mayForce) {
      elapsed = random.nextExponential() / step.total;
      return elapsed < left ? RACE : HORIZON;
    }
    double probability = probabilityWithin(step.total, left);
    forcingProbability *= probability;
    if (!(forcingProbability > 0)) {
      return HORIZON;
    }
    double biasedRate = step.total + mixture.proposals[mixture.sampledProposal].discount();
    elapsed =
        Math.min(
            left,
            -Math.log1p(-probabilityWithin(biasedRate, left) * random.nextDouble()) / biasedRate);
    for (int j = 1; j < mixture.likelihoodRatios.length; j++) {
      double discount = mixture.proposals[j].discount();
      if (discount > 0) {
        mixture.likelihoodRatios[j] *=
            (1 + discount / step.total)
                * Math.exp(-discount * elapsed)
                * (probability / probabilityWithin(step.total + discount, left));
      }
    }
    return RACE;
  }

  private static double probabilityWithin(double rate, double time) {
    return -Math.expm1(-rate * time);
  }

  @Override
  public double elapsed() {
    return elapsed;
  }

  @Override
  public double forcingProbability() {
    return forcingProbability;
  }

  @Override
  public void fire(int transition) {
    rule.fire(transition, marking, successor);
    int[] free = marking;
    marking = successor;
    successor = free;
    countStep();
  }

  @Override
  public void finish() {
    counter.addExternalFirings(unreported);
    unreported = 0;
  }

  private void countStep() {
    if (++unreported == STEPS_PER_REPORT) {
      finish();
    }
  }
}
