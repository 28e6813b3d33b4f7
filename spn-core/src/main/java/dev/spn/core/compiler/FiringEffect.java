package dev.spn.core.compiler;

import dev.spn.api.net.Incidence;
import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The change of the marking by one transition's firing. All weights are read before it. */
final class FiringEffect {
  private final Net net;
  private final Transition transition;
  private final int[] fixedPlaces;
  private final int[] fixedChanges;
  private final int[] varyingPlaces;
  private final int[] takenRegisters;
  private final int[] givenRegisters;

  /** Computes the weights that depend on the marking, if there are any. */
  final @Nullable StraightLineProgram program;

  FiringEffect(Net net, Transition transition) {
    this.net = net;
    this.transition = transition;
    List<Incidence> fixed = new ArrayList<>();
    List<Incidence> varying = new ArrayList<>();
    for (Incidence incidence : transition.incidences()) {
      if (incidence.change().isEmpty()) {
        varying.add(incidence);
      } else if (incidence.change().getAsInt() != 0) {
        fixed.add(incidence);
      }
    }
    fixedPlaces = new int[fixed.size()];
    fixedChanges = new int[fixed.size()];
    for (int i = 0; i < fixedPlaces.length; i++) {
      fixedPlaces[i] = fixed.get(i).place().index();
      fixedChanges[i] = fixed.get(i).change().orElseThrow();
    }
    StraightLineProgram.Builder builder = new StraightLineProgram.Builder();
    varyingPlaces = new int[varying.size()];
    takenRegisters = new int[varying.size()];
    givenRegisters = new int[varying.size()];
    for (int i = 0; i < varyingPlaces.length; i++) {
      varyingPlaces[i] = varying.get(i).place().index();
      takenRegisters[i] = builder.add(varying.get(i).taken());
      givenRegisters[i] = builder.add(varying.get(i).given());
    }
    program = varying.isEmpty() ? null : builder.build();
  }

  void apply(int[] marking, double time, double[] registers, int[] successor) {
    System.arraycopy(marking, 0, successor, 0, marking.length);
    for (int i = 0; i < fixedPlaces.length; i++) {
      change(fixedPlaces[i], fixedChanges[i], successor);
    }
    if (program != null) {
      program.run(marking, time, registers);
      for (int i = 0; i < varyingPlaces.length; i++) {
        long given = ArcWeight.tokens(registers[givenRegisters[i]], net, transition, marking);
        change(
            varyingPlaces[i],
            given - ArcWeight.tokens(registers[takenRegisters[i]], net, transition, marking),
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
