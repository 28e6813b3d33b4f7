package org.example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.spn.api.estimate.Estimate;
import dev.spn.core.Spn;
import java.util.List;
import org.junit.jupiter.api.Test;

class CrossCheckTest {
  private static final String UNIT =
      """
      param lambda = 1
      place Up = 1, Down
      transition fail: Up -> Down @ exp(lambda)
      transition repair: Down -> Up @ exp(3)
      measure A = steady(#Up)
      """;

  @Test
  void bothMethodsAreFoundAsServices() {
    List<Estimate> both = CrossCheck.of(UNIT, "A");

    assertEquals(0.75, both.get(0).value(), 1e-12);
    assertEquals(0.75, both.get(1).value(), both.get(1).error());
  }

  @Test
  void theModulesAreNamedAndShowOnlyTheirApi() {
    Module core = Spn.class.getModule();

    assertEquals(
        List.of("dev.spn.api", "dev.spn.core", "dev.spn.sim", "dev.spn.solvers"),
        ModuleLayer.boot().modules().stream()
            .map(Module::getName)
            .filter(name -> name.startsWith("dev.spn."))
            .sorted()
            .toList());
    assertEquals(
        List.of("dev.spn.core"), core.getPackages().stream().filter(core::isExported).toList());
    Absence.assertNames("spn-cpn", () -> Spn.load().parse("colour C = {a} place P: C"));
  }
}
