package dev.spn.sim.rareevent.importancesampling;

import dev.spn.api.service.DelayLaw;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * The likelihoods of one path under several proposals, of which the first is the true law. Each
 * proposal draws one path, and whatever a path meets is weighted by p / (p + q₁ + q₂ + ...) of the
 * way there: the balance heuristic (Veach and Guibas, SIGGRAPH 1995). No weight exceeds 1, and a
 * way is found if any one proposal finds it.
 */
final class BalanceHeuristic {
  /** From {@link #choose}: the path is cut off. */
  static final int CUT_OFF = -1;

  /** A path with higher odds has no weight left, and they would soon overflow. */
  private static final double MOST_ODDS = 1e300;

  private static final int LONG_PATH = 1 << 10;
  private static final double SURVIVAL = 0.25;

  /** For each proposal, its rates at this step with that of cutting off, and their sum. */
  final double[][] rates;

  final double[] totals;

  /** For each proposal, the path's likelihood under it over its true one. */
  final double[] odds;

  final Proposal[] proposals;

  /** Whether any of them biases the general delays. */
  final boolean drawsTails;

  /** The proposal that draws this path. */
  int driver;

  private int delays;

  BalanceHeuristic(List<Proposal> biased, int transitions) {
    Proposal unbiased = PathStep::leaveUnbiased;
    proposals = Stream.concat(Stream.of(unbiased), biased.stream()).toArray(Proposal[]::new);
    drawsTails = biased.stream().anyMatch(Proposal::drawsTails);
    rates = new double[proposals.length][transitions + 1];
    totals = new double[proposals.length];
    odds = new double[proposals.length];
  }

  void begin(int drawnBy, double horizon) {
    driver = drawnBy;
    delays = 0;
    Arrays.fill(odds, 1);
    for (Proposal proposal : proposals) {
      proposal.begin(horizon);
    }
  }

  double weight() {
    return 1 / PathStep.sum(odds, odds.length);
  }

  boolean hasWeight() {
    return PathStep.sum(odds, odds.length) < MOST_ODDS;
  }

  /** Asks each proposal that could have drawn the path so far for its rates. */
  void bias(PathStep step) {
    for (int j = 0; j < proposals.length; j++) {
      if (isAlive(j)) {
        proposals[j].bias(step, rates[j]);
        totals[j] = PathStep.sum(rates[j], step.count + 1);
      }
    }
  }

  boolean isAlive(int proposal) {
    return odds[proposal] > 0 || proposal == driver;
  }

  /** Draws the index of an enabled transition by the driver's rates, or {@link #CUT_OFF}. */
  int choose(PathStep step, RandomGenerator random) {
    double[] own = rates[driver];
    double left = random.nextDouble() * totals[driver];
    int chosen = step.count;
    for (int i = 0; i <= step.count && left >= 0; i++) {
      chosen = own[i] > 0 ? i : chosen;
      left -= own[i];
    }
    if (chosen == step.count) {
      return CUT_OFF;
    }
    double inverseChance = totals[0] / rates[0][chosen];
    for (int j = 1; j < odds.length; j++) {
      if (odds[j] > 0) {
        odds[j] *= rates[j][chosen] > 0 ? rates[j][chosen] / totals[j] * inverseChance : 0;
      }
    }
    return chosen;
  }

  /** Draws a continuous delay as the driver does. A draw that fails takes the path's weight. */
  double drawDelay(DelayLaw law, DoubleSupplier unbiased, RandomGenerator random) {
    if (law.cdf().isEmpty()) {
      return unbiased.getAsDouble();
    }
    double chance = TailSampling.chance(delays++);
    double delay =
        proposals[driver].drawsTails() && random.nextDouble() < chance
            ? TailSampling.draw(law, random)
            : unbiased.getAsDouble();
    if (Double.isNaN(delay)) {
      odds[driver] = Double.POSITIVE_INFINITY;
      return unbiased.getAsDouble();
    }
    scaleTailOdds(1 - chance + chance * TailSampling.density(law, delay));
    return delay;
  }

  /**
   * Russian roulette, each time that a path's length doubles. A delay from a tail may outlast any
   * number of fast firings.
   */
  boolean survives(int steps, RandomGenerator random) {
    if (!drawsTails || steps < LONG_PATH || Integer.bitCount(steps) > 1) {
      return true;
    }
    scaleTailOdds(SURVIVAL);
    return !proposals[driver].drawsTails() || random.nextDouble() < SURVIVAL;
  }

  private void scaleTailOdds(double factor) {
    for (int j = 1; j < odds.length; j++) {
      odds[j] *= proposals[j].drawsTails() ? factor : 1;
    }
  }

  void taken(PathStep step, int index) {
    for (int j = 1; j < proposals.length; j++) {
      if (isAlive(j)) {
        proposals[j].taken(step, index);
      }
    }
  }
}
