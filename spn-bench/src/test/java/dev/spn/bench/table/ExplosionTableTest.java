package dev.spn.bench.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.report.Chart;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.bench.jmh.JmhRunner;
import dev.spn.bench.jmh.PhaseBenchmarks;
import dev.spn.bench.jmh.Workload;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ExplosionTableTest {
  private static final String MODEL = System.getProperty("examples") + "/manufacturing.spn";

  @Test
  void eachSizeHasARowAndEachSolverThatTakesTheModelHasAColumn() {
    StringWriter text = new StringWriter();
    JmhRunner.Timer timer =
        (phase, workload, solver) ->
            new JmhRunner.Timing(phase.equals("explore") ? 1 : solver.length(), 0.75);

    List<Chart> charts =
        new ExplosionTable(timer, Duration.ofMinutes(1), List.of(), new PrintWriter(text))
            .print(MODEL, ExplosionTable.settings("k=1,2"));

    assertThat(text.toString())
        .containsPattern("gth ms +error +levels ms +error +iterative ms +error +lu ms +error")
        .doesNotContain("uniformization", "WRONG")
        .containsPattern(
            "k=1 +205 +654 +\\S+ +1.00 \\+/-75% +1,529 +3.00 \\+/-25% +\\de-1\\d +6.00 ")
        .containsPattern("k=2 +1,885 ");
    assertThat(charts.get(0).lines().get(0).positions()).containsExactly(1.0, 2.0);
    assertThat(charts.get(0).lines().get(0).values().get(1).value()).isEqualTo(1885);
    assertThat(charts.get(1).lines())
        .extracting(Chart.Line::name)
        .containsExactly("explore", "gth", "levels", "iterative", "lu");
  }

  @Test
  void aSolverIsHeldToTheReferenceAndNotToItsOwnBounds() {
    Results results = Workload.of(MODEL, "k=1").study(Options.defaults()).solve();
    Map<String, Answer> off = new HashMap<>();
    results
        .answers()
        .keySet()
        .forEach(
            name ->
                off.put(name, new Answer.Single(Estimate.exact(results.get(name).value() / 1.03))));

    assertThat(new ReferenceSolution(off).errorOf(results)).isEqualTo("3e-02 WRONG");
    assertThat(new ReferenceSolution(Map.of()).errorOf(results)).isEqualTo("unknown");
  }

  @Test
  void thePhasesDoTheWorkThatTheyAreNamedFor() {
    Workload workload = Workload.of(MODEL, "k=1");
    PhaseBenchmarks.Explored explored = new PhaseBenchmarks.Explored();
    explored.solver = "iterative";
    explored.explore(workload);

    assertThat(new PhaseBenchmarks().explore(workload).generator().entries()).isEqualTo(654);
    assertThat(new PhaseBenchmarks().solve(explored).solvers())
        .containsEntry("output", "iterative");
    assertThat(new PhaseBenchmarks().exploreAndSolve(workload).get("output").value())
        .isCloseTo(1.1207961210811, within(1e-9));
  }
}
