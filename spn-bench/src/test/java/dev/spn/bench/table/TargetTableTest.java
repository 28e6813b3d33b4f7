package dev.spn.bench.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spn.bench.timing.InterleavedRuns;
import dev.spn.bench.timing.ProcessRun;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.Test;

class TargetTableTest {
  @Test
  void runsTakeTurnsAndEachSideHasItsMedian() throws IOException, InterruptedException {
    Iterator<Double> times = List.of(9.0, 20.0, 1.0, 40.0, 2.0, 30.0).iterator();

    InterleavedRuns<Double> interleaved = InterleavedRuns.of(3, times::next, times::next);

    assertThat(interleaved.medianOfWork(time -> time)).isEqualTo(2);
    assertThat(interleaved.medianOfBaseline(time -> time)).isEqualTo(30);
  }

  @Test
  void aMissIsMarked() {
    assertThat(TargetTable.Target.atMost(0.5).verdict(0.5)).isEqualTo("≤ 0.5");
    assertThat(TargetTable.Target.atMost(0.5).verdict(0.51)).isEqualTo("≤ 0.5, missed");
    assertThat(TargetTable.Target.atLeast(1.8).verdict(1.7)).isEqualTo("≥ 1.8, missed");
  }

  @Test
  void figuresAreReadFromAYardstickAndFromJson() {
    ProcessRun run = new ProcessRun(1, 1, "solve_s=4.5e+01 {\"edges\": 12,\n}");

    assertThat(run.reported("solve_s")).isEqualTo(45);
    assertThat(run.reported("edges")).isEqualTo(12);
    assertThatThrownBy(() -> run.reported("explore_s")).hasMessageContaining("no explore_s=");
  }
}
