package dev.spn.api.result;

import dev.spn.api.net.Net;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How the measures of a net change with its parameters.
 *
 * @param net the net
 * @param ranked for each measure and time, its parameters by the falling size of their elasticity
 * @param skipped the parameters by which some or all measures have no derivative, with the reason
 * @param warnings what the user should know before trusting the numbers
 * @param seconds the time that each phase took
 */
public record Sensitivities(
    Net net,
    List<Sensitivity> ranked,
    Map<String, String> skipped,
    List<String> warnings,
    Map<String, Double> seconds) {
  /** Copies the collections. */
  public Sensitivities {
    ranked = List.copyOf(ranked);
    skipped = Collections.unmodifiableMap(new LinkedHashMap<>(skipped));
    warnings = List.copyOf(warnings);
    seconds = Collections.unmodifiableMap(new LinkedHashMap<>(seconds));
  }

  /**
   * The sensitivity of a measure that is no curve.
   *
   * @throws IllegalArgumentException if there is none
   */
  public Sensitivity get(String measure, String parameter) {
    return ranked.stream()
        .filter(row -> row.measure().equals(measure) && row.parameter().equals(parameter))
        .filter(row -> row.time().isEmpty())
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "there is no single derivative of " + measure + " by " + parameter));
  }
}
