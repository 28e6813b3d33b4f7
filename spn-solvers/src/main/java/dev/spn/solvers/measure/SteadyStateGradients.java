package dev.spn.solvers.measure;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.api.plugin.StationarySolver;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Ctmc;
import dev.spn.solvers.interval.Intervals;
import dev.spn.solvers.markov.adjoint.Gradient;
import dev.spn.solvers.markov.matrix.Refinement;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.passage.MeanTimeToAbsorption;
import dev.spn.solvers.markov.steadystate.LimitingAdjoint;
import dev.spn.solvers.markov.steadystate.LimitingDistribution;
import dev.spn.solvers.runtime.RunCache;
import dev.spn.solvers.statespace.derivative.ChainDerivative;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The values of steady-state queries and times to failure, with their derivatives by the adjoint
 * method. Each reward takes one adjoint solution, however many parameters there are.
 */
public final class SteadyStateGradients {
  /**
   * The adjoint's residuals are rounded to the size of the reward, which no later stage can see. So
   * an elasticity below this share of the reward's spread cannot be told from 0.
   */
  private static final double NOISE = 256 * Vectors.ROUNDING;

  private final Ctmc ctmc;
  private final RunCache cache;
  private final RewardStructure rewardStructure;
  private final Map<Query, Estimate> values = new HashMap<>();
  private final Map<Query, Gradient> ofTimesToFailure = new HashMap<>();
  private final Map<Integer, Gradient> ofRewards = new ConcurrentHashMap<>();
  private final Map<Integer, Double> spreads = new ConcurrentHashMap<>();
  private final Map<Integer, Estimate> means = new HashMap<>();
  private Gradient.Weights probabilities = new Gradient.Weights(0, state -> 0, state -> 0);

  /** Solves the chains of these problems, and their adjoint equations. */
  public SteadyStateGradients(
      StationarySolver solver, Ctmc ctmc, List<ChainProblem.Stationary> problems, Context context) {
    this.ctmc = ctmc;
    cache = context.service(RunCache.class);
    double target = context.options().tolerance() / 20;
    IrreducibleChains chains = new IrreducibleChains(ctmc, context);
    for (ChainProblem problem :
        ChainProblem.select(ChainProblem.MeanTimeToFailure.class, problems)) {
      MeanTimeToAbsorption.Solution time = chains.solveTimeToFailure(problem.query(), solver);
      time.refine(target);
      values.put(problem.query(), time.value());
      ofTimesToFailure.put(problem.query(), time.gradient(target));
    }
    rewardStructure = new RewardStructure(ctmc, problems, cache);
    if (rewardStructure.count() > 0) {
      solveSteadyState(chains.solveSteadyState(solver), target, context);
    }
  }

  private void solveSteadyState(LimitingDistribution distribution, double target, Context context) {
    distribution.refine(null, target);
    Refinement.ofEveryState(distribution, target);
    MeanRewards all = new MeanRewards(distribution, rewardStructure, context);
    rewardStructure
        .queries()
        .forEach(query -> values.put(query, rewardStructure.value(query, all::of)));
    int[] rewards = rewardStructure.of(rewardStructure.queries());
    Arrays.stream(rewards).forEach(reward -> means.put(reward, all.of(reward)));
    LimitingAdjoint adjoint = new LimitingAdjoint(distribution, context);
    probabilities = adjoint.probabilities();
    context.service(Progress.class).report(() -> "solving the adjoint equations");
    context
        .service(Workers.class)
        .run(
            rewards.length,
            i -> {
              double[] reward = rewardStructure.vector(rewards[i]);
              ofRewards.put(rewards[i], adjoint.gradient(reward, target));
              double mean = all.of(rewards[i]).value();
              Arrays.setAll(reward, state -> Math.abs(reward[state] - mean));
              spreads.put(rewards[i], probabilities.sum(reward).value());
            });
  }

  /** A query's value. */
  public Estimate value(Query query) {
    return Objects.requireNonNull(values.get(query));
  }

  /** A query's derivative along a change of the chain; 0 for an infinite value, which stays so. */
  public Estimate derivative(Query query, ChainDerivative change) {
    Estimate value = value(query);
    if (Double.isInfinite(value.value())) {
      return Estimate.exact(0);
    }
    if (ofTimesToFailure.containsKey(query)) {
      return along(Objects.requireNonNull(ofTimesToFailure.get(query)), value.value(), change);
    }
    int[] rewards = rewardStructure.of(query);
    if (!rewardStructure.periods().contains(query)) {
      return Intervals.sum(
          throughRates(rewards[0], change), probabilities.sum(change.rewardDerivatives(query)));
    }
    int failures = rewards[rewards.length - 1];
    Estimate ofFrequency =
        Intervals.sum(
            throughRates(failures, change),
            probabilities.sum(
                UpStates.of(ctmc, query, cache).failures(change::forEachRateDerivative)));
    Estimate ofTime = rewards.length == 1 ? Estimate.exact(0) : throughRates(rewards[0], change);
    return Intervals.ratio(
        Intervals.difference(ofTime, Intervals.product(value, ofFrequency)),
        Objects.requireNonNull(means.get(failures)));
  }

  private Estimate throughRates(int reward, ChainDerivative change) {
    return along(
        Objects.requireNonNull(ofRewards.get(reward)),
        Objects.requireNonNull(spreads.get(reward)),
        change);
  }

  private static Estimate along(Gradient gradient, double spread, ChainDerivative change) {
    Estimate slope = gradient.along(change);
    double noise = slope.error() == 0 ? 0 : NOISE * spread * change.maxLogDerivative();
    return Estimate.within(slope.value(), slope.error() + noise, slope.accuracy());
  }
}
