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
import org.jspecify.annotations.Nullable;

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
  private final boolean hasFixedArcs;
  private final boolean touchesTheSet;

  /** The effect on the set, once it is known, if the marking cannot change it. */
  private @Nullable Move fixed;

  /** What a firing takes from each place of the set, and gives to each, by their indices in it. */
  public static final class Move {
    private final int[] taken;
    private final int[] given;
    private final boolean isArrival;
    private final int destination;

    private Move(int[] taken, int[] given) {
      this.taken = taken;
      this.given = given;
      isArrival = Arrays.stream(taken).allMatch(tokens -> tokens == 0);
      destination =
          IntStream.range(0, given.length).filter(i -> given[i] > 0).findFirst().orElse(-1);
    }

    /** The tokens that it takes from a place. */
    public int taken(int place) {
      return taken[place];
    }

    /** The tokens that it gives to a place. */
    public int given(int place) {
      return given[place];
    }

    /** Whether it takes none, so that the tokens which it gives start their stays. */
    public boolean isArrival() {
      return isArrival;
    }

    /** The place to which it passes tokens on; negative if it ends their stays. */
    public int destination() {
      return destination;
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
    hasFixedArcs =
        incidences.stream()
            .allMatch(
                each ->
                    each.taken().constantValue().isPresent()
                        && each.given().constantValue().isPresent());
    touchesTheSet = Arrays.stream(indices).anyMatch(index -> index >= 0);
    servers = transition.isImmediate() ? 1 : transition.servers().constantValue().orElseThrow();
  }

  /** Whether it has an arc to or from the set. */
  public boolean touchesTheSet() {
    return touchesTheSet;
  }

  /**
   * The effect of a firing in a marking that enables it.
   *
   * @throws ModelException if it splits or joins tokens within the set
   */
  public Move move(int[] marking, double time) {
    if (fixed != null) {
      return fixed;
    }
    evaluator.evaluate(marking, time, weights);
    int[] taken = new int[response.places().size()];
    int[] given = new int[taken.length];
    for (int i = 0; i < indices.length; i++) {
      if (indices[i] >= 0) {
        taken[indices[i]] = (int) Math.max(0, Arc.tokens(weights[2 * i]));
        given[indices[i]] = (int) Math.max(0, Arc.tokens(weights[2 * i + 1]));
      }
    }
    requireNoSplitOrJoin(taken, given);
    Move move = new Move(taken, given);
    fixed = hasFixedArcs ? move : null;
    return move;
  }

  /** How many servers work in the marking of the last {@link #move}. Any of them may fire. */
  public int busyServers(int[] marking) {
    double busy = servers;
    boolean hasInput = false;
    for (int i = 0; i < indices.length && busy > 1; i++) {
      long input = Arc.tokens(weights[2 * i]);
      if (input > 0) {
        hasInput = true;
        long degree = marking[incidences.get(i).place().index()] / input;
        busy = Math.min(busy, (double) degree);
      }
    }
    return hasInput ? (int) Math.round(busy) : 1;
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
