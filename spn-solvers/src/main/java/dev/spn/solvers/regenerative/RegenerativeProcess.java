package dev.spn.solvers.regenerative;

import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Ctmc;
import dev.spn.solvers.statespace.clock.ClockedSpace;
import java.util.List;

/**
 * The Markov regenerative process of a net: its states, its general delays, and what solving it
 * would cost.
 */
final class RegenerativeProcess {
  final ClockedSpace space;
  final GeneralDelays delays;

  /** For each state, 1 over the mean of its clock. */
  final double[] initialRates;

  /** The chain with those rates. It has the edges of the process, though not its flows. */
  final Ctmc firstGuess;

  /** About the operations that following all clocks once takes. */
  final double cost;

  /** The most jumps that uniformization makes within a long delay. */
  final double jumps;

  RegenerativeProcess(CompiledNet compiled, Context context) {
    space = ClockedSpace.of(compiled, context);
    delays = new GeneralDelays(space, context.service(Cancellation.class));
    initialRates = new double[space.graph().size()];
    List<SubordinatedCtmc> chains = SubordinatedCtmc.all(space.graph(), delays, context);
    chains.forEach(chain -> chain.guessRates(initialRates));
    firstGuess = space.chain(initialRates);
    cost = chains.stream().mapToDouble(SubordinatedCtmc::cost).sum();
    jumps = chains.stream().mapToDouble(chain -> chain.jumps(1e-3)).max().orElse(0);
  }
}
