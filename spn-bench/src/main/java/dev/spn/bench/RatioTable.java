package dev.spn.bench;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** Times each pair of {@link Economies} in turns, and prints the medians. */
final class RatioTable {
  private static final int RUNS = 3;

  private final ToDoubleFunction<String> milliseconds;
  private final PrintWriter out;

  RatioTable(ToDoubleFunction<String> milliseconds, PrintWriter out) {
    this.milliseconds = milliseconds;
    this.out = out;
  }

  void print() {
    out.printf("%-50s %10s %12s %7s%n", "work / baseline", "ms", "baseline ms", "ratio");
    row("curve of 100 points / its last point", "curve", "lastPoint");
    row("sweep of 100 rates / 100 solves", "sweep", "separateSolves");
    row("long run, certified / plain", "certifiedLongRun", "plainLongRun");
    row("MTTF, certified / plain", "certifiedMttf", "plainMttf");
    row("retrial, 20,000 levels / 2,000", "manyLevels", "fewLevels");
  }

  private void row(String title, String work, String baseline) {
    double[] works = new double[RUNS];
    double[] baselines = new double[RUNS];
    for (int i = 0; i < RUNS; i++) {
      works[i] = milliseconds.applyAsDouble(work);
      baselines[i] = milliseconds.applyAsDouble(baseline);
    }
    Arrays.sort(works);
    Arrays.sort(baselines);
    double cost = works[RUNS / 2];
    double base = baselines[RUNS / 2];
    out.printf(Locale.ROOT, "%-50s %10.1f %12.1f %7.2f%n", title, cost, base, cost / base);
    out.flush();
  }
}
