package dev.spn.sim.rareevent.importancesampling;

import dev.spn.sim.firing.TransitionRule;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.rareevent.regenerative.TangiblePath;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.random.RandomGenerator;

/**
 * The biased process of a net with general delays. Their clocks run on an ordinary sample path. The
 * exponential transitions race here, at their biased rates, and the path's own race is ignored.
 */
final class BiasedGeneralProcess implements BiasedProcess {
  /** A sojourn in which the bias suppresses more firings than this has a negligible weight. */
  private static final double MAX_SUPPRESSED_FIRINGS = 50;

  private final SamplePath path;
  private final TransitionRule[] rules;
  private final RandomGenerator random;
  private final long seed;
  private final DoubleDoubleTime start = new DoubleDoubleTime();
  private final DoubleDoubleTime end = new DoubleDoubleTime();
  private double elapsed;

  BiasedGeneralProcess(SamplePath path, TransitionRule[] rules, RandomGenerator random, long seed) {
    this.path = path;
    this.rules = rules;
    this.random = random;
    this.seed = seed;
  }

  @Override
  public void begin(int[] marking, BalanceHeuristic mixture) {
    TangiblePath.restart(path, seed, random.nextLong(), marking);
    if (mixture.drawsTails) {
      path.biasDelays((law, unbiased) -> mixture.drawDelay(law, unbiased, random));
    }
    path.examine();
  }

  @Override
  public int[] marking() {
    return path.marking();
  }

  @Override
  public boolean isRegenerationPoint() {
    return path.isRegenerationPoint();
  }

  @Override
  public int sojourn(PathStep step, BalanceHeuristic mixture, double left, boolean mayForce) {
    for (int j = 0; j < mixture.likelihoodRatios.length; j++) {
      if (mixture.isAlive(j)) {
        leaveOutClocks(step, mixture, j);
      }
    }
    double wait = random.nextExponential() / mixture.totals[mixture.sampledProposal];
    int outcome = advance(wait < left ? wait : left);
    if (outcome == HORIZON && wait < left) {
      outcome = RACE;
    }
    for (int j = 1; j < mixture.likelihoodRatios.length; j++) {
      if (mixture.likelihoodRatios[j] > 0 && outcome != DEAD) {
        double excess = mixture.totals[j] - mixture.totals[0];
        double logRatio = outcome == RACE ? Math.log(mixture.totals[j] / mixture.totals[0]) : 0;
        mixture.likelihoodRatios[j] *= Math.exp(logRatio - excess * elapsed);
      }
    }
    return outcome;
  }

  /**
   * Sets the rates of the general delays to 0, since their clocks decide them. The rate of cutting
   * off may only stand in for exponential firings that the proposal suppresses.
   */
  private void leaveOutClocks(PathStep step, BalanceHeuristic mixture, int proposal) {
    double[] rates = mixture.rates[proposal];
    double suppressed = 0;
    double totalRate = 0;
    for (int i = 0; i < step.count; i++) {
      if (rules[step.transitions[i]].kind == TransitionRule.Kind.RACING) {
        suppressed += Math.max(0, step.rates[i] - rates[i]);
        totalRate += rates[i];
      } else {
        rates[i] = 0;
        totalRate += step.rates[i];
      }
    }
    rates[step.count] =
        Math.max(
            Math.min(rates[step.count], suppressed),
            suppressed / MAX_SUPPRESSED_FIRINGS - totalRate);
    mixture.totals[proposal] = PathStep.sum(rates, step.count + 1);
  }

  private int advance(double time) {
    start.set(path.now());
    end.set(start);
    end.add(time, 0);
    int next = SamplePath.IDLE;
    while (next == SamplePath.IDLE
        || (next >= 0 && rules[next].kind == TransitionRule.Kind.RACING)) {
      next = path.next(end);
    }
    elapsed = next == SamplePath.HORIZON ? time : path.now().since(start);
    return next >= 0 ? next : next == SamplePath.HORIZON ? HORIZON : DEAD;
  }

  @Override
  public double elapsed() {
    return elapsed;
  }

  @Override
  public double forcingProbability() {
    return 1;
  }

  @Override
  public void fire(int transition) {
    path.fire(transition);
    path.examine();
  }
}
