package dev.spn.solvers.statespace.derivative;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.api.statespace.Ctmc;
import dev.spn.solvers.runtime.Memory;
import dev.spn.solvers.statespace.explicit.ExploredSpace;
import dev.spn.solvers.statespace.explicit.MemoryEstimate;
import dev.spn.solvers.statespace.parametric.EdgeTable;
import dev.spn.solvers.statespace.parametric.StructuralSignature;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Makes the {@link ChainDerivative} of one chain for each parameter, and holds what they share. The
 * chain may come from any {@link StateSpaceBuilder}; the derivatives use that builder's state
 * numbers.
 */
public final class ChainDifferentiator {
  final EdgeTable edges;
  final MergedGenerator merged;

  /** A 0 for each state, shared by all rewards that do not depend on a parameter. */
  final double[] zeros;

  private final Ctmc chain;
  private final ForwardDifferentiation differentiation;
  private final Map<Query, double[]> rewards = new HashMap<>();
  private final Map<Transition, Double> initialFirings = new HashMap<>();

  private final Context context;

  /** For the chain of a net, and the rewards of these queries. */
  public ChainDifferentiator(Net net, List<Query> queries, Context context) {
    this.context = context;
    chain = context.service(StateSpaceBuilder.class).ctmc(net);
    if (!EdgeTable.fits(chain)) {
      throw new AnalysisException(
          AnalysisException.Reason.TOO_LARGE,
          "the derivatives of the rates do not fit in the " + Memory.limit() + " that Java may use",
          "make the model smaller, or "
              + MemoryEstimate.advice(2.0 * Runtime.getRuntime().maxMemory()));
    }
    Cancellation cancellation = context.service(Cancellation.class);
    edges = new EdgeTable(ExploredSpace.of(chain.states(), context), cancellation);
    FiringIndex firings = new FiringIndex(edges, cancellation);
    merged = new MergedGenerator(edges, firings);
    zeros = new double[chain.states().size()];
    differentiation = new ForwardDifferentiation(this, firings, queries, cancellation);
  }

  /** The weight of an immediate transition, or the rate of a timed one. */
  public Expression intensity(Transition transition) {
    return transition.isImmediate()
        ? transition.weight()
        : edges.space().packedNet().compiled().rate(transition).orElseThrow();
  }

  /** Whether a net of the same {@link StructuralSignature} has the same edges too. */
  public boolean hasSameEdges(Net other) {
    CompiledNet compiled = context.service(NetCompiler.class).compile(other);
    return edges.chainOf(compiled, context.service(Cancellation.class)).isPresent();
  }

  /** The derivative by a parameter; empty if a rate or a weight is not differentiable there. */
  public Optional<ChainDerivative> by(Parameter parameter) {
    return differentiation.by(parameter);
  }

  /** The reward of each state, which is read once for all the parameters. */
  double[] reward(Query query) {
    return rewards.computeIfAbsent(query, this::readReward);
  }

  private double[] readReward(Query query) {
    Ctmc.Rewards reader = chain.rewards(List.of(query));
    double[] reward = new double[zeros.length];
    double[] value = new double[1];
    for (int state = 0; state < reward.length; state++) {
      reader.read(state, value);
      reward[state] = value[0];
    }
    return reward;
  }

  double initialFirings(Transition transition) {
    return initialFirings.computeIfAbsent(transition, chain::initialFirings);
  }
}
