package dev.spn.bench.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.bench.timing.InterleavedRuns;
import dev.spn.bench.timing.ProcessRun;
import dev.spn.core.Spn;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReleaseTableTest {
  private static ProcessRun run(double seconds, double megabytes, double value) {
    String json = "{\"firings\": 1e7, \"value\": %s, \"lower\": %s, \"upper\": %s }";
    return new ProcessRun(seconds, megabytes, json.formatted(value, value - 0.1, value + 0.1));
  }

  private static String row(String arguments, ProcessRun work, ProcessRun baseline) {
    return ReleaseTable.row(arguments, new InterleavedRuns<>(List.of(work), List.of(baseline)));
  }

  @Test
  void aSolutionIsComparedByItsSeconds() {
    assertThat(row("solve examples/a.spn", run(1, 90, 5), run(4, 100, 5.3)))
        .isEqualTo("| `solve a.spn`, s | 1.00 | 4.00 | 0.25 | 0.90 |");
  }

  @Test
  void aSimulationIsComparedByTheTimeOfAFiring() {
    assertThat(row("simulate a.spn", run(1, 90, 5), run(4, 100, 5)))
        .isEqualTo("| `simulate a.spn`, ns a firing | 100 | 400 | 0.25 | 0.90 |");
  }

  @Test
  void valuesFarOutsideEachOthersBoundsAreMarked() {
    assertThat(row("solve a.spn", run(1, 90, 5), run(4, 100, 5.5))).endsWith("DIFFERS");
  }

  @Test
  void eachWorkloadAsksForOneMeasureOfItsModel() {
    Spn spn = Spn.load();
    for (String workload : ReleaseTable.WORKLOADS) {
      List<String> words = List.of(workload.split(" "));
      List<String> measures =
          spn.read(Path.of("..", words.get(1))).measures().stream()
              .map(measure -> measure.name().text())
              .toList();

      if (words.contains("-m")) {
        assertThat(measures).as(workload).contains(words.get(words.indexOf("-m") + 1));
      } else {
        assertThat(measures).as(workload).hasSize(1);
      }
    }
  }
}
