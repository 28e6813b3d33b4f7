package dev.spn.solvers.steady;

import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.chain.Envelope;
import dev.spn.solvers.chain.Memo;
import dev.spn.solvers.stationary.DirectStationary;
import dev.spn.solvers.stationary.Stationary;

/** Elimination in the order that the states were found. It suits small chains, and narrow ones. */
public final class GthSolver extends LongRunSolver {
  @Override
  public String name() {
    return "gth";
  }

  @Override
  public String description() {
    return "long-run measures and mttf, by elimination; for small or narrow chains";
  }

  @Override
  double operations(Generator chain, Context context) {
    return Envelope.operations(chain, context.service(Memo.class));
  }

  @Override
  public Stationary stationary(Generator chain, Context context) {
    return new DirectStationary(chain, context);
  }
}
