package dev.spn.sim;

import static dev.spn.sim.Models.SPN;
import static dev.spn.sim.Models.assertHolds;
import static dev.spn.sim.Models.simulate;
import static dev.spn.sim.Models.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.service.Simulation;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every expected value is a closed form, given as a formula. */
class HybridTest {
  private static final String BALL =
      "var h = 1, v der h = v der v = -2 transition b: -> @ immediate when h <= 0 && v < 0 sets v ="
          + " -v/2";

  private static double valueOf(String formula) {
    return SPN.parse("place P param p = " + formula).net().parameters().get(0).value();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          var x = 1 der x = -x ; at(x, 15) ; exp(-15)
          var x = 1 der x = -x ; accumulated(x, 2) ; 1 - exp(-2)
          var x = 1 der x = -x ; mttf(x > 1e-30) ; 30*log(10)
          var x = 1e9 der x = 1 transition n: -> @ det(0.75) ; mttf(x < 1e9 + 500) ; 500
          var x der x = 1 transition t: -> @ immediate when x >= 0.1 sets x = 0 ; firings(t, 2) ; 20
          var a = 1e6, b = 1e6 der a = 1 transition n: -> @ det(0.07) transition t: -> @ immediate when a - b >= 1 sets b = a ; firings(t, 100.5) ; 100
          place P ; accumulated(exp(-(time - 700)^2), 1000)^2 ; 3.141592653589793
          var x = 1e-20 der x = x ; mttf(x < 1) ; 20*log(10)
          var x = 0.1 der x = x*(1 - x) ; at(x, 3) ; 1/(1 + 9*exp(-3))
          var x der x = 1e9*(1 - x) ; at(x, 1e6) ; 1
          var x, w der x = 1 - x der w = 1e-12 ; mttf(w < 1 && x < 2) ; 1e12
          var x der x = time < 2 ? time : 0 ; at(x, 5) ; 2
          var h = 1 der h = -sqrt(h) ; mttf(h > 0) ; 2
          var h = 1 der h = -h^0.5 ; accumulated(h, 5) ; 2/3
          var x der x = x < 3 ? 1 : 0 ; at(x, 5) ; 3
          var x der x = 1 ; accumulated(floor(x), 10) ; 45
          var x der x = -1 ; accumulated(abs(x) % 2, 10) ; 10
          var x der x = 1 ; at(x >= 1, 1) ; 1
          var x der x = 1 ; mttf(x != 2) ; 2
          var x der x = 1 ; mttf(exp(-1e6*(x - 500)^2) < 0.5) ; 500 - sqrt(log(2)/1e6)
          var x der x = 2 - 2*time ; mttf(x < 0.9999) ; 0.99
          var x der x = exp(-(time - 500)^2) ; at(x, 1000)^2 ; 3.141592653589793
          var x, y = 5 der x = 1 der y = -1 ; mttf(x < y) ; 2.5
          var x, v der x = v der v = 1 ; accumulated(x > 0, 1) ; 1
          var x = 1, v der x = v der v = -x ; mttf(x > 0) ; 3.141592653589793/2
          var a = 1, b = 2 place P = 1 transition t: P -> @ det(1) sets a = b, b = a ; at(a - b, 2) ; 1
          var x der x = 1 transition t: -> @ det(1) sets x = x/2 ; at(x, 2) ; 0.75
          var x der x = 1 place P = 1 transition t: P -> @ immediate when x >= 1 ; firings(t, 1) ; 1
          """)
  void aPathWithNoChanceMeetsItsClosedForm(String net, String measure, String truth) {
    Estimate estimate = simulate(net + " measure m = " + measure).get("m");

    assertThat(valueOf(truth)).isBetween(estimate.lower(), estimate.upper());
    assertThat(estimate.relativeError()).isLessThan(1e-8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          place U = 1 transition f: U -> @ exp(2*time) ; reliability(#U, 1) ; exp(-1)
          place U = 1 var w der w = 1 transition f: U -> @ exp(w) ; mttf(#U) ; sqrt(3.141592653589793/2)
          place U = 5 transition f: U -> @ exp(time) servers inf ; at(#U, 1) ; 5*exp(-0.5)
          place U = 1 transition f: U -> @ exp(time) transition g: U -> @ exp(1) ; reliability(#U, 1) ; exp(-1.5)
          place U = 1 var w der w = 1 transition f: U -> @ exp(max(0, w - 2)) ; reliability(#U, 3) ; exp(-0.5)
          place U = 1 var w der w = 1 transition f: U -> @ exp(w > 1 ? 2 : 0) ; mttf(#U) ; 1.5
          place U = 1 transition f: U -> @ exp(time) when floor(time) != 1 policy prs ; unreliability(#U, 2.2) ; 1 - exp(-0.92)
          var w der w = 1 transition f: -> @ exp(w) sets w = 0 ; throughput(f) ; sqrt(2/3.141592653589793)
          var x der x = -x transition shot: -> @ exp(2) sets x = x + 1 ; steady(x^2) ; 5
          """)
  void aRandomPathMeetsItsClosedForm(String net, String measure, String truth) {
    assertHolds(simulate(net + " measure m = " + measure).get("m"), valueOf(truth));
  }

