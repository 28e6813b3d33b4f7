package dev.spn.sim.path;

import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.sim.firing.TransitionRule;
import dev.spn.sim.random.GeneratorKind;
import dev.spn.sim.random.RandomStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The random streams of one path: one that the transitions share, and one for each transition with
 * a {@code seed}.
 */
final class PathStreams {
  final RandomStream shared;

  private final RandomStream[] byTransition;
  private final List<SeededStream> seeded = new ArrayList<>();

  /** Whether chance has decided anything other than the length of a continuous delay. */
  boolean madeDiscreteChoice;

  /** The bias of importance sampling, until the next restart. */
  @Nullable DelayBias bias;

  /** Counts the restarts and the changes of bias. Each voids the delays that were drawn ahead. */
  long epoch;

  private record SeededStream(RandomStream stream, long seed) {}

  PathStreams(Net net, GeneratorKind generator) {
    shared = generator.newStream();
    byTransition = new RandomStream[net.transitions().size()];
    Arrays.fill(byTransition, shared);
    for (Transition transition : net.transitions()) {
      if (transition.seed().isPresent()) {
        byTransition[transition.index()] = generator.newStream();
        seeded.add(
            new SeededStream(
                byTransition[transition.index()],
                TransitionRule.wholeValue(transition.seed().get())));
      }
    }
  }

  RandomStream of(int transition) {
    return byTransition[transition];
  }

  boolean isSeeded(int transition) {
    return !byTransition[transition].equals(shared);
  }

  void setBias(@Nullable DelayBias newBias) {
    bias = newBias;
    epoch++;
  }

  void restart(long seed, long replication) {
    madeDiscreteChoice = false;
    setBias(null);
    shared.restart(seed, replication);
    for (SeededStream each : seeded) {
      each.stream.restart(seed, replication, each.seed);
    }
  }

  long draws() {
    long draws = shared.draws();
    for (SeededStream each : seeded) {
      draws += each.stream.draws();
    }
    return draws;
  }
}
