package dev.spn.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Locale;

/** Prints figures beside their baselines. The two take turns, and each is a median. */
final class Pairs {
  private final PrintWriter out;

  /** One measurement. */
  @FunctionalInterface
  interface Figure {
    double measure() throws IOException, InterruptedException;
  }

  Pairs(PrintWriter out) {
    this.out = out;
    out.printf("%-62s %9s %9s %6s%n", "work / baseline", "work", "baseline", "ratio");
  }

  void row(String title, Figure work, Figure baseline) throws IOException, InterruptedException {
    row(title, 3, work, baseline);
  }

  void row(String title, int runs, Figure work, Figure baseline)
      throws IOException, InterruptedException {
    double[] works = new double[runs];
    double[] baselines = new double[runs];
    for (int i = 0; i < runs; i++) {
      works[i] = work.measure();
      baselines[i] = baseline.measure();
    }
    Arrays.sort(works);
    Arrays.sort(baselines);
    out.printf(
        Locale.ROOT,
        "%-62s %9.1f %9.1f %6.2f%n",
        title,
        works[runs / 2],
        baselines[runs / 2],
        works[runs / 2] / baselines[runs / 2]);
    out.flush();
  }
}