  @Test
  void aGuardOpensAtTheCrossing() {
    Simulation tank = SPN.study(Models.example("tank"), Options.defaults()).simulation();
    List<Double> switches = new ArrayList<>();
    while (switches.size() < 100) {
      if (!tank.step().orElseThrow().name().equals("burst")) {
        switches.add(tank.time());
        assertThat(tank.variable("level")).isIn(1.0, 3.0);
      }
    }

    assertThat(switches.get(0)).isCloseTo(2 * Math.log(3), within(1e-8));
    assertThat(switches.get(99)).isCloseTo(200 * Math.log(3), within(1e-6));
  }

  @Test
  void aLevelThatIsReachedAndLeftIsNeverExceeded() {
    String tank =
        """
        place On = 1, Off var x = 1 der x = 2*#On - x/2
        transition stop: On -> Off @ immediate when x >= 3
        transition start: Off -> On @ immediate when x <= 1
        measure within = reliability(x >= 1 && x <= 3, 50), below = reliability(x < 3, 50)
        """;

    assertThat(simulate(tank).get("within").value()).isEqualTo(1);
    assertThat(simulate(tank).get("below").value()).isZero();
  }

  @Test
  void aLevelThatIsOnlyApproachedIsNeverCrossed() {
    Results results = simulate("var x der x = 3 - x measure m = mttf(x < 3)");

    assertThat(results.get("m").value()).isInfinite();
    assertThat(results.warnings()).anyMatch(warning -> warning.contains("taken to be infinite"));
  }

  @Test
  void aBallBouncesAtItsClosedFormTimes() {
    Simulation ball = start(BALL);
    for (int bounce = 0; bounce < 10; bounce++) {
      ball.step();
      assertThat(ball.time()).isCloseTo(3 - 2 * Math.pow(0.5, bounce), within(1e-12));
    }
  }

  @Test
  void anErrorThatGrowsShowsInTheBounds() {
    Results lorenz =
        simulate(
            "var x = 1, y = 1, z = 1 der x = 10*(y - x), y = x*(28 - z) - y, z = x*y - 8*z/3"
                + " measure m = at(x, 60)");

    assertThat(lorenz.get("m").relativeError()).isGreaterThan(1e-3);
    assertThat(lorenz.warnings()).anyMatch(warning -> warning.contains("was not reached"));
  }

  @Test
  void aVariableThatStillDriftsIsWarnedOf() {
    String net =
        "place U = 1 var w der w = 1e-9 transition f: U -> @ immediate when w > 1 transition n: ->"
            + " @ exp(1) measure A = steady(#U)";

    assertThat(SPN.simulate(SPN.parse(net), Models.rough().until(100).build()).warnings())
        .anyMatch(warning -> warning.contains("w had not settled"));
  }

  @Test
  void aVariableCanBeSetFromOutside() {
    Simulation path =
        start(
            "var heat, t der t = heat place Hot transition trip: -> Hot @ immediate when t > 10"
                + " unless Hot");
    path.advanceTo(1);
    path.setVariable("heat", 4);

    assertThat(path.step().orElseThrow().name()).isEqualTo("trip");
    assertThat(path.time()).isCloseTo(3.5, within(1e-12));
    assertThatThrownBy(() -> path.setVariable("heet", 1))
        .hasMessageContaining("did you mean \"heat\"");
    assertThatThrownBy(() -> path.setVariable("heat", Double.NaN)).hasMessageContaining("finite");
  }

