package dev.spn.solvers.fluid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import dev.spn.solvers.Truth;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Expected values solve the differential equations in closed form. */
class FluidTest {
  private static final Spn SPN = Spn.load();
  private static final Options FLUID = Options.builder().solver("fluid").build();
  private static final String UNITS =
      "place U = 100, D transition f: U -> D @ exp(1) servers inf transition r: D -> U @ exp(3)"
          + " servers inf";

  private static Estimate solve(String net, String measure) {
    return SPN.solve(SPN.parse(net.replace("UNITS", UNITS) + " measure m = " + measure), FLUID)
        .get("m");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          UNITS ; steady(#U) ; 75
          UNITS ; throughput(r) / steady(#D) ; 3
          UNITS ; at(#D, 0.3) ; 25*(1 - exp(-1.2))
          UNITS ; at(#D, 1e12) ; 25
          UNITS ; accumulated(#D, 1e6) ; 25e6 - 25/4
          UNITS ; average(#D, 2) ; 25 - 25*(1 - exp(-8))/8
          UNITS ; firings(f, 2) ; 150 + 25*(1 - exp(-8))/4
          UNITS param p = 1 let twice = p > 0 ? 2*#U : 0 ; steady(min(twice, 200, 400)) ; 150
          place A = 9, B, C transition a: A -> B @ exp(1) servers inf transition b: B -> C @ exp(50) servers inf ; steady(#C) ; 9
          place A = 10, B transition a: 2*A -> B @ exp(#A) servers inf ; at(#A, 3) ; 10/31
          place A = 10, B transition a: 2*A -> B @ exp(#A) servers inf ; steady(#B) ; 5
          place A = 1000, B transition a: A -> B @ exp(2) servers 3 ; at(#B, 10) ; 60
          place Q capacity 500 transition a: -> Q @ exp(4) transition s: Q -> @ exp(1) servers 3 ; steady(#Q) ; 499.75 - 0.5
          place Q capacity 500 transition a: -> Q @ exp(4) ; steady(#Q) ; 500
          place Q transition a: -> Q @ exp(4) ; at(#Q, 1e9) ; 4e9
          place Q = 1 transition b: Q -> 2*Q @ exp(1000 - #Q) servers inf ; steady(#Q) ; 1000
          place Q = 3 ; average(#Q, 5) ; 3
          """)
  void theRelaxationMeetsItsClosedForm(String net, String measure, String formula) {
    double truth = SPN.parse("place P param p = " + formula).net().parameters().get(0).value();

    Estimate estimate = solve(net, measure);

    assertThat(estimate.value()).isCloseTo(truth, within(1e-8 * truth));
    assertThat(estimate.accuracy()).isEqualTo(Accuracy.APPROXIMATION);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          UNITS ; mttf(#U > 0) ; no chance of failure
          UNITS ; steady(#U > 70) ; the mean of #U > 70 takes the probabilities
          UNITS ; at(time, 1) ; depends on the time
          UNITS transition t: U -> D @ immediate ; steady(#U) ; t is immediate
          UNITS transition t: U -> D @ det(1) ; steady(#U) ; t has the delay det(1)
          UNITS transition t: U -> @ exp(1) unless D ; steady(#U) ; t has an inhibitor arc
          UNITS transition t: U -> @ exp(1) when #D > 1 ; steady(#U) ; t has a guard
          UNITS transition t: (#U)*U -> @ exp(1) ; steady(#U) ; t has an arc whose weight
          UNITS transition t: U -> @ exp(floor(#D)) ; steady(#U) ; jumps with floor(#D)
          UNITS transition t: U -> @ exp(1 - #D) ; steady(#U) ; is negative
          place Q transition a: -> Q @ exp(4) ; steady(#Q) ; Q grows without bound
          place Q = 1 transition a: Q -> 2*Q @ exp(#Q) servers inf ; at(#Q, 2) ; Q grows without bound
          """)
  void whatCannotBeRelaxedIsRefusedWithTheReason(String net, String measure, String reason) {
    assertThatThrownBy(() -> solve(net, measure)).hasMessageContaining(reason);
  }

  @Test
  void predatorsAndPreyNeverSettle() {
    String net =
        """
        place Hares = 300, Lynxes = 100
        transition breed: Hares -> 2*Hares @ exp(1) servers inf
        transition hunt: Hares -> Lynxes @ exp(#Lynxes/100) servers inf
        transition die: Lynxes -> @ exp(1) servers inf
        """;

    assertThatThrownBy(() -> solve(net, "steady(#Hares)"))
        .hasMessageContaining("does not settle")
        .hasMessageContaining("up and down");
    assertThat(solve(net, "average(#Hares, 2000)").value()).isCloseTo(100, within(0.5));
  }

  @Test
  void theManufacturingNetScalesWithItsTokensAndAutoStaysExact() {
    Model model = Truth.example("manufacturing.spn");

    assertThat(SPN.solve(model.with("k", 1e6), FLUID).get("output").value())
        .isCloseTo(4e6 / 3, within(1e-3));
    assertThat(SPN.solve(model).get("output").accuracy()).isNotEqualTo(Accuracy.APPROXIMATION);
  }
}
