package dev.spn.bench.table;

import dev.spn.bench.jmh.DependabilityBenchmarks;
import dev.spn.bench.jmh.JmhRunner;
import dev.spn.bench.timing.RatioPrinter;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Map;

/**
 * What curves, sweeps, proofs and more levels cost: each pair of {@link DependabilityBenchmarks}.
 */
public final class DependabilityTable {
  private final RatioPrinter ratios;

  /** Prints the header. */
  public DependabilityTable(PrintWriter out) {
    ratios = new RatioPrinter(out);
  }

  /** Takes the measurements, and prints each row as it is done. */
  public void print() throws IOException, InterruptedException {
    row("curve of 100 points / its last point", "curve", "lastPoint");
    row("sweep of 100 rates / 100 solves", "sweep", "separateSolves");
    row("long run, certified / plain", "certifiedLongRun", "plainLongRun");
    row("MTTF, certified / plain", "certifiedMttf", "plainMttf");
    row(
        "stiff transient, auto / uniformization",
        "stiffTransient",
        "stiffTransientByUniformization");
    row("retrial, 20,000 levels / 2,000", "manyLevels", "fewLevels");
  }

  private void row(String title, String work, String baseline)
      throws IOException, InterruptedException {
    ratios.row(
        title + ", ms",
        () -> JmhRunner.score(DependabilityBenchmarks.class, work, Map.of()),
        () -> JmhRunner.score(DependabilityBenchmarks.class, baseline, Map.of()));
  }
}
