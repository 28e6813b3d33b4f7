package dev.spn.sim;

import static dev.spn.sim.Models.SPN;
import static dev.spn.sim.Models.assertHolds;
import static dev.spn.sim.Models.rough;
import static dev.spn.sim.Models.simulate;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimeDependenceTest {
  private static String unit(String failure, String repair) {
    return "place Up = 1, Down measure A = steady(#Up) transition fail: Up -> Down @ "
        + failure
        + " transition mend: Down -> Up @ "
        + repair;
  }

  /** In season it is up 10/11 of the time, less 100/121 at its start, and 100/11 after it. */
  @Test
  void aSeasonIsAveragedOverWholePeriods() {
    Results results = simulate(unit("exp(0.1)", "exp(1) when time % 8760 < 8000"));
    assertHolds(results.get("A"), (8000 * 10 / 11.0 - 100 / 121.0 + 100 / 11.0) / 8760);
    assertThat(results.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "exp(time < 87600 ? 0.1 : 1); exp(1); 0.5",
        "weibull(1, late ? 1 : 10); exp(1) let late = time > 5e4; 0.5",
        "exp(0.1); exp(1) transition more: (time > 5e4 ? 1 : 2)*Up -> Down @ exp(0.9); 0.5",
        "exp(0.25 + exp(-time)); exp(1); 0.8"
      })
  void theWarmUpEndsAfterTheLastChange(String failure, String repair, double truth) {
    Results results = simulate(unit(failure, repair));
    assertHolds(results.get("A"), truth);
    assertThat(results.warnings()).isEmpty();
  }

  @Test
  void aChangeThatMovesWithTheMarkingIsFollowed() {
    Results results =
        simulate(
            unit("exp(0.1 + 0.3*#Stage)", "exp(1)")
                + " place Stage capacity 3 transition next: -> Stage @ immediate when time >"
                + " 4000*(#Stage + 1)");
    assertHolds(results.get("A"), 0.5);
    assertThat(results.warnings()).isEmpty();
  }

  @Test
  void rewardsAreAveragedOverTheirCommonPeriod() {
    Results results =
        simulate(
            "place Up = 1, Down transition fail: Up -> Down @ exp(0.01) transition mend: Down -> Up"
                + " @ exp(0.01) measure both = steady(#Up * (time % 2e4 < 1e4 && floor(time/1e4) %"
                + " 3 == 0))");
    assertHolds(results.get("both"), 0.5 / 6);
    assertThat(results.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "weibull(1, 10 + 1e-8*time); the timing of fail without end",
        "exp(time < 1e12 ? 0.1 : 1); the timing of fail until 1",
        "exp(0.1) when time % 1e12 < 1e11; the guard of fail with a period of 1"
      })
  void aChangeThatNoRunCanPassIsNamed(String failure, String warning) {
    assertThat(simulate(unit(failure, "exp(1)")).warnings())
        .singleElement()
        .asString()
        .startsWith("time changes " + warning);
  }

  @Test
  void anEndlessChangeThatCannotMatterIsLeftAside() {
    Results results =
        simulate(
            unit("exp(2 - #Seal)", "exp(1)")
                + " place Seal = 1, Other = 1 transition burst: Seal -> @ weibull(2, 1 + time)"
                + " transition tick: Other -> Other @ det(1 + time)");
    assertHolds(results.get("A"), 1 / 3.0);
    assertThat(results.warnings()).isEmpty();
  }

  @Test
  void aWindowByHandIsWarnedOfUntilItFollowsTheAdvice() {
    Model step = SPN.parse(unit("exp(time < 2000 ? 0.1 : 1)", "exp(1)"));
    assertThat(SPN.simulate(step, rough().until(1900).build()).warnings())
        .anyMatch(warning -> warning.contains("until 2000") && warning.contains("--warmup"));
    assertThat(SPN.simulate(step, rough().warmup(2100).until(4000).build()).warnings()).isEmpty();

    Model shifts = SPN.parse(unit("exp(1)", "exp(1) when time % 50 < 40"));
    assertThat(SPN.simulate(shifts, rough().warmup(100).until(930).build()).warnings())
        .anyMatch(warning -> warning.contains("period of 50"));
    assertThat(SPN.simulate(shifts, rough().warmup(100).until(900).build()).warnings()).isEmpty();
  }

  @Test
  void aChangeBeyondTheTimeLimitSaysHowLongItNeeds() {
    assertThat(simulate(unit("exp(time < 1e12 ? 0.1 : 1)", "exp(1)")).warnings())
        .singleElement()
        .asString()
        .containsPattern("raise --max-time to about \\d{7} seconds");
  }

  /** Each delay is as long as the time at which it is drawn. */
  @Test
  void aDelayThatIsTheBareTimeSeesTheClock() {
    String net =
        "place A = 1, B transition start: A -> B @ det(1) transition again: B -> B @ det(time)";
    assertThat(Models.firings(Models.start(net), 5)).isEqualTo("start@1 again@2 again@4");
  }

  @ParameterizedTest
  @CsvSource({"time", "time + 1"})
  void aVariableThatIsSetToTheTimeFollowsIt(String value) {
    Model net =
        SPN.parse(unit("exp(x > 100 ? 1 : 0.1)", "exp(1) sets x = " + value + " var x = 0"));
    assertHolds(SPN.simulate(net, rough().warmup(400).until(4000).build()).get("A"), 0.5);
  }
}
