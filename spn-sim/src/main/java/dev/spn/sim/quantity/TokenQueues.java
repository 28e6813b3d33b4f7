package dev.spn.sim.quantity;

import dev.spn.api.link.TokenRouting;
import dev.spn.api.net.Place;
import dev.spn.api.net.Quantity;
import dev.spn.api.service.CompiledNet;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.random.RandomStream;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Follows the tokens in the places of a response time along one path, by {@link TokenRouting}. Each
 * place has a queue of the times at which its tokens entered the set.
 */
public final class TokenQueues {
  /** The entry of a token that was there from the start, whose stay has no known length. */
  private static final DoubleDoubleTime UNKNOWN = DoubleDoubleTime.of(Double.NEGATIVE_INFINITY);

  private final List<Place> places;
  private final @Nullable TokenRouting[] routings;
  private final SamplePath path;
  private final RandomStream random;
  private final DoubleConsumer stays;
  private final List<Deque<DoubleDoubleTime>> queues = new ArrayList<>();
  private final Deque<DoubleDoubleTime> passed = new ArrayDeque<>();
  private final Deque<DoubleDoubleTime> skipped = new ArrayDeque<>();

  /**
   * For a response time.
   *
   * @param random chooses among busy exponential servers, so that the path's own numbers stay the
   *     same
   * @param stays gets the length of each stay as it ends
   */
  public TokenQueues(
      CompiledNet compiled,
      Quantity response,
      SamplePath path,
      RandomStream random,
      DoubleConsumer stays) {
    this.path = path;
    this.random = random;
    this.stays = stays;
    places = response.places();
    places.forEach(place -> queues.add(new ArrayDeque<>()));
    routings =
        compiled.net().transitions().stream()
            .map(transition -> new TokenRouting(compiled, transition, response))
            .map(routing -> routing.touchesTheSet() ? routing : null)
            .toArray(TokenRouting[]::new);
  }

  /** Takes up the marking of a path that has just been restarted. */
  public void restart() {
    for (int place = 0; place < places.size(); place++) {
      queues.get(place).clear();
      queues
          .get(place)
          .addAll(Collections.nCopies(path.marking()[places.get(place).index()], UNKNOWN));
    }
  }

  /** Moves the tokens of a transition that is about to fire. */
  public void beforeFiring(int transition) {
    TokenRouting routing = routings[transition];
    if (routing == null) {
      return;
    }
    TokenRouting.Move move = routing.move(path.marking(), path.now().value());
    if (move.isArrival()) {
      arrive(move);
      return;
    }
    int busy = routing.busyServers(path.marking());
    int server = busy == 1 ? 0 : path.firingServer(transition);
    server = server < 0 ? random.nextInt(busy) : Math.min(server, busy - 1);
    for (int place = 0; place < places.size(); place++) {
      take(queues.get(place), server * move.taken(place), move.taken(place));
    }
    for (DoubleDoubleTime entry = passed.poll(); entry != null; entry = passed.poll()) {
      if (move.destination() >= 0) {
        queues.get(move.destination()).add(entry);
      } else if (Double.isFinite(entry.value())) {
        stays.accept(entry.until(path.now()));
      }
    }
  }

  private void arrive(TokenRouting.Move move) {
    DoubleDoubleTime now = new DoubleDoubleTime();
    now.set(path.now());
    for (int place = 0; place < places.size(); place++) {
      for (int token = 0; token < move.given(place); token++) {
        queues.get(place).add(now);
      }
    }
  }

  /** Moves so many tokens, from behind some others, to those that are passed on. */
  private void take(Deque<DoubleDoubleTime> queue, int ahead, int count) {
    for (int i = 0; i < ahead; i++) {
      skipped.push(queue.remove());
    }
    for (int i = 0; i < count; i++) {
      passed.add(queue.remove());
    }
    while (!skipped.isEmpty()) {
      queue.push(skipped.pop());
    }
  }
}
