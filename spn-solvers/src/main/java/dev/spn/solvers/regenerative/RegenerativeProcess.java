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

  final EquivalentGenerator generator;

  /** A chain with the edges of the process. Its rates mean nothing, and change as it is solved. */
  final Ctmc firstGuess;

  /** About the operations that following all clocks once takes. */
  final double cost;

  /** The most jumps that uniformization makes within a long delay. */
  final double jumps;

  RegenerativeProcess(CompiledNet compiled, Context context) {
    space = ClockedSpace.of(compiled, context);
    delays = new GeneralDelays(space, context.service(Cancellation.class));
    subordinated = new SubordinatedProcess(space.graph(), delays, context);
    generator = new EquivalentGenerator(space.graph());
    firstGuess = chain(subordinated.initialRates());
    cost = subordinated.cost();
    jumps = subordinated.jumps(1e-3);
  }

  /** The chain in which each clock ends at the given rate. It holds until the generator changes. */
  Ctmc chain(double[] clockRates) {
    generator.setClockRates(clockRates);
    return space.chain(generator.view(), clockRates);
  }
}
