package dev.spn.report.drawing;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.result.Results;
import java.util.List;

/**
 * The steady-state loads that a drawing shows on a net.
 *
 * @param tokens the mean tokens of each place
 * @param throughputs the firings of each transition per time unit
 */
public record SteadyStateLoads(List<Estimate> tokens, List<Estimate> throughputs) {
  /** From the answers to a net's default measures. */
  public static SteadyStateLoads of(Results results) {
    List<Estimate> all =
        results.net().defaultMeasures().stream()
            .map(measure -> results.get(measure.name()))
            .toList();
    int places = results.net().places().size();
    return new SteadyStateLoads(all.subList(0, places), all.subList(places, all.size()));
  }

  /** The mean of the fullest place. */
  public double mostTokens() {
    return tokens.stream().mapToDouble(Estimate::value).filter(Double::isFinite).max().orElse(0);
  }
}
