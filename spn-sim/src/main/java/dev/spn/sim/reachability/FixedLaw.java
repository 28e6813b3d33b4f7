package dev.spn.sim.reachability;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.DelayLaw;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Finds the distribution of a delay, where it is the same in every marking. */
public final class FixedLaw {
  private FixedLaw() {}

  /** The distribution of a timed transition's delay, if all its arguments are constant. */
  public static Optional<DelayLaw> of(CompiledNet compiled, Transition transition) {
    List<OptionalDouble> arguments =
        transition.delay().orElseThrow().arguments().stream()
            .map(Expression::constantValue)
            .toList();
    if (!arguments.stream().allMatch(OptionalDouble::isPresent)) {
      return Optional.empty();
    }
    double[] values = arguments.stream().mapToDouble(OptionalDouble::getAsDouble).toArray();
    return Optional.of(compiled.law(transition, values, new int[0]));
  }
}
