package dev.spn.core.compiler;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;

/** Turns the computed weight of a marking-dependent arc into a number of tokens. */
final class ArcWeight {
  /** Stands for any weight that no place can hold. Sums of it do not overflow a {@code long}. */
  private static final long TOO_MANY = 1L << 40;

  private ArcWeight() {}

  /** The tokens. The other arguments are for the error if the weight is negative or not whole. */
  static long tokens(double weight, Net net, Transition transition, int[] marking) {
    long tokens = weight >= 0x1p31 ? TOO_MANY : Arc.tokens(weight);
    if (tokens < 0) {
      throw new ModelException(
          transition.location(),
          "an arc of "
              + Names.quote(transition.name())
              + " has the "
              + (weight < 0 ? "negative weight " : "weight ")
              + Names.number(weight)
              + " in the marking "
              + net.describe(marking),
          "a weight is a whole number of at least 0; round it with floor, or add a guard with"
              + " `when`");
    }
    return tokens;
  }
}
