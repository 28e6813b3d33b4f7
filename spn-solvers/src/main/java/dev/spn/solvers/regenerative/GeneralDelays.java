package dev.spn.solvers.regenerative;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.solvers.statespace.clock.ClockedSpace;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** The general delays of a state space, by the numbers of their laws. */
final class GeneralDelays {
  private final List<QuadraturePanels> laws = new ArrayList<>();
  private final double[] means;
  private final Map<Key, AlphaFactors> alphaFactors = new HashMap<>();

  private record Key(int law, double rate, int length, AccuracyLevel level) {}

  /** It throws, as unsupported, for a delay that cannot be integrated. */
  GeneralDelays(ClockedSpace space, Cancellation cancellation) {
    GaussIntegratorFactory factory = new GaussIntegratorFactory();
    Map<AccuracyLevel, GaussIntegrator> rules = new EnumMap<>(AccuracyLevel.class);
    for (AccuracyLevel level : AccuracyLevel.values()) {
      rules.put(level, factory.legendre(level.points));
    }
    for (ClockedSpace.Timing timing : space.timings()) {

      if (timing.law().cdf().isEmpty()) {
        throw unsupported(space, timing, "has no CDF");
      }
      QuadraturePanels law = new QuadraturePanels(timing.law(), rules, cancellation);
      Optional<String> fault = law.fault();
      if (fault.isPresent()) {
        throw unsupported(space, timing, fault.get());
      }
      laws.add(law);
    }
    means = laws.stream().mapToDouble(law -> law.mean(AccuracyLevel.FINE)).toArray();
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

  QuadraturePanels law(int number) {
    return laws.get(number);
  }

  double mean(int law) {
    return means[law];
  }

  AlphaFactors alphaFactors(int law, double rate, int length, AccuracyLevel level) {
    return alphaFactors.computeIfAbsent(
        new Key(law, rate, length, level),
        key -> new AlphaFactors(laws.get(law), rate, length, level));
  }
}
