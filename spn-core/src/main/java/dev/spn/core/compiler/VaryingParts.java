package dev.spn.core.compiler;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Incidence;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * The parts of a transition's enabling rule that depend on the marking: its guard, its rate or
 * weight, and arcs of varying weight. Each is a register of the {@link EnablingTable}'s program.
 */
final class VaryingParts {
  private static final int NONE = -1;

  private final Net net;
  private final Transition transition;
  private final int guard;
  private final int intensity;
  private final VaryingFlow[] flows;
  private final VaryingInhibitor[] inhibitors;

  /** A place, the registers of the weights taken from and given to it, and its capacity. */
  private record VaryingFlow(int place, int taken, int given, long capacity) {}

  /** A place, and the register of its inhibitor arc's weight. */
  private record VaryingInhibitor(int place, int threshold) {}

  VaryingParts(
      Net net,
      Transition transition,
      Optional<Expression> varyingIntensity,
      StraightLineProgram.Builder program) {
    this.net = net;
    this.transition = transition;
    guard = transition.guard().isPresent() ? program.add(transition.guard().get()) : NONE;
    intensity = varyingIntensity.isPresent() ? program.add(varyingIntensity.get()) : NONE;
    List<VaryingFlow> varyingFlows = new ArrayList<>();
    for (Incidence incidence : transition.incidences()) {
      if (incidence.change().isEmpty()) {
        OptionalInt capacity = incidence.place().capacityTokens();
        varyingFlows.add(
            new VaryingFlow(
                incidence.place().index(),
                program.add(incidence.taken()),
                program.add(incidence.given()),
                capacity.isPresent() ? capacity.getAsInt() : Long.MAX_VALUE));
      }
    }
    List<VaryingInhibitor> varyingInhibitors = new ArrayList<>();
    for (Arc arc : transition.inhibitors()) {
      if (arc.fixedWeight().isEmpty()) {
        varyingInhibitors.add(new VaryingInhibitor(arc.place().index(), program.add(arc.weight())));
      }
    }
    flows = varyingFlows.toArray(new VaryingFlow[0]);
    inhibitors = varyingInhibitors.toArray(new VaryingInhibitor[0]);
  }

  boolean isEmpty() {
    return guard == NONE && intensity == NONE && flows.length == 0 && inhibitors.length == 0;
  }

  /**
   * The enabling degree, or 0 if the transition is disabled. The guard is tested first, so that it
   * can rule out a marking in which an arc's weight is invalid.
   */
  int degree(int[] marking, double[] registers, long degreeByFixedArcs) {
    if (guard != NONE && registers[guard] == 0) {
      return 0;
    }
    long degree = degreeByFixedArcs;
    for (VaryingFlow flow : flows) {
      long taken = ArcWeight.tokens(registers[flow.taken], net, transition, marking);
      if (taken > marking[flow.place]) {
        return 0;
      }
      degree = taken == 0 ? degree : Math.min(degree, marking[flow.place] / (int) taken);
    }
    for (VaryingInhibitor inhibitor : inhibitors) {
      if (marking[inhibitor.place]
          >= ArcWeight.tokens(registers[inhibitor.threshold], net, transition, marking)) {
        return 0;
      }
    }
    for (VaryingFlow flow : flows) {
      long given = ArcWeight.tokens(registers[flow.given], net, transition, marking);
      if (marking[flow.place] - Math.round(registers[flow.taken]) + given > flow.capacity) {
        return 0;
      }
    }
    if (guard != NONE && Double.isNaN(registers[guard])) {
      throw invalid("guard", Double.NaN, marking);
    }
    return degree == Long.MAX_VALUE ? 1 : (int) degree;
  }

  /** The rate of one server, or the weight, of a transition that is otherwise enabled. */
  double intensity(int[] marking, double[] registers, double fixedIntensity) {
    if (intensity == NONE) {
      return fixedIntensity;
    }
    double value = registers[intensity];
    if (!(value >= 0 && value < Double.POSITIVE_INFINITY)) {
      throw invalid(transition.isImmediate() ? "weight" : "rate", value, marking);
    }
    return value;
  }

  private ModelException invalid(String part, double value, int[] marking) {
    String what =
        Double.isNaN(value)
            ? "not a number"
            : value < 0 ? "negative (" + Names.number(value) + ")" : "infinite";
    return new ModelException(
        part.equals("rate") ? transition.delay().orElseThrow().location() : transition.location(),
        "the "
            + part
            + " of "
            + Names.quote(transition.name())
            + " is "
            + what
            + " in the marking "
            + net.describe(marking),
        value < 0
            ? "write max(0, ...) if it should be disabled there, or add a guard with `when`"
            : "look for a division by zero, and rule that marking out with `when`");
  }
}
