package dev.spn.solvers.markov.distribution;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.Vectors;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The reward that a chain earns until it is absorbed. With rates of reward that are never negative,
 * it is the time to absorption of the chain whose rates are divided by them, and in which a state
 * that earns nothing takes no time (Beaudry, IEEE Transactions on Computers 27, 1978).
 */
public final class RewardUntilAbsorption implements RandomVariable {
  private final Generator chain;
  private final StateVector initial;
  private final double[] rewards;
  private final ChainMethods methods;
  private @Nullable RandomVariable distribution;

  /** For a chain whose state 0 absorbs and earns nothing. All other states can be reached. */
  public RewardUntilAbsorption(
      Generator chain, StateVector initial, double[] rewards, ChainMethods methods) {
    this.chain = chain;
    this.initial = initial;
    this.rewards = rewards;
    this.methods = methods;
  }

  @Override
  public Estimate mean() {
    return new AbsorptionMoments(chain, initial, rewards, methods).mean();
  }

  @Override
  public Estimate variance() {
    return new AbsorptionMoments(chain, initial, rewards, methods).variance();
  }

  private RandomVariable distribution() {
    if (distribution == null) {
      boolean isNegative = Vectors.least(rewards) < 0;
      if (isNegative && Vectors.most(rewards) > 0) {
        throw new AnalysisException(
            AnalysisException.Reason.TOO_LARGE,
            "the distribution of a total up to a failure is exact only for a function that keeps"
                + " its sign",
            "simulate it");
      }
      distribution = isNegative ? new NegatedVariable(timeChanged()) : timeChanged();
    }
    return distribution;
  }

  private PhaseType timeChanged() {
    StateElimination graph = new StateElimination();
    for (int state = 0; state < rewards.length; state++) {
      graph.addState(state == 0 || rewards[state] != 0);
    }
    int source = graph.addState(true);
    for (int state = 0; state < rewards.length; state++) {
      graph.addJump(source, state, initial.values()[state]);
    }
    chain.forEachRate(
        (from, to, rate) ->
            graph.addJump(from, to, rewards[from] == 0 ? rate : rate / Math.abs(rewards[from])));
    graph.eliminate(0, methods.context().service(Cancellation.class));
    return PhaseType.ofExit(
        graph.chain(), graph.entry(source, initial), state -> state != 0, methods);
  }

  @Override
  public List<Estimate> below(double[] levels, boolean inclusive) {
    return distribution().below(levels, inclusive);
  }

  @Override
  public List<Estimate> above(double[] levels, boolean inclusive) {
    return distribution().above(levels, inclusive);
  }

  @Override
  public List<Estimate> quantiles(double[] probabilities, boolean fromAbove) {
    return distribution().quantiles(probabilities, fromAbove);
  }

  @Override
  public double nearestAtom(double level) {
    return 0;
  }
}
