package dev.spn.solvers.measure;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.statespace.Ctmc;
import dev.spn.solvers.interval.Intervals;
import dev.spn.solvers.markov.gth.GthElimination;
import dev.spn.solvers.runtime.RunCache;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;

/**
 * The rewards whose long-run means give some queries. Most queries have one. Those about up and
 * down times have three in a row: being up, being down, and the rate of failure.
 */
final class RewardStructure {
  static final int UP = 0;
  static final int DOWN = 1;
  static final int FAILURES = 2;

  private final Ctmc ctmc;
  private final List<Query> plain = new ArrayList<>();
  private final List<UpStates> watched = new ArrayList<>();
  private final List<double[]> failureRates = new ArrayList<>();
  private final Map<Query, Integer> firstRewards = new HashMap<>();

  RewardStructure(Ctmc ctmc, List<Query> queries, RunCache memo) {
    this.ctmc = ctmc;
    for (Query query : queries) {
      if (!query.kind().watchesFailures()) {
        firstRewards.put(query, plain.size());
        plain.add(query);
      }
    }
    for (Query query : queries) {
      if (query.kind().watchesFailures()) {
        UpStates up = UpStates.of(ctmc, query, memo);
        if (!watched.contains(up)) {
          watched.add(up);
          failureRates.add(up.failureRates());
        }
        firstRewards.put(query, plain.size() + 3 * watched.indexOf(up));
      }
    }
  }

  int count() {
    return plain.size() + 3 * watched.size();
  }

  /** The indices of a query's rewards: its only one, or a time's and then the failure rate's. */
  int[] of(Query query) {
    int first = Objects.requireNonNull(firstRewards.get(query));
    return switch (query.kind()) {
      case MUT -> new int[] {first + UP, first + FAILURES};
      case MDT -> new int[] {first + DOWN, first + FAILURES};
      case MTBF -> new int[] {first + FAILURES};
      default -> new int[] {first};
    };
  }

  /** A reader for one thread. */
  Ctmc.Rewards reader() {
    Ctmc.Rewards ofPlain = ctmc.rewards(plain);
    if (watched.isEmpty()) {
      return ofPlain;
    }
    return (state, rewards) -> {
      ofPlain.read(state, rewards);
      for (int i = 0; i < watched.size(); i++) {
        int first = plain.size() + 3 * i;
        rewards[first + UP] = watched.get(i).contains(state) ? 1 : 0;
        rewards[first + DOWN] = 1 - rewards[first + UP];
        rewards[first + FAILURES] = failureRates.get(i)[state];
      }
    };
  }

  /** One reward of every state. */
  double[] vector(int reward) {
    boolean isPlain = reward < plain.size();
    Ctmc.Rewards reader = isPlain ? ctmc.rewards(List.of(plain.get(reward))) : reader();
    double[] rewards = new double[count()];
    double[] vector = new double[ctmc.states().size()];
    for (int state = 0; state < vector.length; state++) {
      reader.read(state, rewards);
      vector[state] = rewards[isPlain ? 0 : reward];
    }
    return vector;
  }

  /** A query's value from the means of the rewards. */
  Estimate value(Query query, IntFunction<Estimate> means) {
    int[] rewards = of(query);
    if (!query.kind().watchesFailures()) {
      return means.apply(rewards[0]);
    }
    Estimate time = rewards.length == 1 ? Estimate.exact(1) : means.apply(rewards[0]);
    Estimate frequency = means.apply(rewards[rewards.length - 1]);
    if (frequency.upper() == 0) {
      if (time.upper() == 0) {
        throw noPeriods(query);
      }
      return Estimate.exact(Double.POSITIVE_INFINITY);
    }
    if (frequency.value() < 1e10 * MeanRewards.UNDERFLOW) {
      throw GthElimination.outOfRange();
    }
    return Intervals.clamp(Intervals.ratio(time, frequency), 0, Double.POSITIVE_INFINITY);
  }

  private static AnalysisException noPeriods(Query query) {
    boolean up = query.kind() == Query.Kind.MUT;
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
