package dev.spn.core.compiler;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a transition takes from one place and gives to it.
 *
 * @param place the place
 * @param taken its input arc, of weight 0 if there is none
 * @param given its output arc, likewise
 */
record Flow(Place place, Arc taken, Arc given) {
  static List<Flow> of(Transition transition) {
    Map<Place, Flow> flows = new LinkedHashMap<>();
    for (Arc arc : transition.inputs()) {
      flows.put(arc.place(), new Flow(arc.place(), arc, none(arc.place())));
    }
    for (Arc arc : transition.outputs()) {
      Flow known = flows.get(arc.place());
      flows.put(
          arc.place(), new Flow(arc.place(), known == null ? none(arc.place()) : known.taken, arc));
    }
    return List.copyOf(flows.values());
  }

  /** The tokens that a weight stands for in a marking. */
  static long tokens(double weight, Net net, Transition transition, int[] marking) {
    long tokens = weight >= 0x1p31 ? 1L << 40 : Arc.tokens(weight);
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

  boolean isFixed() {
    return taken.fixedWeight().isPresent() && given.fixedWeight().isPresent();
  }

  /** The change in tokens, if both weights are fixed. */
  int change() {
    return given.fixedWeight().orElseThrow() - taken.fixedWeight().orElseThrow();
  }

  private static Arc none(Place place) {
    return new Arc(place, new Expression.Constant(0));
  }
}
