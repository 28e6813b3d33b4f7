package dev.spn.sim;

import static dev.spn.sim.Models.SPN;
import static dev.spn.sim.Models.assertHolds;
import static dev.spn.sim.Models.example;
import static dev.spn.sim.Models.rough;
import static dev.spn.sim.Models.simulate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.statespace.StateProbabilities;
import java.time.Duration;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EstimatesTest {
  /** From Pollaczek and Khinchine's formula, renewal arguments, and the numerical solution. */
  @ParameterizedTest
  @CsvSource({
    "mm1, waiting, 3.2",
    "mg1, inW, 0.6675757035",
    "duplex, MTTF, 122.558139535",
    "duplex, MUT, 115",
    "duplex, MTBF, 115.5",
    "retrial, MDT, 1.255622713",
    "retrial, downtime, 2.915193919",
    "retrial, repairs, 7.598336077",
    "vanishing-loop, pRight, 0.489130435",
    "policy-prd, completion, 4.020596616",
    "policy-prs, completion, 2.5",
    "policy-pri, completion, 4.582419499",
    "policy-resample, completion, 10.957942393"
  })
  void anIntervalHoldsTheKnownValue(String model, String measure, double truth) {
    Results results = SPN.simulate(example(model).only(measure), rough().build());
    assertHolds(results.get(measure), truth);
    assertThat(results.warnings()).isEmpty();
  }

  /** At a true coverage of 95%, 300 intervals fall below 270 with a chance of 1e-4. */
  @Test
  void intervalsHoldTheTruthAsOftenAsTheyClaim() {
    Model model = example("duplex").only("MTTF");
    assertThat(
            LongStream.range(0, 300)
                .mapToObj(
                    seed ->
                        SPN.simulate(
                                model,
                                Options.builder().seed(seed).replications(200).threads(1).build())
                            .get("MTTF"))
                .filter(
                    interval ->
                        interval.lower() <= 122.558139535 && 122.558139535 <= interval.upper())
                .count())
        .isBetween(270L, 298L);
  }

  @Test
  void noDigitDependsOnTheThreads() {
    Model model = example("retrial");
    Options.Builder options = Options.builder().precision(0.1);
    Results one = SPN.simulate(model, options.threads(1).build());
    Results three = SPN.simulate(model, options.threads(3).build());

    assertThat(three.answers()).isEqualTo(one.answers());
    assertThat(three.firings()).isEqualTo(one.firings());
    assertThat(SPN.simulate(model.only("MTTF"), options.seed(2).build()).get("MTTF"))
        .isNotEqualTo(one.get("MTTF"));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aLongPathWithNoRandomNumberIsSimulatedOnce(int threads) {
    Model model = SPN.parse("place A transition tick: -> A @ det(1) measure n = at(#A, 200000.5)");

    Results results = SPN.simulate(model, Options.builder().threads(threads).build());

    assertThat(results.get("n")).isEqualTo(Estimate.exact(200_000));
    assertThat(results.firings()).hasValue(200_000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mt19937", "lcg16807"})
  void theGeneratorCanBeChosen(String name) {
    Model model = example("policy-prs");
    Estimate chosen =
        SPN.simulate(model, rough().pluginOption("generator", name).build()).get("completion");
    assertHolds(chosen, 2.5);
    assertThat(chosen).isNotEqualTo(SPN.simulate(model, rough().build()).get("completion"));
  }

  @Test
  void aSeededTransitionDrawsTheSameWhateverTheOthersDo() {
    Model model =
        SPN.parse(
            "param mu = 1 place Q transition come: -> Q @ exp(1) seed 7 transition go: Q -> @"
                + " exp(mu) measure n = firings(come, 50)");
    Options options = Options.builder().replications(100).build();
    assertThat(SPN.simulate(model.with("mu", 3), options).get("n"))
        .isEqualTo(SPN.simulate(model, options).get("n"));
  }

  @Test
  void aNetThatDiesLateIsFollowedToItsEnd() {
    Results results =
        simulate(
            """
            place Up = 2, Down, Left, Right
            transition fail: Up -> Down @ exp(0.001) servers inf
            transition repair: Down + Up -> 2*Up @ exp(1)
            transition left: 2*Down -> Left @ immediate weight 3
            transition right: 2*Down -> Right @ immediate
            measure left = steady(#Left), up = steady(#Up)
            """);
    assertHolds(results.get("left"), 0.75);
    assertThat(results.get("up")).isEqualTo(Estimate.exact(0));
  }

  @Test
  void aPeriodicNetHasItsMeanOverAPeriod() {
    Results results =
        simulate(
            "place On = 1, Off transition f: On -> Off @ det(3) transition r: Off -> On @ det(1)"
                + " measure a = steady(#On), cycle = mtbf(#On == 1)");
    assertHolds(results.get("a"), 0.75);
    assertHolds(results.get("cycle"), 4);
  }

  @Test
  void anEventThatWasNeverSeenHasABoundAndAWarning() {
    Results results =
        SPN.simulate(
            example("k-of-n").with("n", 6).with("lambda", 1e-5).only("U", "F"),
            Options.builder().replications(100).until(1e6).build());
    assertThat(results.get("U").upper()).isPositive();
    assertThat(results.get("F").upper()).isCloseTo(1 - Math.pow(0.025, 0.01), within(1e-9));
    assertThat(results.warnings())
        .anyMatch(warning -> warning.contains("precision") && warning.contains("too rare"));
  }

  @Test
  void aTransitionThatNeverFiredIsNamed() {
    Results results =
        SPN.simulate(
            example("slow-switch").with("eps", 1e-15),
            Options.builder().replications(16).until(1e4).build());
    assertThat(results.warnings())
        .anyMatch(warning -> warning.contains("dusk was enabled but never fired"));
  }

  @Test
  void theTimeLimitGivesAWiderIntervalAndAWarning() {
    Results results =
        SPN.simulate(
            example("policy-prs"), rough().precision(1e-9).maxTime(Duration.ofSeconds(2)).build());
    assertThat(results.get("completion").value()).isCloseTo(2.5, within(0.5));
    assertThat(results.warnings())
        .anyMatch(
            warning ->
                warning.contains("precision of 1e-9 was not reached within the limit of 2 s"));
  }

  @Test
  void aWindowThatTheUserSetsIsTheOneThatIsAveraged() {
    Results results =
        SPN.simulate(
            SPN.parse("place A = 1 transition t: A -> @ det(4) measure a = steady(#A)"),
            Options.builder().warmup(2).until(10).replications(1).build());
    assertThat(results.get("a").value()).isEqualTo(0.25);
    assertThat(results.firings()).hasValue(1);
    assertThat(results.warnings()).singleElement().asString().contains("the long run may differ");
  }

  @ParameterizedTest
  @CsvSource({"-1, 0.75", "0.2, 0.86233224"})
  void eachVisitedMarkingHasItsProbabilityAndResidence(double time, double up) {
    Model model =
        SPN.parse(
            "place Up = 1, Down transition f: Up -> Down @ exp(1) transition r: Down -> Up @"
                + " exp(3)");
    StateProbabilities found =
        SPN.simulate(
                model,
                (time < 0 ? rough().probabilities(true) : rough().probabilitiesAt(time)).build())
            .probabilities()
            .orElseThrow();

    int first = found.marking(0)[0] == 1 ? 0 : 1;
    assertThat(found.size()).isEqualTo(2);
    assertHolds(found.probability(first), up);
    assertThat(found.meanResidenceTime(first)).isCloseTo(1, within(0.2));
  }

  @Test
  void solveSimulatesWhereNoOtherSolverIsLoaded() {
    Results results = SPN.solve(example("policy-prs"));
    assertThat(results.solvers()).containsEntry("completion", "simulation");
    assertThat(results.warnings()).singleElement().asString().contains("spn-solvers");
  }

  @Test
  void whatOnlyTheFailureEnablesIsNoReasonToDoubt() {
    Results results =
        Models.simulate(
            "place A = 1, B transition t: A -> B @ exp(1) transition u: B -> A @ exp(1) measure m ="
                + " mttf(#A == 1)");

    assertHolds(results.get("m"), 1);
    assertThat(results.warnings()).isEmpty();
  }

  @Test
  void aFailureOfOneInstantCounts() {
    assertThat(Models.simulate("place A = 1 measure m = mttf(time != 2)").get("m").value())
        .isEqualTo(2);
  }
}
