package dev.spn.sim.rareevent.importancesampling;

import dev.spn.api.service.DelayLaw;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * The balance heuristic of multiple importance sampling (Veach and Guibas, SIGGRAPH 1995). It
 * follows the likelihood of one path under a mixture of proposals q₁, q₂, ..., and under the true
 * law p, which is proposal 0. Each proposal draws one path, and whatever a path meets is weighted
 * by p / (p + q₁ + q₂ + ...) of the path so far. No weight exceeds 1, and a way to the event is
 * found if any one proposal finds it. A step costs proposals × enabled transitions.
 */
final class BalanceHeuristic {
  /** From {@link #choose}: the path is cut off, which ends it without a further contribution. */
  static final int CUT_OFF = -1;

  /** A path with a higher ratio has a negligible weight, and the ratio would soon overflow. */
  private static final double MAX_LIKELIHOOD_RATIO = 1e300;

  private static final int LONG_PATH = 1 << 10;
  private static final double SURVIVAL_PROBABILITY = 0.25;

  /** For each proposal, its rates at this step with that of cutting off, and their sum. */
  final double[][] rates;

  final double[] totals;

  /** For each proposal, the path's likelihood under it divided by its true likelihood. */
  final double[] likelihoodRatios;

  final Proposal[] proposals;

  /** Whether any of them biases the general delays. */
  final boolean drawsTails;

  /** The proposal that draws this path. */
  int sampledProposal;

  private int delays;

  BalanceHeuristic(List<Proposal> biased, int transitions) {
    Proposal unbiased = PathStep::leaveUnbiased;
    proposals = Stream.concat(Stream.of(unbiased), biased.stream()).toArray(Proposal[]::new);
    drawsTails = biased.stream().anyMatch(Proposal::drawsTails);
    rates = new double[proposals.length][transitions + 1];
    totals = new double[proposals.length];
    likelihoodRatios = new double[proposals.length];
  }

  void begin(int drawnBy, double horizon) {
    sampledProposal = drawnBy;
    delays = 0;
    Arrays.fill(likelihoodRatios, 1);
    for (Proposal proposal : proposals) {
      proposal.begin(horizon);
    }
  }

  double weight() {
    return 1 / PathStep.sum(likelihoodRatios, likelihoodRatios.length);
  }

  boolean hasWeight() {
    return PathStep.sum(likelihoodRatios, likelihoodRatios.length) < MAX_LIKELIHOOD_RATIO;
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
    return likelihoodRatios[proposal] > 0 || proposal == sampledProposal;
  }

  /** Draws the index of an enabled transition, or {@link #CUT_OFF}, and updates the ratios. */
  int choose(PathStep step, RandomGenerator random) {
    double[] own = rates[sampledProposal];
    double left = random.nextDouble() * totals[sampledProposal];
    int chosen = step.count;
    for (int i = 0; i <= step.count && left >= 0; i++) {
      chosen = own[i] > 0 ? i : chosen;
      left -= own[i];
    }
    if (chosen == step.count) {
      return CUT_OFF;
    }
    double inverseProbability = totals[0] / rates[0][chosen];
    for (int j = 1; j < likelihoodRatios.length; j++) {
      if (likelihoodRatios[j] > 0) {
        likelihoodRatios[j] *=
            rates[j][chosen] > 0 ? rates[j][chosen] / totals[j] * inverseProbability : 0;
      }
    }
    return chosen;
  }

  /**
   * Draws a general delay under the sampled proposal. If that fails, the path's weight becomes 0.
   */
  double drawDelay(DelayLaw law, DoubleSupplier unbiased, RandomGenerator random) {
    if (law.cdf().isEmpty()) {
      return unbiased.getAsDouble();
    }
    double probability = TailSampling.probabilityOfDraw(delays++);
    double delay =
        proposals[sampledProposal].drawsTails() && random.nextDouble() < probability
            ? TailSampling.draw(law, random)
            : unbiased.getAsDouble();
    if (Double.isNaN(delay)) {
      likelihoodRatios[sampledProposal] = Double.POSITIVE_INFINITY;
      return unbiased.getAsDouble();
    }
    scaleTailRatios(1 - probability + probability * TailSampling.density(law, delay));
    return delay;
  }

  /**
   * Russian roulette each time that a path's length doubles, since a delay from a far tail may
   * outlast any number of fast firings.
   */
  boolean survives(int steps, RandomGenerator random) {
    if (!drawsTails || steps < LONG_PATH || Integer.bitCount(steps) > 1) {
      return true;
    }
    scaleTailRatios(SURVIVAL_PROBABILITY);
    return !proposals[sampledProposal].drawsTails() || random.nextDouble() < SURVIVAL_PROBABILITY;
  }

  private void scaleTailRatios(double factor) {
    for (int j = 1; j < likelihoodRatios.length; j++) {
      likelihoodRatios[j] *= proposals[j].drawsTails() ? factor : 1;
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
