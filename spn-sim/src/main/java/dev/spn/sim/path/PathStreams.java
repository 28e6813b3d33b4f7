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
 * The random numbers of one path: a stream that transitions share, and one for each {@code seed}.
 */
final class PathStreams {
  final RandomStream shared;

  private final RandomStream[] byTransition;
  private final List<Own> own = new ArrayList<>();

  /** Whether chance has decided anything but the length of a positive delay. */
  boolean tossed;

  /** It ends with the replication. */
  @Nullable DelayBias bias;

  private record Own(RandomStream stream, long seed) {}

  PathStreams(Net net, GeneratorKind algorithm) {
    shared = algorithm.newStream();
    byTransition = new RandomStream[net.transitions().size()];
    Arrays.fill(byTransition, shared);
    for (Transition transition : net.transitions()) {
      if (transition.seed().isPresent()) {
        byTransition[transition.index()] = algorithm.newStream();
        own.add(
            new Own(
                byTransition[transition.index()], TransitionRule.whole(transition.seed().get())));
      }
    }
  }

  RandomStream of(int transition) {
    return byTransition[transition];
  }

  void restart(long seed, long replication) {
    tossed = false;
    bias = null;
    shared.restart(seed, replication);
    for (Own each : own) {
      each.stream.restart(seed, replication, each.seed);
    }
  }

  long draws() {
    long draws = shared.draws();
    for (Own each : own) {
      draws += each.stream.draws();
    }
    return draws;
  }
}
