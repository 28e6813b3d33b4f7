package dev.spn.sim;

import static dev.spn.sim.Models.assertHolds;
import static dev.spn.sim.Models.simulate;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.result.Results;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TiesTest {
  /** A comes back at the instant at which B goes out. */
  private static final String HANDOVER =
      """
      place A = 1, B = 1, AOut, BOut
      measure R = reliability(#AOut + #BOut < 2, 200), out = accumulated(#AOut, 200)
      transition outA: A -> AOut @ det(100)
      transition outB: B -> BOut @ det(108)
      transition backA: AOut -> @ det(8)
      """;

  private static final String TIMEOUT =
      """
      place Job = 1, Idle
      transition done: Job -> Idle @ det(5)
      transition timeout: Job -> Idle @ det(5)
      transition next: Idle -> Job @ exp(1)
      """;

  @Test
  void aTieIsNamedWithTheMeasuresThatCanTell() {
    assertThat(simulate(HANDOVER).warnings())
        .singleElement()
        .asString()
        .contains("of outB and backA", "changes R;", "priority 2");
    assertThat(simulate(TIMEOUT + "measure X = throughput(done)").warnings())
        .singleElement()
        .asString()
        .contains("of done and timeout");
  }

  @ParameterizedTest
  @CsvSource({"priority 2, 1", "weight 3, 0.75", "weight 1, 0.5"})
  void aTieThatTheModelSettlesRaisesNoAlarm(String clause, double reliability) {
    Results results = simulate(HANDOVER + clause);
    assertHolds(results.get("R"), reliability);
    assertThat(results.warnings()).isEmpty();
  }

  @Test
  void anOrderThatNoMeasureCanTellRaisesNoAlarm() {
    Results results = simulate(TIMEOUT + "measure X = throughput([done, timeout])");
    assertHolds(results.get("X"), 1 / 6.0);
    assertThat(results.warnings()).isEmpty();
  }

  @Test
  void twoTiesWhoseEffectsCancelInOneOrderAreBothFound() {
    Results results =
        simulate(
            """
            place A = 1, B, AOut, BOut = 1
            transition outA: A -> AOut @ det(8)
            transition backA: AOut -> A @ det(8)
            transition outB: B -> BOut @ det(8)
            transition backB: BOut -> B @ det(8)
            measure m = mtbf(#AOut + #BOut < 2)
            """);
    assertThat(results.warnings())
        .singleElement()
        .asString()
        .contains("outA and backB", "backA and outB");
  }

  @Test
  void aTieThatTheTimeLimitLeftUntestedIsNamed() {
    assertThat(Models.simulateUpTo(50_000, TIMEOUT + "measure X = throughput(done)").warnings())
        .anyMatch(warning -> warning.matches(".*done and timeout.*not tested.*--max-time.*"));
  }
}
