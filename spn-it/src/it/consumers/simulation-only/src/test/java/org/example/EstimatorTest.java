package org.example;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import org.junit.jupiter.api.Test;

class EstimatorTest {
  private static final String UNIT =
      """
      param lambda = 1
      place Up = 1, Down
      transition fail: Up -> Down @ exp(lambda)
      transition repair: Down -> Up @ det(0.25)
      measure A = steady(#Up)
      """;

  @Test
  void itSimulates() {
    Estimate availability = Estimator.estimate(UNIT, "A");

    assertTrue(availability.lower() < 0.8 && 0.8 < availability.upper(), availability.toString());
  }

  @Test
  void theOtherModulesAreAbsentAndNamed() {
    Spn spn = Spn.load();
    Model model = spn.parse(UNIT);

    Absence.assertOnly("spn-api", "spn-core", "spn-sim");
    Absence.assertNames(
        "spn-solvers", () -> spn.solve(model, Options.builder().solver("gth").build()));
    Absence.assertNames("spn-solvers", () -> spn.study(model, Options.defaults()).analyse("check"));
    Absence.assertNames("spn-solvers", () -> spn.study(model, Options.defaults()).ctmc());
  }
}
