package dev.spn.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Locale;

/** Prints figures beside their baselines. The two take turns, and each is a median. */
final class Pairs {
  private final PrintWriter out;

  Pairs(PrintWriter out) {
    this.out = out;
    out.printf("%-62s %9s %9s %6s%n", "work / baseline", "work", "baseline", "ratio");
  }

  void row(String title, Turns.Run<Double> work, Turns.Run<Double> baseline)
      throws IOException, InterruptedException {
    row(title, 3, work, baseline);
  }

  void row(String title, int runs, Turns.Run<Double> work, Turns.Run<Double> baseline)
      throws IOException, InterruptedException {
    Turns<Double> turns = Turns.of(runs, work, baseline);
    double ours = turns.ofWork(Double::doubleValue);
    double theirs = turns.ofBaseline(Double::doubleValue);
    out.printf(Locale.ROOT, "%-62s %9.1f %9.1f %6.2f%n", title, ours, theirs, ours / theirs);
    out.flush();
  }
}
