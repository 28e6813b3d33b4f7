package dev.spn.solvers.sensitivity;

import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Context;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.service.Options;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StateCounts;
import dev.spn.api.statespace.StateSpace;
import java.util.List;
import java.util.function.Supplier;

/**
 * A context in which a solver is given another chain in place of its net's own. A solver that took
 * its rates from the net would not see the change, and its derivatives would be 0. So the compiled
 * net is withheld, and this notes whether the solver read the rates and the rewards.
 */
final class SubstitutedChain implements Context {
  private final Ctmc chain;
  private final Context context;
  private final Supplier<AnalysisException> refusal;
  private final Observed observed = new Observed();
  private volatile boolean ratesWereRead;
  private volatile boolean rewardsWereRead;

  SubstitutedChain(Ctmc chain, Context context, Supplier<AnalysisException> refusal) {
    this.chain = chain;
    this.context = context;
    this.refusal = refusal;
  }

  /** Whether the solver asked the chain for both its rates and its rewards. */
  boolean wasRead() {
    return ratesWereRead && rewardsWereRead;
  }

  @Override
  public Options options() {
    return context.options();
  }

  @Override
  public <T> T service(Class<T> type) {
    if (type == NetCompiler.class) {
      throw refusal.get();
    }
    return type == StateSpaceBuilder.class ? type.cast(observed) : context.service(type);
  }

  @Override
  public void warn(String warning) {
    context.warn(warning);
  }

  /** The chain, and the builder that gives nothing else. */
  private final class Observed implements Ctmc, StateSpaceBuilder {
    @Override
    public StateCounts count(Net net) {
      return explore(net).counts();
    }

    @Override
    public StateSpace explore(Net net) {
      return ctmc(net).states();
    }

    @Override
    public Ctmc ctmc(Net net) {
      if (!net.equals(chain.states().net())) {
        throw refusal.get();
      }
      return this;
    }

    @Override
    public StateSpaceBuilder fork(Context run) {
      return this;
    }

    @Override
    public StateSpace states() {
      return chain.states();
    }

    @Override
    public Generator generator() {
      ratesWereRead = true;
      return chain.generator();
    }

    @Override
    public Rewards rewards(List<Query> queries) {
      rewardsWereRead = true;
      return chain.rewards(queries);
    }

    @Override
    public double initialFirings(Transition transition) {
      return chain.initialFirings(transition);
    }
  }
}
