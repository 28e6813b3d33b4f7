package dev.spn.sim;

import static dev.spn.sim.Models.SPN;
import static dev.spn.sim.Models.assertHolds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.result.Results;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DropsTest {
  /** Tokens come at 0, 1 and 2, and one is taken away at 3. */
  private static final String THREE_CLOCKS =
      """
      place Q = 1, Later = 2, Once = 1, Away, Done
      transition come: Later -> Q @ det(1)
      transition take: Q + Once -> Away @ det(3)
      transition end: Q -> Done @ det(10) servers inf\s\
      """;

  /** M/M/1, whose jobs leave at a deadline, in service too. */
  private static final String IMPATIENT =
      """
      place Q
      transition arrive: -> Q @ exp(0.8)
      transition serve: Q -> @ exp(1)
      transition timeout: Q -> @ det(2) servers inf drops oldest
      """;

  private static String ends(String text) {
    return Stream.of(Models.firings(Models.start(text), 100).split(" "))
        .filter(firing -> firing.startsWith("end@"))
        .map(firing -> firing.substring("end@".length()))
        .collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @CsvSource({"'', 10 11", "drops newest, 10 11", "drops oldest, 11 12"})
  void theNamedClockEnds(String clause, String ends) {
    assertThat(ends(THREE_CLOCKS + clause)).isEqualTo(ends);
  }

  @ParameterizedTest
  @CsvSource({
    "newest, prd, 10 11 15.5",
    "newest, prs, 10 11 14.5",
    "newest, pri, 10 11 15.5",
    "oldest, prd, 11 12 15.5",
    "oldest, prs, 11 12 12.5",
    "oldest, pri, 11 12 15.5",
    "oldest, resample, 15.5 25.5 35.5"
  })
  void theDroppedClockFollowsThePolicy(String clock, String policy, String ends) {
    String text = THREE_CLOCKS + "drops " + clock + " policy " + policy;

    assertThat(ends(text + " transition back: Away -> Q @ det(2.5)")).isEqualTo(ends);
  }

  @Test
  void aResumedClockIsStillTheOldest() {
    String takenTwice =
        """
        drops oldest policy prs
        transition back: Away -> Q + Again @ det(1)
        place Again
        transition again: Again + Q -> @ det(1)
        """;

    assertThat(ends(THREE_CLOCKS + takenTwice)).isEqualTo("11 12");
  }

  /** The first delay is over at 10, and the second at 13. There is room from 12 on. */
  @ParameterizedTest
  @CsvSource({"newest, 12", "oldest, 13"})
  void aBlockedClockIsDroppedLikeARunningOne(String clock, String ends) {
    String text =
        """
        place Q = 1, Later = 1, Once = 1, Full = 1 capacity 1
        transition come: Later -> Q @ det(3)
        transition take: Q + Once -> @ det(11)
        transition clear: Full -> @ det(12)
        transition end: Q -> Full @ det(10) servers inf blocking after drops\s\
        """;

    assertThat(ends(text + clock)).isEqualTo(ends);
  }

  @Test
  void aRandomDropTakesEachClockAsOften() {
    Results results =
        Models.simulate(
            THREE_CLOCKS
                + "drops random measure first = at(#Done, 10.5) measure two = at(#Done == 2,"
                + " 11.5)");

    assertHolds(results.get("first"), 2.0 / 3);
    assertHolds(results.get("two"), 1.0 / 3);
  }

  @Test
  void aTimeoutForEachRequestGivesTheLossOfAnImpatientQueue() {
    double late = Math.exp(-(1 - 0.8) * 2);

    assertHolds(
        Models.simulate(IMPATIENT + "measure lost = throughput(timeout) / 0.8").get("lost"),
        (1 - 0.8) * late / (1 - 0.8 * late));
  }

  /** The chance of n jobs is in proportion to 0.8^n times the chance of n services by time 2. */
  @Test
  void thePathsThatSplittingCopiesKeepTheOrderOfTheirClocks() {
    Estimate full =
        SPN.solve(
                SPN.parse(IMPATIENT + "measure full = steady(#Q >= 9)"),
                Models.rough().precision(0.2).solver("rare-event").build())
            .get("full");

    assertThat(weightFrom(9) / (1 + weightFrom(1))).isBetween(full.lower(), full.upper());
  }

  private static double weightFrom(int jobs) {
    return IntStream.range(jobs, 60)
        .mapToDouble(n -> Math.pow(0.8, n) * Gamma.regularizedGammaP(n, 2))
        .sum();
  }
}
