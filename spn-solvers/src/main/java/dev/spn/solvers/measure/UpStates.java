package dev.spn.solvers.measure;

import dev.spn.api.net.Query;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.passage.AbsorbingChain;
import dev.spn.solvers.markov.passage.MeanTimeToAbsorption;
import dev.spn.solvers.runtime.RunCache;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The states in which a query's {@code up} holds, and the chain until it first fails. */
public final class UpStates {
  private final Ctmc ctmc;
  private final Generator chain;
  private final boolean[] up;
  private @Nullable AbsorbingChain absorbing;
  private @Nullable MeanTimeToAbsorption timeToFailure;

  private UpStates(Ctmc ctmc, Query query) {
    this.ctmc = ctmc;
    chain = ctmc.generator();
    up = new boolean[chain.size()];
    Ctmc.Rewards reader = ctmc.rewards(List.of(query));
    double[] value = new double[1];
    for (int state = 0; state < up.length; state++) {
      reader.read(state, value);
      up[state] = value[0] != 0;
    }
  }

  /**
   * The up states of a query. They are cached, and shared by all queries with the same condition.
   */
  public static UpStates of(Ctmc ctmc, Query query, RunCache cache) {
    return cache.get(
        UpStates.class, List.of(ctmc, query.reward()), () -> new UpStates(ctmc, query));
  }

  /** The chain in which the down states absorb. */
  public AbsorbingChain absorbingChain() {
    if (absorbing == null) {
      absorbing = new AbsorbingChain(chain, ctmc.states()::initialProbability, this::contains);
    }
    return absorbing;
  }

  /** The problem whose solution is the MTTF. */
  public MeanTimeToAbsorption timeToFailure() {
    if (timeToFailure == null) {
      timeToFailure = new MeanTimeToAbsorption(absorbingChain(), 0);
    }
    return timeToFailure;
  }

  /** Whether the system is up in a state. */
  public boolean contains(int state) {
    return up[state];
  }

  /** The rate at which each state fails. */
  double[] failureRates() {
    return failures(chain::forEachRate);
  }

  /** For each state, the sum of those of the listed rates that lead from up to down. */
  double[] failures(Consumer<Generator.RateVisitor> rates) {
    double[] sums = new double[up.length];
    rates.accept((from, to, rate) -> sums[from] += up[from] && !up[to] ? rate : 0);
    return sums;
  }
}
