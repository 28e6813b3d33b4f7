package dev.spn.sim.rareevent.importancesampling;

import dev.spn.api.service.FiringRule;
import dev.spn.sim.path.SamplePath;
import java.util.random.RandomGenerator;

/**
 * The process of a Markovian net. With no horizon, a stay counts with its mean length. With one, it
 * is forced to end in time (Lewis and Böhm, Nuclear Engineering and Design 77, 1984).
 */
final class BiasedJumpChain implements BiasedProcess {
  private static final int STEPS_A_BOOKING = 1 << 10;

  private final FiringRule rule;
  private final RandomGenerator random;
  private final SamplePath meter;
  private int[] marking;
  private int[] successor;
  private double elapsed;
  private double chanceInTime;
  private int unbooked;

  /** The path only keeps the count of the work. */
  BiasedJumpChain(FiringRule rule, RandomGenerator random, SamplePath meter) {
    this.rule = rule;
    this.random = random;
    this.meter = meter;
    marking = meter.marking().clone();
    successor = marking.clone();
  }

  @Override
  public void begin(int[] start, BalanceHeuristic mixture) {
    System.arraycopy(start, 0, marking, 0, start.length);
    chanceInTime = 1;
    book();
  }

  @Override
  public int[] marking() {
    return marking;
  }

  @Override
  public boolean isFresh() {
    return true;
  }

  @Override
  public int stay(PathStep step, BalanceHeuristic mixture, double left, boolean mayForce) {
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
    double chance = chanceWithin(step.total, left);
    chanceInTime *= chance;
    if (!(chanceInTime > 0)) {
      return HORIZON;
    }
    double pace = step.total + mixture.proposals[mixture.driver].discount();
    elapsed = Math.min(left, -Math.log1p(-chanceWithin(pace, left) * random.nextDouble()) / pace);
    for (int j = 1; j < mixture.odds.length; j++) {
      double discount = mixture.proposals[j].discount();
      if (discount > 0) {
        mixture.odds[j] *=
            (1 + discount / step.total)
                * Math.exp(-discount * elapsed)
                * (chance / chanceWithin(step.total + discount, left));
      }
    }
    return RACE;
  }

  private static double chanceWithin(double rate, double time) {
    return -Math.expm1(-rate * time);
  }

  @Override
  public double elapsed() {
    return elapsed;
  }

  @Override
  public double chanceInTime() {
    return chanceInTime;
  }

  @Override
  public void fire(int transition) {
    rule.fire(transition, marking, successor);
    int[] free = marking;
    marking = successor;
    successor = free;
    book();
  }

  @Override
  public void finish() {
    meter.addExternalFirings(unbooked);
    unbooked = 0;
  }

  private void book() {
    if (++unbooked == STEPS_A_BOOKING) {
      finish();
    }
  }
}
