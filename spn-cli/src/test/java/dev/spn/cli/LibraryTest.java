package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.spn.api.net.Model;
import dev.spn.core.Spn;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The library's components against their closed forms. */
class LibraryTest {
  private static final Spn SPN = Spn.load();

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          X = RepairableUnit(0.1, 2) ; steady(X.up) ; 2/2.1
          X = RepairableUnit(0.1, 2) ; at(X.up, 0.5) ; (2 + 0.1*exp(-2.1*0.5))/2.1
          X = RepairableUnit(0.1, 2) ; mttf(X.up) ; 10
          X = StandbyGroup(2, 0.1, 2) ; mttf(X.up) ; (2*0.1 + 2)/0.1^2
          X = StandbyGroup(3, 0.1, 0) ; reliability(X.up, 10) ; exp(-1)*(1 + 1 + 1/2)
          X = StandbyGroup(2, 0.1, 2, dormant = 0.05) ; mttf(X.up) ; (2*0.1 + 0.05 + 2)/(0.1*0.15)
          X = StandbyGroup(3, 1, 9, needed = 2, dormant = 1, crews = 3) ; steady(X.up) ; 3*0.9^2 - 2*0.9^3
          A = RepairableUnit(1, 9), B = RepairableUnit(1, 4), C = RepairableUnit(1, 1), X = Voter(2, A.up + B.up + C.up) ; steady(X.up) ; 0.72 + 0.45 + 0.4 - 2*0.36
          A = RepairableUnit(1, 0), B = RepairableUnit(1, 0), C = RepairableUnit(1, 0), X = Voter(2, A.up + B.up + C.up, 0.5) ; mttf(X.up) ; 3/2.5 - 2/3.5
          X = BoundedQueue(1, 2, 4) ; steady(X.full) ; 0.5^5/(1 - 0.5^5)
          X = BoundedQueue(1, 2, 4) ; steady(X.length) ; 1 - 5*0.5^5/(1 - 0.5^5)
          X = BoundedQueue(2, 1, 3, servers = 3) ; steady(X.busy) ; 2*(1 - (8/6)/(1 + 2 + 2 + 8/6))
          """)
  void aComponentMeetsItsClosedForm(String instances, String measure, String truth) {
    Model model =
        SPN.parse("instance " + instances + " measure m = " + measure + " param truth = " + truth);

    assertThat(SPN.solve(model).get("m").value())
        .isCloseTo(model.net().parameters().get(0).value(), withinPercentage(1e-7));
  }
}
