package dev.spn.bench.timing;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Locale;

/**
 * Prints figures beside their baselines, with their ratios. Each is a median of {@link
 * InterleavedRuns}.
 */
public final class RatioPrinter {
  private final PrintWriter out;

  /** Prints the header. */
  public RatioPrinter(PrintWriter out) {
    this.out = out;
    out.printf("%-62s %9s %9s %6s%n", "work / baseline", "work", "baseline", "ratio");
  }

  /** Prints a row from three runs of each. */
  public void row(
      String title, InterleavedRuns.Run<Double> work, InterleavedRuns.Run<Double> baseline)
      throws IOException, InterruptedException {
    row(title, 3, work, baseline);
  }

  /** Prints a row from so many runs of each. */
  public void row(
      String title,
      int runs,
      InterleavedRuns.Run<Double> work,
      InterleavedRuns.Run<Double> baseline)
      throws IOException, InterruptedException {
    InterleavedRuns<Double> interleaved = InterleavedRuns.of(runs, work, baseline);
    double ours = interleaved.medianOfWork(Double::doubleValue);
    double theirs = interleaved.medianOfBaseline(Double::doubleValue);
    out.printf(Locale.ROOT, "%-62s %9.1f %9.1f %6.2f%n", title, ours, theirs, ours / theirs);
    out.flush();
  }
}
