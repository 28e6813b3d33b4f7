package dev.spn.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.report.Chart;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class ExplosionTableTest {
  private static final String MODEL = System.getProperty("examples") + "/manufacturing.spn";

  @Test
  void eachSizeHasARowAndEachSolverThatTakesTheModelHasAColumn() {
    StringWriter text = new StringWriter();
    Jmh.Timer timer = (phase, workload, solver) -> phase.equals("explore") ? 1 : solver.length();

    List<Chart> charts =
        new ExplosionTable(timer, Duration.ofMinutes(1), List.of(), new PrintWriter(text))
            .print(MODEL, Bench.settings("k=1,2"));

    assertThat(text.toString())
        .containsPattern("gth ms +levels ms +iterative ms +lu ms")
        .doesNotContain("uniformization")
        .containsPattern("k=1 +205 +654 +\\S+ +1.00 +1,529 +3.00 +6.00 +9.00")
        .containsPattern("k=2 +1,885 ");
    assertThat(charts.get(0).lines().get(0).positions()).containsExactly(1.0, 2.0);
    assertThat(charts.get(0).lines().get(0).values().get(1).value()).isEqualTo(1885);
    assertThat(charts.get(1).lines())
        .extracting(Chart.Line::name)
        .containsExactly("explore", "gth", "levels", "iterative", "lu");
  }

  @Test
  void thePhasesDoTheWorkThatTheyAreNamedFor() {
    Workload workload = Workload.of(MODEL, "k=1");
    Phases.Explored explored = new Phases.Explored();
    explored.solver = "iterative";
    explored.explore(workload);

    assertThat(new Phases().explore(workload).generator().entries()).isEqualTo(654);
    assertThat(new Phases().solve(explored).solvers()).containsEntry("output", "iterative");
    assertThat(new Phases().exploreAndSolve(workload).get("output").value())
        .isCloseTo(1.1207961210811, within(1e-9));
  }
}
