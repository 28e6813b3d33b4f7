package dev.spn.solvers.regenerative;

import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Ctmc;
import dev.spn.solvers.statespace.clock.ClockedSpace;
import java.util.List;

/** What a run knows of a net before it solves it. */
final class RegenerativeProcess {
  final ClockedSpace space;
  final GeneralDelays delays;

  /** For each state, 1 over the mean of its clock. */
  final double[] guesses;

  /**
   * The chain with those rates. It has the true ways between the states, though not their flows.
   */
  final Ctmc outline;

  /** About the operations that following all clocks once takes. */
  final double cost;

  /** The most jumps that uniformization makes within a long delay. */
  final double jumps;

  RegenerativeProcess(CompiledNet compiled, Context context) {
    space = ClockedSpace.of(compiled, context);
    delays = new GeneralDelays(space, context.service(Cancellation.class));
    guesses = new double[space.graph().size()];
    List<SubordinatedCtmc> chains = SubordinatedCtmc.all(space.graph(), delays, context);
    chains.forEach(chain -> chain.guessRates(guesses));
    outline = space.chain(guesses);
    cost = chains.stream().mapToDouble(SubordinatedCtmc::cost).sum();
    jumps = chains.stream().mapToDouble(chain -> chain.jumps(1e-3)).max().orElse(0);
  }
}
