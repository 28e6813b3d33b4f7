package dev.spn.solvers.measure;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Ctmc;
import dev.spn.solvers.interval.Intervals;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.passage.MeanTimeToAbsorption;
import dev.spn.solvers.markov.poisson.Gradient;
import dev.spn.solvers.markov.steadystate.LimitingAdjoint;
import dev.spn.solvers.markov.steadystate.LimitingDistribution;
import dev.spn.solvers.runtime.RunCache;
import dev.spn.solvers.solver.SteadyStateSolver;
import dev.spn.solvers.statespace.derivative.ChainDerivative;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The values of long-run queries and times to failure, with their derivatives by any parameter.
 * Each reward takes one adjoint solution, however many parameters there are.
 */
public final class SteadyStateGradients {
  /**
   * The adjoint's residuals are rounded to the size of the reward, which no later stage can see. So
   * an elasticity below this share of the reward's spread cannot be told from 0.
   */
  private static final double NOISE = 256 * Vectors.ROUNDING;

  private final Ctmc ctmc;
  private final RunCache memo;
  private final RewardStructure earnings;
  private final Map<Query, Estimate> values = new HashMap<>();
  private final Map<Query, Gradient> ofLifetimes = new HashMap<>();
  private final Map<Integer, Gradient> ofRewards = new ConcurrentHashMap<>();
  private final Map<Integer, Double> spreads = new ConcurrentHashMap<>();
  private final Map<Integer, Estimate> means = new HashMap<>();
  private Gradient.Weights probabilities = new Gradient.Weights(0, state -> 0, state -> 0);

  /** Solves the chain and its adjoints. */
  public SteadyStateGradients(
      SteadyStateSolver solver, Ctmc ctmc, List<Query> queries, Context context) {
    this.ctmc = ctmc;
    memo = context.service(RunCache.class);
    double aim = context.options().tolerance() / 20;
    List<Query> ofLongRun = new ArrayList<>();
    for (Query query : queries) {
      if (query.kind() == Query.Kind.MTTF) {
        MeanTimeToAbsorption.Solved lifetime =
            MeanTimeToAbsorption.of(ctmc, query, memo)
                .solve(chain -> solver.stationary(chain, context), context);
        lifetime.refine(aim);
        values.put(query, lifetime.value());
        ofLifetimes.put(query, lifetime.gradient(aim));
      } else {
        ofLongRun.add(query);
      }
    }
    earnings = new RewardStructure(ctmc, ofLongRun, memo);
    if (!ofLongRun.isEmpty()) {
      solveLongRun(solver.distribution(ctmc, context), ofLongRun, aim, context);
    }
  }

  private void solveLongRun(
      LimitingDistribution distribution, List<Query> queries, double aim, Context context) {
    distribution.refine(null, aim);
    distribution.refineEveryState(aim);
    MeanRewards all = new MeanRewards(distribution, earnings, context);
    queries.forEach(query -> values.put(query, earnings.value(query, all::of)));
    int[] rewards =
        queries.stream()
            .flatMapToInt(query -> Arrays.stream(earnings.of(query)))
            .distinct()
            .toArray();
    Arrays.stream(rewards).forEach(reward -> means.put(reward, all.of(reward)));
    LimitingAdjoint adjoint = new LimitingAdjoint(distribution, context);
    probabilities = adjoint.probabilities();
    context.service(Progress.class).report(() -> "solving the adjoint equations");
    context
        .service(Workers.class)
        .run(
            rewards.length,
            i -> {
              double[] reward = earnings.vector(rewards[i]);
              ofRewards.put(rewards[i], adjoint.gradient(reward, aim));
              double mean = all.of(rewards[i]).value();
              Arrays.setAll(reward, state -> Math.abs(reward[state] - mean));
              spreads.put(rewards[i], probabilities.sum(reward).value());
            });
  }

  /** A query's value. */
  public Estimate value(Query query) {
    return Objects.requireNonNull(values.get(query));
  }

  /** A query's derivative; one that is infinite stays so. */
  public Estimate derivative(Query query, ChainDerivative tangent) {
    Estimate value = value(query);
    if (Double.isInfinite(value.value())) {
      return Estimate.exact(0);
    }
    if (query.kind() == Query.Kind.MTTF) {
      return along(Objects.requireNonNull(ofLifetimes.get(query)), value.value(), tangent);
    }
    int[] rewards = earnings.of(query);
    if (!query.kind().watchesFailures()) {
      return Intervals.sum(
          throughRates(rewards[0], tangent), probabilities.sum(tangent.rewardSlopes(query)));
    }
    int failures = rewards[rewards.length - 1];
    Estimate ofFrequency =
        Intervals.sum(
            throughRates(failures, tangent),
            probabilities.sum(UpStates.of(ctmc, query, memo).failures(tangent::forEachSlope)));
    Estimate ofTime = rewards.length == 1 ? Estimate.exact(0) : throughRates(rewards[0], tangent);
    return Intervals.ratio(
        Intervals.difference(ofTime, Intervals.product(value, ofFrequency)),
        Objects.requireNonNull(means.get(failures)));
  }

  private Estimate throughRates(int reward, ChainDerivative tangent) {
    return along(
        Objects.requireNonNull(ofRewards.get(reward)),
        Objects.requireNonNull(spreads.get(reward)),
        tangent);
  }

  private static Estimate along(Gradient gradient, double spread, ChainDerivative tangent) {
    Estimate slope = gradient.along(tangent);
    double noise = slope.error() == 0 ? 0 : NOISE * spread * tangent.steepest();
    return Estimate.within(slope.value(), slope.error() + noise, slope.accuracy());
  }
}
