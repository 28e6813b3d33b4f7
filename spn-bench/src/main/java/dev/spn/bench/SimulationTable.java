package dev.spn.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The simulator beside its baselines. Runs take turns, and each figure is a median. */
final class SimulationTable {
  private static final int RUNS = 3;
  private static final String YARDSTICK_FIRINGS = "50000000";

  private final String launcher;
  private final PrintWriter out;

  @FunctionalInterface
  private interface Figure {
    double measure() throws IOException, InterruptedException;
  }

  SimulationTable(String launcher, PrintWriter out) {
    this.launcher = launcher;
    this.out = out;
  }

  void print(Path manufacturingYardstick, Path kanbanYardstick)
      throws IOException, InterruptedException {
    ProcessRun.of(launcher, "--version");
    out.printf("%-62s %8s %9s %6s%n", "work / baseline", "spn", "baseline", "ratio");
    againstYardstick("kanban", kanbanYardstick);
    againstYardstick("manufacturing", manufacturingYardstick);
    for (String delay : List.of("exp(1)", "uniform(0, 2)")) {
      row(
          "ring of " + delay + ", 10,000 transitions / 100, ns a firing",
          () -> 1e3 / Simulations.speed("10000 " + delay, 1),
          () -> 1e3 / Simulations.speed("100 " + delay, 1));
    }
    row("mg1, runs 30 times as long / short ones, peak MiB", () -> peak("3e6"), () -> peak("1e5"));
  }

  private void againstYardstick(String net, Path yardstick)
      throws IOException, InterruptedException {
    row(
        net + ", one thread / yardstick, million firings/s",
        () -> Simulations.speed(net, 1),
        () ->
            ProcessRun.of(yardstick.toAbsolutePath().toString(), "simulate", "5", YARDSTICK_FIRINGS)
                    .reported("firings_per_s")
                / 1e6);
    row(
        net + ", two threads / one, million firings/s",
        () -> Simulations.speed(net, 2),
        () -> Simulations.speed(net, 1));
  }

  private double peak(String until) throws IOException, InterruptedException {
    return ProcessRun.of(
            launcher, "simulate", "examples/mg1.spn", "--replications", "8", "--until", until)
        .megabytes();
  }

  private void row(String title, Figure work, Figure baseline)
      throws IOException, InterruptedException {
    double[] works = new double[RUNS];
    double[] baselines = new double[RUNS];
    for (int i = 0; i < RUNS; i++) {
      works[i] = work.measure();
      baselines[i] = baseline.measure();
    }
    Arrays.sort(works);
    Arrays.sort(baselines);
    out.printf(
        Locale.ROOT,
        "%-62s %8.1f %9.1f %6.2f%n",
        title,
        works[RUNS / 2],
        baselines[RUNS / 2],
        works[RUNS / 2] / baselines[RUNS / 2]);
    out.flush();
  }
}
