package dev.spn.sim.reachability;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.DelayLaw;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Finds the law of a delay that is the same in every marking. */
public final class FixedLaw {
  private FixedLaw() {}

  /** That of a timed transition, unless its arguments vary. */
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
