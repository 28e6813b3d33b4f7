package dev.spn.sim;

import static dev.spn.sim.Models.assertHolds;
import static dev.spn.sim.Models.simulate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.plugin.FiringPolicy;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SemanticsTest {
  /** The job is interrupted from time 1 to time 2. */
  private static final String INTERRUPTED =
      """
      place Job = 1, Up = 1, Down, Once = 1
      transition stop: Up + Once -> Down @ det(1)
      transition go: Down -> Up @ det(1)
      transition work: Job + Up -> Up @ det(3) policy\s\
      """;

  private static String firings(String text) {
    return Models.firings(Models.start(text), 100);
  }

  @ParameterizedTest
  @CsvSource({"prd, 5", "prs, 4", "pri, 5", "resample, 5"})
  void anInterruptedDelayFollowsItsPolicy(String policy, String end) {
    assertThat(firings(INTERRUPTED + policy)).isEqualTo("stop@1 go@2 work@" + end);
  }

  @Test
  void aPolicyFromOutsideIsAskedWhatIsLeft() {
    FiringPolicy half = mock(FiringPolicy.class);
    when(half.name()).thenReturn("half");
    when(half.description()).thenReturn("a mock");
    when(half.resume(3, 2)).thenReturn(OptionalDouble.of(2.5));
    Spn spn = Spn.load(half);

    assertThat(
            Models.firings(
                spn.study(spn.parse(INTERRUPTED + "half"), Options.defaults()).simulation(), 100))
        .endsWith("work@4.5");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          servers share the tokens | place A = 5 transition t: A -> @ det(3) servers 2 | t@3 t@3 t@6 t@6 t@9
          the newest clock is dropped | place A = 1, B = 1, C transition t: A -> @ det(3) servers inf transition add: B -> A + C @ det(1) transition take: A + C -> @ det(1) | add@1 take@2 t@3
          a vanishing marking disables | place A = 1, B = 1, C transition t: A -> @ det(3) transition out: A + B -> C @ det(1) transition in: C -> A @ immediate | out@1 in@1 t@4
          a firing is atomic | place A = 1, B = 1 transition t: A -> @ det(3) transition read: A + B -> A @ det(1) | read@1 t@3
          a reset restarts | place A = 1, B = 1 transition t: A -> @ det(3) policy prs transition r: B -> @ det(1) resets t | r@1 t@4
          any firing resamples | place A = 1, B = 1 transition t: A -> @ det(3) policy resample transition r: B -> @ det(1) | r@1 t@4
          arguments are read once | place A = 1, B = 2 transition t: A -> @ det(#B) transition r: B -> @ det(0.5) | r@0.5 r@1 t@2
          priority settles a tie | place A = 1 transition low: A -> @ det(1) transition high: A -> @ det(1) priority 2 | high@1
          decimal delays tie | place A = 1, B, C = 1 transition a: A -> B @ det(0.1) transition b: B -> @ det(0.2) priority 2 transition c: C -> @ det(0.3) | a@0.1 b@0.3 c@0.3
          a full place stops the delay | place A = 1, B = 1 capacity 1 transition t: A -> B @ det(2) transition e: B -> @ det(3) when #A > 0 | e@3 t@5
          blocking after only waits | place A = 1, B = 1 capacity 1 transition t: A -> B @ det(2) blocking after transition e: B -> @ det(3) when #A > 0 | e@3 t@3
          weights are read before | place A = 3, B transition t: (#A)*A -> (#A)*B @ det(1) when #A > 0 transition u: 3*B -> @ det(1) | t@1 u@2
          a guard opens at the crossing | place A = 1 transition t: A -> @ immediate when time > 5 | t@5
          a guard closes before a deadline | place A = 1 transition t: A -> @ det(5) when time < 5 | ''
          a closed end holds a deadline | place A = 1 transition t: A -> @ det(5) when time <= 5 | t@5
          an instant is not missed | place A = 1 transition t: A -> @ immediate when time == 2.5 | t@2.5
          a shift comes again | place A = 3 transition t: A -> @ det(3) when time % 10 >= 6 | t@9 t@19 t@29
          a curve is crossed | place A = 1 transition t: A -> @ immediate when time * time >= 16 | t@4
          """)
  void aNetWithNoChanceHasOnePath(String rule, String text, String expected) {
    assertThat(firings(text)).as(rule).isEqualTo(expected);
  }

  @Test
  void aTinyDelayKeepsItsSizeOnALateClock() {
    Results results =
        simulate(
            """
            place A = 1, B, C, D
            transition late: A -> B + D @ det(1e6)
            transition quick: B -> C @ det(1e-9)
            transition rival: B + D -> @ det(1.00001e-9) priority 9
            measure stay = accumulated(#B, 2e6), won = steady(#C)
            """);
    assertThat(results.get("stay").value()).isCloseTo(1e-9, withinPercentage(1e-9));
    assertThat(results.get("won")).isEqualTo(Estimate.exact(1));
  }

  @Test
  void tiesAndConflictsGoByWeight() {
    Results results =
        simulate(
            """
            place A = 1, B = 1
            transition a: A -> @ det(1) weight 3
            transition b: A -> @ det(1)
            transition c: B -> @ immediate weight 2 * #B
            transition d: B -> @ immediate weight 3
            transition never: B -> @ immediate weight 99 priority 0
            measure timed = firings(a, 1), instant = firings(c, 0)
            """);
    assertHolds(results.get("timed"), 0.75);
    assertHolds(results.get("instant"), 0.4);
    assertThat(results.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "seed 4", "policy pri"})
  void anExponentialRateFollowsTheMarkingAndTheTime(String clause) {
    Results results =
        simulate(
            "place A = 1, B = 1 transition change: B -> @ det(1) transition t: A -> @ exp(time < 2"
                + " ? 0.5 - #B / 4 : 0.1) "
                + clause
                + " measure r = reliability(#A == 1, 3)");
    assertHolds(results.get("r"), Math.exp(-0.25 - 0.5 - 0.1));
  }

  @Test
  void aRewardMayReadTheTime() {
    Results results =
        simulate(
            "place A = 1 transition t: A -> @ det(3) measure d = accumulated(#A * exp(-time), 1e6),"
                + " edge = at(time <= 5, 5)");
    assertThat(results.get("d").value()).isCloseTo(1 - Math.exp(-3), within(1e-10));
    assertThat(results.get("edge").value()).isEqualTo(1);
  }
}
