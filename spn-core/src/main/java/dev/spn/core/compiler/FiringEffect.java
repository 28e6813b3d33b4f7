package dev.spn.core.compiler;

import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one transition's firing does to a marking. */
final class FiringEffect {
  private final Net net;
  private final Transition transition;
  private final int[] fixedPlaces;
  private final int[] fixedChanges;
  private final int[] varyingPlaces;
  private final int[] takenRegisters;
  private final int[] givenRegisters;

  /** Computes the weights that depend on the marking, if there are any. */
  final @Nullable StraightLineProgram tape;

  FiringEffect(Net net, Transition transition) {
    this.net = net;
    this.transition = transition;
    List<Flow> fixed = new ArrayList<>();
    List<Flow> varying = new ArrayList<>();
    for (Flow flow : Flow.of(transition)) {
      (flow.isFixed() ? fixed : varying).add(flow);
    }
    fixedPlaces = new int[fixed.size()];
    fixedChanges = new int[fixed.size()];
    for (int i = 0; i < fixedPlaces.length; i++) {
      fixedPlaces[i] = fixed.get(i).place().index();
      fixedChanges[i] = fixed.get(i).change();
    }
    StraightLineProgram.Builder builder = new StraightLineProgram.Builder();
    varyingPlaces = new int[varying.size()];
    takenRegisters = new int[varying.size()];
    givenRegisters = new int[varying.size()];
    for (int i = 0; i < varyingPlaces.length; i++) {
      varyingPlaces[i] = varying.get(i).place().index();
      takenRegisters[i] = builder.add(varying.get(i).taken().weight());
      givenRegisters[i] = builder.add(varying.get(i).given().weight());
    }
    tape = varying.isEmpty() ? null : builder.build();
  }

  void apply(int[] marking, double time, double[] registers, int[] successor) {
    System.arraycopy(marking, 0, successor, 0, marking.length);
    for (int i = 0; i < fixedPlaces.length; i++) {
      change(fixedPlaces[i], fixedChanges[i], successor);
    }
    if (tape != null) {
      tape.run(marking, time, registers);
      for (int i = 0; i < varyingPlaces.length; i++) {
        long given = Flow.tokens(registers[givenRegisters[i]], net, transition, marking);
        change(
            varyingPlaces[i],
            given - Flow.tokens(registers[takenRegisters[i]], net, transition, marking),
            successor);
      }
    }
  }

  private void change(int place, long change, int[] successor) {
    long tokens = successor[place] + change;
    if (tokens > Integer.MAX_VALUE) {
      throw overflow(net.places().get(place));
    }
    successor[place] = (int) tokens;
  }

  private AnalysisException overflow(Place place) {
    return new AnalysisException(
        AnalysisException.Reason.TOO_LARGE,
        "token overflow: "
            + transition
            + " would put more than 2,147,483,647 tokens in the place "
            + place,
        "give " + place + " a capacity, or count its tokens in larger units");
  }
}