  @Test
  void theDigitsDoNotDependOnTheThreads() {
    Model tank = Models.example("tank").only("sealLife");

    assertThat(
            SPN.simulate(tank, Models.rough().replications(500).threads(1).build()).get("sealLife"))
        .isEqualTo(
            SPN.simulate(tank, Models.rough().replications(500).threads(3).build())
                .get("sealLife"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          var y, x = 1 der x = x*x der y = 1 ; der x = x * x blows up at time 1,
          var x = 1 der x = -1/x ; der x = -1 / x blows up at time 0.5,
          var x = 1 der x = 1000*x ; der x = 1000 * x blows up
          var x = 1 der x = log(x - 2) ; der x = log(x - 2) has no finite value at time 0
          var x, y = 1 der y = -1 der x = sqrt(y) ; der x = sqrt(y) has no finite value at time 1,
          var x der x = x < 3 ? 1 : -1 ; chattering: x < 3 switches without end
          var x der x = x <= 3 ? 1 : -1 ; chattering: x <= 3 switches without end
          place A = 1, B var x der x = #A - #B transition a: A -> B @ immediate when x > 3 transition b: B -> A @ immediate when x < 3 ; x > 3 switches without end, and with it a, b,
          place A = 1, B var x der x = #A - #B transition a: A -> B @ immediate when x >= 3 transition b: B -> A @ immediate when x <= 3 ; x >= 3 switches without end, and with it a, b,
          var x = 1, v der x = v der v = -2 transition b: -> @ immediate when x <= 0 && v < 0 sets v = -v/2 ; and with it b, in the marking {} at time 3
          var x = 1 der x = -1 transition t: -> @ exp(1e-9*x) ; the rate of t is negative
          var x transition t: -> @ det(1) sets x = 1/x ; t sets x = 1 / x, which is no finite number
          """)
  void aBreakdownNamesItsCulprit(String net, String message) {
    assertThatThrownBy(() -> simulate(net + " measure m = at(x, 5)")).hasMessageContaining(message);
  }

  @Test
  void anUnrelatedTransitionDoesNotDelayASlowCrossing() {
    Model model =
        SPN.parse(
            """
            var T = 300 der T = 0.001*(300.01 - T) transition n: -> @ exp(0.1)
            measure m = mttf(T < 300.0099)
            """);

    // Every path crosses at the same time, so each is held to the closed form, and not their mean.
    for (int seed = 1; seed <= 100; seed++) {
      Simulation path = SPN.study(model, Options.builder().seed(seed).build()).simulation();
      path.advanceTo(5000);
      assertThat(path.runningValue("m")).isCloseTo(1000 * Math.log(100), within(1e-2));
    }
    assertThat(SPN.simulate(model, Models.rough().replications(100).build()).get("m").value())
        .isCloseTo(1000 * Math.log(100), within(1e-2));
  }

  @Test
  void aSlowLeakBehindAFastExchangeIsNotTakenForRest() {
    Simulation leaking = start("var a = 1, b der a = b - a der b = a - b - 1e-9*b");
    Simulation closed = start("var a = 1, b der a = b - a der b = a - b");

    leaking.advanceTo(1e5);
    closed.advanceTo(1e15);

    assertThat(leaking.variable("a")).isCloseTo(Math.exp(-0.5e-4) / 2, within(1e-7));
    assertThat(closed.variable("a")).isCloseTo(0.5, within(1e-7));
  }

  @Test
  void integrationErrorOnRandomPathsWidensTheInterval() {
    Results results =
        simulate(
            """
            place A = 1 var x = 1 der x = #A == 1 ? -x : x
            transition turn: A -> @ det(45) transition n: -> @ exp(0.01)
            measure m = at(x, 90)
            """);

    assertThat(1.0).isBetween(results.get("m").lower(), results.get("m").upper());
    assertThat(results.warnings()).anyMatch(warning -> warning.contains("a finer integration"));
  }
}
