package dev.spn.sim;

import static dev.spn.sim.Models.assertHolds;
import static dev.spn.sim.Models.simulate;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.result.Results;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StabilityTest {
  private static final String SLOWING = queue("Jobs @ exp(1)", "exp(#Jobs > 40 ? 0.8 : 2)");

  private static final String SWITCHED =
      queue("Jobs @ exp(1)", "exp(#Ok > 0 ? 2 : 1.5)") + " place Ok = 1, Down transition burst: ";

  private static String queue(String arrival, String service) {
    return "place Jobs measure n = steady(#Jobs) transition arrive: -> "
        + arrival
        + " transition serve: Jobs -> @ "
        + service;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "Jobs @ exp(1); exp(#Jobs < 25 ? 2 : 0.5)",
        "Jobs @ exp(1); exp(2) unless 40*Jobs",
        "Jobs @ exp(1); exp(2 / (1 + 0.001*#Jobs))",
        "Jobs @ exp(1); exp(2 - 0.005*#Jobs)",
        "Jobs @ exp(1); exp(#Jobs < 30 ? 2 : 1)",
        "Jobs @ exp(1) when #Jobs < 100; exp(#Jobs < 30 ? 2 : 0.5)",
        "Jobs @ exp(1); exp(2) transition split: Jobs -> 2*Jobs @ exp(0.005) servers inf",
        "(#Jobs < 30 ? 1 : 3)*Jobs @ exp(1); exp(2)"
      })
  void aPlaceThatDoesNotDrainFromAHigherLevelIsNamed(String arrival, String service) {
    assertThat(simulate(queue(arrival, service)).warnings())
        .singleElement()
        .asString()
        .startsWith("Jobs was seen")
        .contains("steady state does not exist");
  }

  @Test
  void aThresholdOnTwoPlacesAtOnceIsFound() {
    Results results =
        simulate(
            """
            place A, B
            let rate = #A > 15 && #B > 15 ? 0.5 : 2
            transition a: -> A @ exp(1)
            transition b: -> B @ exp(1)
            transition serveA: A -> @ exp(rate)
            transition serveB: B -> @ exp(rate)
            measure n = steady(#A)
            """);
    assertThat(results.warnings()).singleElement().asString().contains("serveA, serveB");
  }

  /** With g attempts a time unit, the channel passes about 1/(g + 2) packets. */
  @Test
  void aBacklogThatJamsItsOwnChannelIsFound() {
    Results results =
        simulate(
            """
            place Backlog, Try, Busy, Jam
            transition new: -> Try @ exp(0.05)
            transition retry: Backlog -> Try @ exp(0.05) servers inf
            transition send: Try -> Busy @ immediate unless Busy, Jam
            transition clash: Try + Busy -> 2*Backlog + Jam @ immediate
            transition lost: Try + Jam -> Backlog + Jam @ immediate
            transition clear: Jam -> @ exp(1)
            transition done: Busy -> @ exp(1)
            measure n = steady(#Backlog)
            """);
    assertThat(results.warnings()).singleElement().asString().startsWith("Backlog was seen");
  }

  /** The means of M/M/1 at a load of 1/2, which so high a threshold hardly moves, and of M/G/∞. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "Jobs @ exp(1) when #Jobs < 24; exp(#Jobs < 25 ? 2 : 0.5); 1",
        "Jobs @ exp(1); exp(#Jobs < 50 ? 2 : 4); 1",
        "Jobs @ exp(1); exp(#Jobs < 50 ? 2 : 1.05); 1",
        "Jobs @ exp(1); exp(#Jobs > 30 && #Jobs < 36 ? 0.5 : 2); 1",
        "Jobs @ exp(1); exp(0.2) servers 40; 5",
        "Jobs @ exp(5); exp(1) servers inf; 5",
        "Jobs @ exp(5); uniform(0, 2) servers inf; 5"
      })
  void aStableQueueRaisesNoAlarm(String arrival, String service, double mean) {
    Results results = simulate(queue(arrival, service));
    assertHolds(results.get("n"), mean);
    assertThat(results.warnings()).isEmpty();
  }

  @Test
  void aThresholdThatTheTimeLimitLeftUntestedIsNamed() {
    assertThat(Models.simulateUpTo(200_000, SLOWING).warnings())
        .anyMatch(warning -> warning.matches(".* in Jobs .*not tested.*raise --max-time"));
    assertThat(Models.simulateUpTo(200_000, queue("Jobs @ exp(1)", "exp(2)")).warnings())
        .noneMatch(warning -> warning.contains("not tested"));
  }

  @ParameterizedTest
  @CsvSource({
    "Ok -> Down @ immediate when #Jobs > 35",
    "Ok -> Down @ exp(1e-9) when #Jobs > 35",
    "Ok -> Down @ immediate when #Jobs > 35 transition mend: Down -> Ok @ exp(0)",
    "Ok -> @ exp(1) when #Jobs > 35 transition go: Ok -> Down @ exp(1)"
        + " transition back: Down -> Ok @ exp(1)"
  })
  void aThresholdThatSwitchesTheNetForGoodIsNamed(String burst) {
    assertThat(simulate(SWITCHED + burst).warnings())
        .singleElement()
        .asString()
        .startsWith("Jobs was seen")
        .contains("burst fires");
  }

  @Test
  void aSwitchThatCanBeUndoneRaisesNoAlarm() {
    Results results =
        simulate(
            SWITCHED
                + "Ok -> Down @ exp(1) when #Jobs > 35 transition mend: Down -> Ok @ exp(1e-3)");
    assertHolds(results.get("n"), 1);
    assertThat(results.warnings()).isEmpty();
  }

  @Test
  void aVariableThatCannotAffectTheMeasuresHidesNoThreshold() {
    assertThat(simulate(SLOWING + " sets served = served + 1 var served = 0").warnings())
        .anyMatch(warning -> warning.startsWith("Jobs was seen"));
  }

  @Test
  void aThresholdBesideAVariableThatMattersIsCalledUntested() {
    String net = SLOWING + " var w = 1 measure load = steady(w * #Jobs)";
    assertThat(simulate(net).warnings())
        .singleElement()
        .asString()
        .contains("in Jobs", "not tested", "variable w");
    assertThat(simulate(net.replace("place Jobs", "place Jobs capacity 40")).warnings()).isEmpty();
  }
}
