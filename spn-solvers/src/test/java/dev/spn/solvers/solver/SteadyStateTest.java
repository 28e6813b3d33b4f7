package dev.spn.solvers.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Source;
import dev.spn.api.statespace.StateProbabilities;
import dev.spn.core.Spn;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SteadyStateTest {
  /** Two likely ends of a line, with a valley of depth 2^-(n/2) between them. */
  private static final String TWO_WELLS =
      """
      param n = 120
      place X capacity n, Y capacity 3
      transition up:   -> X @ exp(#X < n/2 ? 1 : #X == n/2 ? 6 : 2)
      transition down: X -> @ exp(#X <= n/2 ? 2 : 1)
      transition fill: -> Y @ exp(1)
      transition pour: Y -> @ exp(2)
      measure right = steady(#X > n/2)
      """;

  private final Spn spn = Spn.load();

  private Results solve(String text, String solver) {
    return spn.solve(spn.parse(text), Options.builder().solver(solver).build());
  }

  private static void assertRight(Estimate estimate, double truth) {
    assertThat(estimate.value()).isCloseTo(truth, withinPercentage(1e-7));
    assertThat(truth).isBetween(estimate.lower() * (1 - 1e-15), estimate.upper() * (1 + 1e-15));
  }

  @ParameterizedTest
  @CsvSource({
    "gth, 3",
    "iterative, 2",
    "iterative, 4",
    "iterative, 5",
    "iterative, 9",
    "iterative, 400",
    "iterative, 20000"
  })
  void aPeriodicRingSpendsItsTimeByItsRates(String solver, int length) {
    String ring =
        "param n = "
            + length
            + " place At capacity n "
            + "transition on: -> At @ exp(#At == 0 ? 0.5 : 1) when #At < n - 1 "
            + "transition round: (n - 1)*At -> @ exp(1) measure first = steady(#At == 0)";

    assertRight(solve(ring, solver).get("first"), 2.0 / (length + 1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gth", "iterative"})
  void aGamblerIsRuinedWithTheClassicalChance(String solver) {
    String game =
        """
        place Mine = 10, Yours = 90
        transition win:  Mine + Yours -> 2*Mine  @ exp(1)
        transition lose: Mine + Yours -> 2*Yours @ exp(2)
        measure rich = steady(#Yours == 0)
        """;

    assertRight(solve(game, solver).get("rich"), (0x1p10 - 1) / (0x1p100 - 1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gth", "iterative"})
  void aVanishingStartWithLoopsSharesOutTwoClasses(String solver) {
    Model model =
        spn.read(Path.of(System.getProperty("examples"), "vanishing-loop.spn"))
            .only("pLeftRest", "pRight");

    Results results = spn.solve(model, Options.builder().solver(solver).build());

    assertRight(results.get("pLeftRest"), 8.0 / 23);
    assertRight(results.get("pRight"), 45.0 / 92);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gth", "iterative"})
  void aTinyProbabilityKeepsItsDigits(String solver) {
    String queue =
        "place Q capacity 300 transition a: -> Q @ exp(1) transition b: Q -> @ exp(2) measure full"
            + " = steady(#Q == 300)";

    assertRight(solve(queue, solver).get("full"), 0x1p-301);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gth", "iterative"})
  void regionsThatOnlyUnlikelyStatesJoinAreWeighedRightly(String solver) {
    assertRight(solve(TWO_WELLS, solver).get("right"), 0.75);
  }

  @Test
  void aValleyBelowTheRangeOfDoublesIsCrossedByEliminationAndRefusedByIteration() {
    String deep = TWO_WELLS.replace("n = 120", "n = 2400");

    assertRight(solve(deep, "auto").get("right"), 0.75);
    assertThatThrownBy(() -> solve(deep, "iterative")).isInstanceOf(AnalysisException.class);
  }

  @ParameterizedTest
  @ValueSource(ints = {30, 80, 100, 150, 200})
  void aLikelyRegionIsNotLostBehindStatesThatHaveNotSettled(int depth) {
    assertRight(solve(valley(depth), "iterative").get("left"), 1.0 / 11);
  }

  @ParameterizedTest
  @ValueSource(ints = {320, 400})
  void aLikelyRegionIsNotLostBehindStatesThatHaveUnderflowed(int depth) {
    assertRight(solve(valley(depth), "gth").get("left"), 1.0 / 11);
    assertThatThrownBy(() -> solve(valley(depth), "iterative"))
        .isInstanceOf(AnalysisException.class);
  }

  private static String valley(int decades) {
    return "param a = "
        + decades
        + " place X capacity 2*a + 1 measure left = steady(#X < a) "
        + "transition f: -> X @ exp(#X < a ? 0.1 : 1) transition g: X -> @ exp(#X > a ? 0.1 : 1)";
  }

  @ParameterizedTest
  @ValueSource(strings = {"gth", "iterative"})
  void ratesThatUnderflowAreRefusedWhereTheyDecideTheAnswer(String solver) {
    String switches =
        """
        param n = 200
        place L = 1, R, X, Y, N
        transition l:  L -> X @ exp(1)
        transition r:  R -> Y @ exp(3)
        transition xs: X -> X + N @ immediate when #N < n
        transition xf: X + (#N)*N -> L @ immediate weight 9 when #N < n
        transition xd: X + n*N -> R @ immediate
        transition ys: Y -> Y + N @ immediate when #N < n
        transition yf: Y + (#N)*N -> R @ immediate weight 9 when #N < n
        transition yd: Y + n*N -> L @ immediate
        measure right = steady(#R)
        """;

    assertRight(solve(switches, solver).get("right"), 0.25);
    assertThatThrownBy(() -> solve(switches.replace("200", "330"), solver))
        .hasMessageContaining("too rarely");
  }

  @Test
  void eliminationRefusesARingWhoseOnlyWaysIntoAWellUnderflow() {
    String ring =
        """
        place X
        let hill = #X < 600 || (#X >= 1100 && #X < 1550)
        let dale = (#X > 600 && #X <= 1100) || (#X > 1550 && #X <= 1950)
        transition f:  -> X @ exp(hill ? 0.1 : 1) when #X < 3999
        transition b:  X -> @ exp(dale ? 0.1 : 1)
        transition wf: 3999*X -> @ exp(1)
        transition wb: -> 3999*X @ exp(1) unless X
        """;

    assertThatThrownBy(() -> solve(ring, "gth")).hasMessageContaining("too rarely");
  }

  @Test
  void weightsWhoseSumOverflowsKeepTheirRatio() {
    String choice =
        "place V = 1, A, B transition a: V -> A @ immediate weight 1.5e308 transition b: V -> B @"
            + " immediate weight 0.5e308";

    assertRight(solve(choice, "auto").get("steady(#A)"), 0.75);
  }

  @Test
  void roundingInAMeasuresArithmeticWidensItsBounds() {
    Results results =
        solve(
            "place Up = 1, Down transition f: Up -> Down @ exp(1e-12) transition r: Down -> Up @"
                + " exp(1) measure m = 1 - (1 - steady(#Down))^2",
            "auto");

    assertThat(2e-12).isBetween(results.get("m").lower(), results.get("m").upper());
    assertThat(results.warnings()).singleElement().asString().contains("tolerance");
  }

  @Test
  void aTailBelowTheRangeOfDoublesDoesNotDisturbTheRest() {
    String queues =
        """
        place A capacity 1500, B capacity 20
        transition a: -> A @ exp(1)
        transition b: A -> B @ exp(3)
        transition c: B -> @ exp(100)
        measure busy = steady(#A > 0)
        """;

    assertRight(solve(queues, "iterative").get("busy"), 1.0 / 3);
  }

  @Test
  void anIterationThatDoesNotConvergeGivesNoNumberAndAutoMovesOn() {
    Model model =
        spn.read(Path.of(System.getProperty("examples"), "manufacturing.spn")).with("k", 3);
    Options.Builder options = Options.builder().pluginOption("max-iterations", "8");

    assertThat(spn.solve(model, options.build()).solvers()).containsEntry("output", "levels");
    assertThatThrownBy(() -> spn.solve(model, options.solver("iterative").build()))
        .isInstanceOf(AnalysisException.class)
        .hasMessageContainingAll("did not converge", "--solver gth");
  }

  @Test
  void aDifferenceIsRefinedUntilItMeetsTheToleranceOrIsWarnedOf() {
    Model model =
        spn.read(Path.of(System.getProperty("examples"), "manufacturing.spn")).with("k", 3);
    Model near = model.withMeasure("x", spn.formula(Source.of("x", "output - 3.7"))).only("x");
    Model zero =
        model.withMeasure("x", spn.formula(Source.of("x", "output - throughput(T4)"))).only("x");

    Results refined = spn.solve(near);
    assertThat(refined.get("x").value()).isCloseTo(0.00575233209, within(1e-11));
    assertThat(refined.warnings()).isEmpty();
    Results cancelled = spn.solve(zero);
    assertThat(0.0).isBetween(cancelled.get("x").lower(), cancelled.get("x").upper());
    assertThat(cancelled.warnings()).singleElement().asString().contains("tolerance");
  }

  @ParameterizedTest
  @ValueSource(strings = {"gth", "iterative"})
  void everyStateHasItsProbabilityAndResidenceTime(String solver) {
    Model queue =
        spn.parse(
            "place Q capacity 99 transition a: -> Q @ exp(1) transition b: Q -> @ exp(4) transition"
                + " idle: -> @ exp(7)");

    StateProbabilities all =
        spn.solve(queue, Options.builder().solver(solver).probabilities(true).build())
            .probabilities()
            .orElseThrow();

    for (int state = 0; state < 100; state++) {
      int length = all.marking(state)[0];
      assertRight(all.probability(state), 0.75 * Math.pow(0.25, length));
      assertThat(all.meanResidenceTime(state))
          .isEqualTo(length == 0 ? 1 : length == 99 ? 0.25 : 0.2);
    }
  }

  @Test
  void noDigitDependsOnTheNumberOfThreads() {
    Model model = spn.read(Path.of(System.getProperty("examples"), "kanban.spn")).with("n", 4);

    Results one = spn.solve(model, Options.builder().threads(1).build());

    assertThat(spn.solve(model, Options.builder().threads(3).build()).answers())
        .isEqualTo(one.answers());
  }

  @Test
  void aRewardThatIsNoNumberNamesItsMarking() {
    assertThatThrownBy(
            () ->
                solve(
                    "place A capacity 1 transition t: -> A @ exp(1) transition u: A -> @ exp(1)"
                        + " measure m = steady(1 / #A)",
                    "auto"))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("1 / #A is infinite in the marking {}");
  }

  @Test
  void aNetThatIsNoMarkovChainIsRefusedWithTheReason() {
    assertThatThrownBy(() -> solve("place A = 1 transition t: A -> A @ det(1)", "gth"))
        .isInstanceOf(AnalysisException.class)
        .hasMessageContaining("t has the delay det(1)");
  }
}
