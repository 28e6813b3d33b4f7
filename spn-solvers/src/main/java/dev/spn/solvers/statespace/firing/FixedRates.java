package dev.spn.solvers.statespace.firing;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import dev.spn.solvers.statespace.marking.MarkingLayout;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The rates of the transitions that have fixed arcs, no guard and a constant rate for each server,
 * read from packed markings. For these, the {@link BitParallelEnabling} is the whole enabling rule.
 */
public final class FixedRates {
  private final double[] rates;
  private final int[] servers;

  /** For each transition with several servers, its inputs: word, shift, mask and weight. */
  private final int[] starts;

  private int[] inputs = new int[16];

  FixedRates(CompiledNet compiled, MarkingLayout layout, PackedFiring firing) {
    List<Transition> transitions = compiled.net().transitions();
    rates = new double[transitions.size()];
    servers = new int[rates.length];
    starts = new int[rates.length + 1];
    for (Transition transition : transitions) {
      int t = transition.index();
      starts[t + 1] = starts[t];
      Optional<Expression> rate =
          transition.isImmediate() ? Optional.empty() : compiled.rate(transition);
      if (rate.isPresent() && isPlain(transition) && firing.canFire(t)) {
        double busy = transition.servers().constantValue().orElseThrow();
        servers[t] = (int) Math.min(Integer.MAX_VALUE, Math.round(busy));
        rates[t] = servers[t] > 0 ? rate.get().constantValue().orElse(0) : 0;
        for (Arc arc : servers[t] > 1 ? transition.inputs() : List.<Arc>of()) {
          addInput(t, arc, layout);
        }
        servers[t] = starts[t + 1] == starts[t] ? 1 : servers[t];
      }
    }
  }

  private static boolean isPlain(Transition transition) {
    for (Arc arc : transition.inhibitors()) {
      if (arc.fixedWeight().isEmpty()) {
        return false;
      }
    }
    return transition.guard().isEmpty();
  }

  private void addInput(int transition, Arc arc, MarkingLayout layout) {
    int place = arc.place().index();
    int at = starts[transition + 1];
    if (arc.fixedWeight().orElseThrow() > 0) {
      inputs = at < inputs.length ? inputs : Arrays.copyOf(inputs, 2 * at);
      inputs[at] = layout.wordOf(place);
      inputs[at + 1] = layout.shiftOf(place);
      inputs[at + 2] = layout.most(place);
      inputs[at + 3] = arc.fixedWeight().orElseThrow();
      starts[transition + 1] += 4;
    }
  }

  public boolean has(int transition) {
    return rates[transition] > 0;
  }

  /** The total rate of an enabled transition. */
  public double rate(int transition, long[] packed, int offset) {
    int degree = servers[transition];
    // With any other test than this, the compiler prepares the loop for a length that it never has.
    for (int at = starts[transition], end = starts[transition + 1]; at != end; at += 4) {
      int tokens = (int) (packed[offset + inputs[at]] >>> inputs[at + 1]) & inputs[at + 2];
      degree = Math.min(degree, inputs[at + 3] == 1 ? tokens : tokens / inputs[at + 3]);
    }
    return rates[transition] * degree;
  }
}
