package dev.spn.api.link;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Incidence;
import dev.spn.api.net.Quantity;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What one transition does to the tokens in a set of places, for a response time. The solver and
 * the simulator share it, so that they follow a token by the same rule.
 *
 * <p>Tokens wait in each place in order of arrival. Server i works on the i-th oldest tokens of
 * each input place. A firing starts the stays of the tokens that it gives if it takes none from the
 * set, ends those of the tokens that it takes if it gives none, and else passes them on from one
 * place to one place, in their order. Each thread needs its own.
 */
public final class TokenRouting {
  private final Transition transition;
  private final Quantity response;
  private final List<Incidence> incidences;
  private final CompiledNet.Evaluator evaluator;

  /** For each incidence, the index of its place in the set; negative if it is outside. */
  private final int[] indices;

  private final double[] weights;
  private final double servers;

  /**
   * A firing's effect in one marking.
   *
   * @param taken for each place of the set, the tokens that it takes
   * @param given for each place of the set, the tokens that it gives
   * @param busyServers how many servers are at work, any of which may be the one that fires
   */
  @SuppressWarnings("ArrayRecordComponent") // It is only read, and never compared.
  public record Move(int[] taken, int[] given, int busyServers) {
    /** Whether it starts stays. */
    public boolean isArrival() {
      return Arrays.stream(taken).allMatch(tokens -> tokens == 0);
    }

    /** The one place of the set that gets tokens; negative if none does. */
    public int destination() {
      return IntStream.range(0, given.length).filter(i -> given[i] > 0).findFirst().orElse(-1);
    }
  }

  /** For a transition of the net, and a quantity of the kind {@code RESPONSE}. */
  public TokenRouting(CompiledNet compiled, Transition transition, Quantity response) {
    this.transition = transition;
    this.response = response;
    incidences = transition.incidences();
    indices =
        incidences.stream().mapToInt(each -> response.places().indexOf(each.place())).toArray();
    evaluator =
        compiled.newEvaluator(
            incidences.stream().flatMap(each -> Stream.of(each.taken(), each.given())).toList());
    weights = new double[2 * incidences.size()];
    servers = transition.isImmediate() ? 1 : transition.servers().constantValue().orElseThrow();
  }

  /** Whether it has an arc to or from the set. */
  public boolean touchesTheSet() {
    return Arrays.stream(indices).anyMatch(index -> index >= 0);
  }

  /**
   * The effect of a firing in a marking that enables it.
   *
   * @throws ModelException if it splits or joins tokens within the set
   */
  public Move move(int[] marking, double time) {
    evaluator.evaluate(marking, time, weights);
    int[] taken = new int[response.places().size()];
    int[] given = new int[taken.length];
    long degree = Long.MAX_VALUE;
    for (int i = 0; i < indices.length; i++) {
      long input = Math.max(0, Arc.tokens(weights[2 * i]));
      degree =
          input > 0 ? Math.min(degree, marking[incidences.get(i).place().index()] / input) : degree;
      if (indices[i] >= 0) {
        taken[indices[i]] = (int) input;
        given[indices[i]] = (int) Math.max(0, Arc.tokens(weights[2 * i + 1]));
      }
    }
    requireNoSplitOrJoin(taken, given);
    return new Move(
        taken,
        given,
        degree == Long.MAX_VALUE ? 1 : (int) Math.round(Math.min((double) degree, servers)));
  }

  private void requireNoSplitOrJoin(int[] taken, int[] given) {
    long in = Arrays.stream(taken).asLongStream().sum();
    long out = Arrays.stream(given).asLongStream().sum();
    boolean isOneToOne =
        in == out
            && Arrays.stream(taken).anyMatch(tokens -> tokens == in)
            && Arrays.stream(given).anyMatch(tokens -> tokens == out);
    if (in > 0 && out > 0 && !isOneToOne) {
      throw new ModelException(
          transition.location(),
          response
              + " cannot follow a token through "
              + Names.quote(transition.name())
              + ", which "
              + (in < out ? "splits" : in > out ? "joins" : "mixes")
              + " tokens within those places: it takes "
              + in
              + " and gives "
              + out,
          "name only the places that one token passes through, and none that holds a resource");
    }
  }
}
