package dev.spn.solvers.regenerative;

import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Ctmc;
import dev.spn.solvers.statespace.clock.ClockedSpace;

/**
 * The Markov regenerative process of a net: its states, its general delays, and what solving it
 * would cost.
 */
final class RegenerativeProcess {
  final ClockedSpace space;
  final GeneralDelays delays;
  final SubordinatedProcess subordinated;

  /**
   * The chain in which each clock is exponential with its own mean. It has the edges of the
   * process, though not its flows.
   */
  final Ctmc firstGuess;

  /** About the operations that following all clocks once takes. */
  final double cost;

  /** The most jumps that uniformization makes within a long delay. */
  final double jumps;

  RegenerativeProcess(CompiledNet compiled, Context context) {
    space = ClockedSpace.of(compiled, context);
    delays = new GeneralDelays(space, context.service(Cancellation.class));
    subordinated = new SubordinatedProcess(space.graph(), delays, context);
    firstGuess = space.chain(subordinated.initialRates());
    cost = subordinated.cost();
    jumps = subordinated.jumps(1e-3);
  }
}
