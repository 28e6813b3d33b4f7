package dev.spn.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;

/** The simulator beside its baselines. Runs take turns, and each figure is a median. */
final class SimulationTable {

  private static final String YARDSTICK_FIRINGS = "50000000";

  private final String launcher;
  private final Pairs pairs;

  SimulationTable(String launcher, PrintWriter out) {
    this.launcher = launcher;
    pairs = new Pairs(out);
  }

  void print(Path manufacturingYardstick, Path kanbanYardstick)
      throws IOException, InterruptedException {
    ProcessRun.of(launcher, "--version");

    againstYardstick("kanban", kanbanYardstick);
    againstYardstick("manufacturing", manufacturingYardstick);
    for (String delay : List.of("exp(1)", "uniform(0, 2)")) {
      pairs.row(
          "ring of " + delay + ", 10,000 transitions / 100, ns a firing",
          () -> 1e3 / Simulations.speed("10000 " + delay, 1),
          () -> 1e3 / Simulations.speed("100 " + delay, 1));
    }
    pairs.row(
        "mg1, runs 30 times as long / short ones, peak MiB", () -> peak("3e6"), () -> peak("1e5"));
  }

  private void againstYardstick(String net, Path yardstick)
      throws IOException, InterruptedException {
    pairs.row(
        net + ", one thread / yardstick, million firings/s",
        () -> Simulations.speed(net, 1),
        () ->
            ProcessRun.of(yardstick.toAbsolutePath().toString(), "simulate", "5", YARDSTICK_FIRINGS)
                    .reported("firings_per_s")
                / 1e6);
    pairs.row(
        net + ", two threads / one, million firings/s",
        () -> Simulations.speed(net, 2),
        () -> Simulations.speed(net, 1));
  }

  private double peak(String until) throws IOException, InterruptedException {
    return ProcessRun.of(
            launcher, "simulate", "examples/mg1.spn", "--replications", "8", "--until", until)
        .megabytes();
  }
}
