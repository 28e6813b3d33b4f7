package dev.spn.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Map;

/** What curves, sweeps, proofs and more levels cost: each pair of {@link Economies}. */
final class RatioTable {
  private final Pairs pairs;

  RatioTable(PrintWriter out) {
    pairs = new Pairs(out);
  }

  void print() throws IOException, InterruptedException {
    row("curve of 100 points / its last point", "curve", "lastPoint");
    row("sweep of 100 rates / 100 solves", "sweep", "separateSolves");
    row("long run, certified / plain", "certifiedLongRun", "plainLongRun");
    row("MTTF, certified / plain", "certifiedMttf", "plainMttf");
    row("retrial, 20,000 levels / 2,000", "manyLevels", "fewLevels");
  }

  private void row(String title, String work, String baseline)
      throws IOException, InterruptedException {
    pairs.row(
        title + ", ms",
        () -> Jmh.score(Economies.class, work, Map.of()),
        () -> Jmh.score(Economies.class, baseline, Map.of()));
  }
}
