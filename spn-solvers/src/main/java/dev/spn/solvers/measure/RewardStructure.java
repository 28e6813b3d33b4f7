package dev.spn.solvers.measure;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.statespace.Ctmc;
import dev.spn.solvers.interval.Intervals;
import dev.spn.solvers.markov.gth.GthElimination;
import dev.spn.solvers.measure.ChainProblem.MeanPeriod;
import dev.spn.solvers.measure.ChainProblem.Period;
import dev.spn.solvers.measure.ChainProblem.SteadyStateMean;
import dev.spn.solvers.runtime.RunCache;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;

/**
 * The rewards whose steady-state means answer some problems, numbered from 0. A mean has one
 * reward. Mean periods have three for each {@code up}: being up, being down, and the rate of
 * failure.
 */
final class RewardStructure {
  private static final int UP = 0;
  private static final int DOWN = 1;
  private static final int FAILURES = 2;

  private final Ctmc ctmc;
  private final List<Query> means = new ArrayList<>();
  private final List<UpStates> conditions = new ArrayList<>();
  private final List<double[]> failureRates = new ArrayList<>();
  private final Map<Query, int[]> rewardsOfQuery = new LinkedHashMap<>();
  private final Map<Query, MeanPeriod> periods = new LinkedHashMap<>();

  /** For the steady-state means and the mean periods among these problems. */
  RewardStructure(Ctmc ctmc, List<? extends ChainProblem> problems, RunCache cache) {
    this.ctmc = ctmc;
    for (SteadyStateMean problem : ChainProblem.select(SteadyStateMean.class, problems)) {
      rewardsOfQuery.put(problem.query(), new int[] {means.size()});
      means.add(problem.query());
    }
    for (MeanPeriod problem : ChainProblem.select(MeanPeriod.class, problems)) {
      UpStates up = UpStates.of(ctmc, problem.query(), cache);
      if (!conditions.contains(up)) {
        conditions.add(up);
        failureRates.add(up.failureRates());
      }
      int first = means.size() + 3 * conditions.indexOf(up);
      periods.put(problem.query(), problem);
      rewardsOfQuery.put(
          problem.query(),
          switch (problem.period()) {
            case UP -> new int[] {first + UP, first + FAILURES};
            case DOWN -> new int[] {first + DOWN, first + FAILURES};
            case BETWEEN_FAILURES -> new int[] {first + FAILURES};
          });
    }
  }

  /** The number of rewards. */
  int count() {
    return means.size() + 3 * conditions.size();
  }

  /** The queries that it answers. */
  Set<Query> queries() {
    return rewardsOfQuery.keySet();
  }

  /** Those that ask for a mean period. */
  Set<Query> periods() {
    return periods.keySet();
  }

  /**
   * The numbers of a query's rewards. For a period, the last is the rate of failure, and one before
   * it is the share of time, unless that is 1.
   */
  int[] of(Query query) {
    return Objects.requireNonNull(rewardsOfQuery.get(query));
  }

  /** The numbers of the rewards that some queries need, each once. It skips others' queries. */
  int[] of(Collection<Query> queries) {
    return queries.stream()
        .filter(rewardsOfQuery::containsKey)
        .flatMapToInt(query -> Arrays.stream(of(query)))
        .distinct()
        .toArray();
  }

  /** A reader of all the rewards of a state, for one thread. */
  Ctmc.Rewards reader() {
    Ctmc.Rewards ofMeans = ctmc.rewards(means);
    if (conditions.isEmpty()) {
      return ofMeans;
    }
    return (state, rewards) -> {
      ofMeans.read(state, rewards);
      for (int i = 0; i < conditions.size(); i++) {
        int first = means.size() + 3 * i;
        rewards[first + UP] = conditions.get(i).contains(state) ? 1 : 0;
        rewards[first + DOWN] = 1 - rewards[first + UP];
        rewards[first + FAILURES] = failureRates.get(i)[state];
      }
    };
  }

  /** One reward of every state. */
  double[] vector(int reward) {
    boolean isOfMean = reward < means.size();
    Ctmc.Rewards reader = isOfMean ? ctmc.rewards(List.of(means.get(reward))) : reader();
    double[] rewards = new double[count()];
    double[] vector = new double[ctmc.states().size()];
    for (int state = 0; state < vector.length; state++) {
      reader.read(state, rewards);
      vector[state] = rewards[isOfMean ? 0 : reward];
    }
    return vector;
  }

  /** A query's value, given the steady-state mean of each reward. */
  Estimate value(Query query, IntFunction<Estimate> meanOf) {
    int[] rewards = of(query);
    MeanPeriod period = periods.get(query);
    if (period == null) {
      return meanOf.apply(rewards[0]);
    }
    Estimate time = rewards.length == 1 ? Estimate.exact(1) : meanOf.apply(rewards[0]);
    Estimate frequency = meanOf.apply(rewards[rewards.length - 1]);
    if (frequency.upper() == 0) {
      if (time.upper() == 0) {
        throw noPeriods(query, period.period() == Period.UP);
      }
      return Estimate.exact(Double.POSITIVE_INFINITY);
    }
    if (frequency.value() < 1e10 * MeanRewards.UNDERFLOW) {
      throw GthElimination.outOfRange();
    }
    return Intervals.clamp(Intervals.ratio(time, frequency), 0, Double.POSITIVE_INFINITY);
  }

  private static AnalysisException noPeriods(Query query, boolean up) {
    return new AnalysisException(
        AnalysisException.Reason.UNDEFINED,
        query
            + " is undefined: in the long run the system "
            + (up
                ? "stays down and is never repaired, so there are no up times"
                : "never fails, so there are no down times"),
        up
            ? "add a repair, or ask for mttf(" + query.reward() + "), the time to the first failure"
            : "check that " + query.reward() + " can fail");
  }
}
