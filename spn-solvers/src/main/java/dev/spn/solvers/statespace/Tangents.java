package dev.spn.solvers.statespace;

import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Query;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.api.statespace.Ctmc;
import dev.spn.solvers.chain.Memory;
import java.util.List;
import java.util.Optional;

/** Makes the {@link Tangent} of one chain for each parameter. */
public final class Tangents {
  private final Ctmc chain;
  private final EdgeTable edges;
  private final Context context;

  /** For the chain of a net. */
  public Tangents(Net net, Context context) {
    this.context = context;
    chain = context.service(StateSpaceBuilder.class).ctmc(net);
    if (!EdgeTable.fits(chain)) {
      throw new AnalysisException(
          AnalysisException.Reason.TOO_LARGE,
          "the derivatives of the rates do not fit in the " + Memory.limit() + " that Java may use",
          "make the model smaller, or "
              + MemoryNeeds.advice(2.0 * Runtime.getRuntime().maxMemory()));
    }
    edges = new EdgeTable((ExploredSpace) chain.states(), context.service(Cancellation.class));
  }

  /** Whether a net of the same {@link Structure} has the same edges too. */
  public boolean hasSameEdges(Net other) {
    CompiledNet compiled = context.service(NetCompiler.class).compile(other);
    return edges.chainOf(compiled, context.service(Cancellation.class)).isPresent();
  }

  /** The tangent, with the rewards of these queries; none if a rate has no derivative. */
  public Optional<Tangent> by(Parameter parameter, List<Query> queries) {
    Tangent tangent = new Tangent(chain, edges, queries);
    return new Slopes(edges, parameter, queries, context.service(Cancellation.class)).fill(tangent)
        ? Optional.of(tangent)
        : Optional.empty();
  }
}
