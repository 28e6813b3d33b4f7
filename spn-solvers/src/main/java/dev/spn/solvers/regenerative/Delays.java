package dev.spn.solvers.regenerative;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.solvers.statespace.ClockedSpace;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** The general delays of a state space, by the numbers of their laws. */
final class Delays {
  private final List<Panels> laws = new ArrayList<>();
  private final double[] means;
  private final Map<Key, JumpCounts> counts = new HashMap<>();

  private record Key(int law, double rate, int length, Care care) {}

  /** It throws, as unsupported, for a delay that cannot be integrated. */
  Delays(ClockedSpace space, Cancellation cancellation) {
    GaussIntegratorFactory factory = new GaussIntegratorFactory();
    Map<Care, GaussIntegrator> rules = new EnumMap<>(Care.class);
    for (Care care : Care.values()) {
      rules.put(care, factory.legendre(care.points));
    }
    for (ClockedSpace.Timing timing : space.timings()) {

      if (timing.law().cdf().isEmpty()) {
        throw unsupported(space, timing, "has no CDF");
      }
      Panels law = new Panels(timing.law(), rules, cancellation);
      Optional<String> fault = law.fault();
      if (fault.isPresent()) {
        throw unsupported(space, timing, fault.get());
      }
      laws.add(law);
    }
    means = laws.stream().mapToDouble(law -> law.mean(Care.FINE)).toArray();
  }

  private static AnalysisException unsupported(
      ClockedSpace space, ClockedSpace.Timing timing, String fault) {
    return new AnalysisException(
        AnalysisException.Reason.UNSUPPORTED,
        "in the marking "
            + space.states().net().describe(space.states().marking(timing.state()))
            + ", the delay "
            + timing.transition().delay().orElseThrow()
            + " of "
            + timing.transition()
            + " "
            + fault,
        "simulate the net");
  }

  Panels law(int number) {
    return laws.get(number);
  }

  double mean(int law) {
    return means[law];
  }

  JumpCounts counts(int law, double rate, int length, Care care) {
    return counts.computeIfAbsent(
        new Key(law, rate, length, care), key -> new JumpCounts(laws.get(law), rate, length, care));
  }
}
