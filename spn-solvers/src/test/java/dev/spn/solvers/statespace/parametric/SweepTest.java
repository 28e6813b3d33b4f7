package dev.spn.solvers.statespace.parametric;

import static dev.spn.solvers.Truth.example;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.result.SweepPoint;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SweepTest {
  private final Spn spn = Spn.load();

  private static Results results(SweepPoint point) {
    return ((SweepPoint.Solved) point).results();
  }

  private List<SweepPoint> sweep(Model model, String parameter, Double... values) {
    return spn.sweep(
        model, Map.of(parameter, List.of(values)), Options.builder().threads(1).build());
  }

  @ParameterizedTest
  @CsvSource({"manufacturing.spn,mu", "retrial.spn,eta", "retrial.spn,theta"})
  void theStateSpaceIsBuiltOnceAndEachPointHasTheDigitsOfItsOwnSolution(
      String file, String parameter) {
    Model model = example(file);

    List<SweepPoint> points = sweep(model, parameter, 0.3, 1.0, 2.5);

    for (SweepPoint point : points) {
      assertThat(results(point).answers())
          .isEqualTo(spn.solve(model.with(parameter, point.settings().get(parameter))).answers());
    }
    assertThat(results(points.get(2)).seconds()).doesNotContainKey("explore");
  }

  @Test
  void aRateOfZeroChangesTheStateSpaceInEitherOrder() {
    Model model = example("retrial.spn").only("A");

    for (SweepPoint point : sweep(model, "alpha", 0.0, 1.0, 0.0, 2.0)) {
      Results alone = spn.solve(model.with("alpha", point.settings().get("alpha")));
      assertThat(results(point).answers()).isEqualTo(alone.answers());
      assertThat(results(point).states()).isEqualTo(alone.states());
    }
  }

  @Test
  void aFailingPointLosesNoOther() {
    List<SweepPoint> points = sweep(example("retrial.spn").only("A"), "eta", 0.6, -1.0, 0.1);

    assertThat(((SweepPoint.Failed) points.get(1)).failure()).hasMessageContaining("negative");
    assertThat(results(points.get(2)).get("A").value())
        .isCloseTo(0.9909640084883515, within(1e-12));
  }

  @Test
  void theFirstParameterVariesSlowestOnAnyNumberOfThreads() {
    Map<String, List<Double>> grid = new LinkedHashMap<>();
    grid.put("k", List.of(1.0, 2.0));
    grid.put("mu", List.of(1.0, 3.0));

    List<SweepPoint> points =
        spn.sweep(example("manufacturing.spn"), grid, Options.builder().threads(3).build());

    assertThat(points)
        .map(point -> point.settings().toString())
        .containsExactly(
            "{k=1.0, mu=1.0}", "{k=1.0, mu=3.0}", "{k=2.0, mu=1.0}", "{k=2.0, mu=3.0}");
    assertThat(results(points.get(2)).get("output").value()).isCloseTo(2.39691212557, within(1e-9));
  }
}
