package dev.spn.solvers.solver;

import static dev.spn.solvers.Truth.assertHolds;
import static dev.spn.solvers.Truth.example;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.source.Source;
import dev.spn.api.statespace.StateProbabilities;
import dev.spn.core.Spn;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TransientTest {
  private static final String UNIT =
      """
      place Up = 1, Down
      transition fail: Up -> Down @ exp(0.5)
      transition repair: Down -> Up @ exp(2)
      let up = #Up == 1
      """;

  private final Spn spn = Spn.load();

  private Results solve(String model, String solver) {
    return spn.solve(spn.parse(model), Options.builder().solver(solver).build());
  }

  /** The availability of a unit that starts up. */
  private static double availability(double failure, double repair, double time) {
    return (repair + failure * Math.exp(-(failure + repair) * time)) / (failure + repair);
  }

  @ParameterizedTest
  @ValueSource(strings = {"uniformization", "chebyshev", "squaring", "implicit", "laplace"})
  void everyMeasureWithATimeHasItsClosedForm(String solver) {
    Results results =
        solve(
            UNIT
                + """
                measure at = at(up, [0, 0.1, 3]), sum = accumulated(up, 3), mean = average(up, 3)
                measure failures = firings(fail, 3), r = reliability(up, 3), f = unreliability(up, 3)
                """,
            solver);

    double tolerance = solver.equals("laplace") ? 1e-7 : 1e-9;
    double upTime = 0.8 * 3 - 0.2 / 2.5 * Math.expm1(-7.5);
    List<Estimate> curve = results.curve("at").estimates();
    assertThat(curve.get(0).value()).isOne();
    assertHolds(curve.get(1), availability(0.5, 2, 0.1), tolerance);
    assertHolds(curve.get(2), availability(0.5, 2, 3), tolerance);
    assertHolds(results.get("sum"), upTime, tolerance);
    assertHolds(results.get("mean"), upTime / 3, tolerance);
    assertHolds(results.get("failures"), 0.5 * upTime, tolerance);
    assertHolds(results.get("r"), Math.exp(-1.5), tolerance);
    assertHolds(results.get("f"), -Math.expm1(-1.5), tolerance);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "squaring", "implicit"})
  void rateTimesTimeMayReach1e12(String solver) {
    Results results =
        solve(
            """
            place On = 1, Off, Good = 1
            transition off: On -> Off @ exp(1e6)
            transition on: Off -> On @ exp(2e6)
            transition wear: Good -> @ exp(1e-6)
            measure r = reliability(#Good == 1, 1e6), both = at(#On * #Good, 1e6)
            """,
            solver);

    assertHolds(results.get("r"), Math.exp(-1));
    assertHolds(results.get("both"), Math.exp(-1) * 2 / 3);
  }

  @Test
  void aLargeStiffChainIsTakenByImplicitSteps() {
    Results results =
        solve(
            """
            place A capacity 40, B capacity 40, Day = 1, Night
            transition a: -> A @ exp(1e3)
            transition b: A -> B @ exp(1.1e3)
            transition c: B -> @ exp(1.2e3)
            transition dusk: Day -> Night @ exp(1e-9)
            transition dawn: Night -> Day @ exp(3e-9)
            measure day = at(#Day, 1e9)
            """,
            "auto");

    assertThat(results.solvers()).containsEntry("day", "implicit");
    assertHolds(results.get("day"), availability(1e-9, 3e-9, 1e9));
  }

  @Test
  void uniformizationEndsAtTheSteadyStateAndAtAConstantHazard() {
    String units =
        """
        place A = 8, a, B = 12, b, C = 12, c
        transition fa: A -> a @ exp(1e-5) servers inf
        transition ra: a -> A @ exp(1) servers inf
        transition fb: B -> b @ exp(1) servers inf
        transition rb: b -> B @ exp(1) servers inf
        transition fc: C -> c @ exp(1) servers inf
        transition rc: c -> C @ exp(2) servers inf
        measure none = at(#A == 0, 1e12), f = unreliability(#a < 4, 1e12)
        """;

    Results results = solve(units, "uniformization");

    assertHolds(results.get("none"), Math.pow(1e-5 / (1 + 1e-5), 8));
    double mttf = 0;
    double passage = 0;
    for (int down = 0; down < 4; down++) {
      passage = (1 + down * passage) / ((8 - down) * 1e-5);
      mttf += passage;
    }
    assertThat(results.get("f").value())
        .isCloseTo(-Math.expm1(-1e12 / mttf), withinPercentage(1e-7));
  }

  @ParameterizedTest
  @ValueSource(strings = {"uniformization", "chebyshev", "squaring", "implicit", "laplace"})
  void aLastingOscillationIsNotTakenForTheSteadyState(String solver) {
    int phases = 60;
    double time = 400;
    Results results =
        solve(
            """
            place P capacity 59
            transition step: -> P @ exp(1)
            transition wrap: 59*P -> @ exp(1)
            measure start = at(#P == 0, 400)
            """,
            solver);

    double truth = 0;
    for (int k = 0; k < phases; k++) {
      double angle = 2 * Math.PI * k / phases;
      truth += Math.exp(time * (Math.cos(angle) - 1)) * Math.cos(time * Math.sin(angle)) / phases;
    }
    assertHolds(results.get("start"), truth, solver.equals("laplace") ? 1e-6 : 1e-9);
  }

  /** Each of the many equal rates out of the hub, and into it, rounds the same way. */
  @ParameterizedTest
  @ValueSource(strings = {"uniformization", "chebyshev"})
  void aStateWithThousandsOfRatesLeaksNoProbability(String solver) {
    Model star =
        spn.parse(
            """
            place Hub = 1, Choice, Leaf, Out
            transition leave: Hub -> Choice @ exp(1)
            transition next: Choice -> Choice + Leaf @ immediate weight 2999 - #Leaf
            transition stay: Choice -> Out @ immediate
            transition back: Out + (#Leaf)*Leaf -> Hub @ exp(1)
            measure early = at(#Hub, 10), late = at(#Hub, 1000)
            """);
    Results results = spn.solve(star, Options.builder().solver(solver).build());

    assertHolds(results.get("early"), 0.5 + 0.5 * Math.exp(-20), 1e-9);
    assertHolds(results.get("late"), 0.5, 1e-9);
  }

  @Test
  void laplaceClaimsNothingWhereItCouldMissAnOscillation() {
    Results results =
        solve(
            """
            place P capacity 399
            transition step: -> P @ exp(1000)
            transition wrap: 399*P -> @ exp(1000)
            measure half = at(#P < 200, 1000)
            """,
            "laplace");

    assertThat(results.get("half").accuracy()).isEqualTo(Accuracy.APPROXIMATION);
    assertThat(results.warnings()).singleElement().asString().contains("oscillation");
  }

  @Test
  void immediateFiringsAtTimeZeroCount() {
    Results results =
        solve(
            """
            place A = 3, B
            transition move: A -> B @ immediate
            transition back: B -> A @ exp(2)
            measure moves = firings(move, [0, 5])
            """,
            "auto");

    assertThat(results.curve("moves").estimates().get(0).value()).isEqualTo(3);
    assertHolds(results.curve("moves").estimates().get(1), 13);
  }

  @Test
  void aMeasureMayMixTheLongRunWithATime() {
    Results results = solve(UNIT + "measure excess = at(up, 2) - steady(up)", "auto");

    assertHolds(results.get("excess"), 0.2 * Math.exp(-5));
    assertThat(results.solvers().get("excess")).contains("+");
  }

  @ParameterizedTest
  @ValueSource(strings = {"uniformization", "squaring", "implicit"})
  void theStateProbabilitiesMayBeThoseOfATime(String solver) {
    Options options =
        Options.builder().solver(solver).probabilities(true).probabilitiesAt(0.3).build();

    StateProbabilities states =
        spn.solve(spn.parse(UNIT + "measure a = at(up, 1)"), options).probabilities().orElseThrow();

    assertHolds(states.probability(0), availability(0.5, 2, 0.3));
    assertHolds(states.probability(1), 1 - availability(0.5, 2, 0.3));
  }

  @Test
  void noDigitDependsOnTheThreads() {
    Model model =
        example("manufacturing.spn")
            .with("k", 4)
            .withMeasure("a", spn.formula(Source.of("a", "at(#P9, [0.5, 2])")))
            .only("a");

    assertThat(spn.solve(model, Options.builder().threads(3).build()).answers())
        .isEqualTo(spn.solve(model, Options.builder().threads(1).build()).answers());
  }
}
