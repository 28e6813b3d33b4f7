package dev.spn.solvers.statespace.explicit;

import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.service.Cancellation;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.statespace.successor.Expander;
import java.util.List;

/**
 * An explored state space with its generator. Rewards are computed from the markings when they are
 * read.
 */
public final class ExploredCtmc implements Ctmc {
  private final ExploredSpace states;
  private final Generator generator;
  private final Cancellation cancellation;
  private final double[] clockRates;

  /** For a net whose delays are all exponential. */
  public ExploredCtmc(ExploredSpace states, Generator generator, Cancellation cancellation) {
    this(states, generator, cancellation, new double[0]);
  }

  /**
   * For a net with general delays too, each replaced by an exponential one.
   *
   * @param clockRates for each state, the rate at which the general delay that runs there ends
   */
  public ExploredCtmc(
      ExploredSpace states, Generator generator, Cancellation cancellation, double[] clockRates) {
    this.clockRates = clockRates;
    this.states = states;
    this.generator = generator;
    this.cancellation = cancellation;
  }

  @Override
  public ExploredSpace states() {
    return states;
  }

  @Override
  public Generator generator() {
    return generator;
  }

  @Override
  public Rewards rewards(List<Query> queries) {
    return new RewardReader(states, List.copyOf(queries), clockRates, cancellation);
  }

  @Override
  public double initialFirings(Transition transition) {
    double[] firings = new double[states.net().transitions().size()];
    new Expander(states.packedNet(), cancellation)
        .start((graph, rate) -> graph.addFiringRates(rate, firings));
    return firings[transition.index()];
  }
}
