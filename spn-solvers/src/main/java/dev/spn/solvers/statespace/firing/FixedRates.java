package dev.spn.solvers.statespace.firing;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Incidence;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import dev.spn.solvers.statespace.marking.MarkingLayout;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Reads from packed markings the rates of the timed transitions for which {@link
 * BitParallelEnabling} is the whole enabling rule. They have a constant positive rate for each
 * server, arcs that {@link PackedFiring} covers, and no guard beyond their {@link TokenRanges}.
 */
public final class FixedRates {

  /** For each transition, the rate of one server, or 0 if this class does not cover it. */
  private final double[] rates;

  private final int[] servers;

  /**
   * For each transition, where its {@link #inputs} start. A single-server transition needs none.
   */
  private final int[] starts;

  /** Four numbers for each input place: its field's word, shift and mask, and the arc's weight. */
  private int[] inputs = new int[16];

  FixedRates(
      CompiledNet compiled, List<TokenRanges> ranges, MarkingLayout layout, PackedFiring firing) {
    List<Transition> transitions = compiled.net().transitions();
    rates = new double[transitions.size()];
    servers = new int[rates.length];
    starts = new int[rates.length + 1];
    for (Transition transition : transitions) {
      int t = transition.index();
      starts[t + 1] = starts[t];
      Optional<Expression> rate =
          transition.isImmediate() ? Optional.empty() : compiled.rate(transition);
      if (rate.isPresent()
          && ranges.get(t).coversGuard()
          && hasFixedInhibitors(transition)
          && firing.canFire(t)) {
        double serverCount = transition.servers().constantValue().orElseThrow();
        servers[t] = (int) Math.min(Integer.MAX_VALUE, Math.round(serverCount));
        // A reset arc limits the enabling degree to 1, but only while its place has tokens.
        boolean isCovered = firing.resets(t) ? servers[t] == 1 : servers[t] > 0;
        rates[t] = isCovered ? rate.get().constantValue().orElse(0) : 0;
        for (Incidence incidence :
            servers[t] > 1 ? transition.incidences() : List.<Incidence>of()) {
          addInput(t, incidence, layout);
        }
        servers[t] = starts[t + 1] == starts[t] ? 1 : servers[t];
      }
    }
  }

  private static boolean hasFixedInhibitors(Transition transition) {
    for (Arc arc : transition.inhibitors()) {
      if (arc.fixedWeight().isEmpty()) {
        return false;
      }
    }
    return true;
  }

  private void addInput(int transition, Incidence incidence, MarkingLayout layout) {
    int place = incidence.place().index();
    int at = starts[transition + 1];
    if (incidence.least() > 0) {
      inputs = at < inputs.length ? inputs : Arrays.copyOf(inputs, 2 * at);
      inputs[at] = layout.wordOf(place);
      inputs[at + 1] = layout.shiftOf(place);
      inputs[at + 2] = layout.maxTokens(place);
      inputs[at + 3] = incidence.least();
      starts[transition + 1] += 4;
    }
  }

  /** Whether a transition has such a rate. */
  public boolean has(int transition) {
    return rates[transition] > 0;
  }

  /**
   * The total rate of an enabled transition: that of one server, times the servers that its
   * enabling degree keeps busy.
   */
  public double rate(int transition, long[] packed, int offset) {
    int degree = servers[transition];
    // With < in place of !=, the JIT compiler unrolls for long loops, and this one is very short.
    for (int at = starts[transition], end = starts[transition + 1]; at != end; at += 4) {
      int tokens = (int) (packed[offset + inputs[at]] >>> inputs[at + 1]) & inputs[at + 2];
      degree = Math.min(degree, inputs[at + 3] == 1 ? tokens : tokens / inputs[at + 3]);
    }
    return rates[transition] * degree;
  }
}
