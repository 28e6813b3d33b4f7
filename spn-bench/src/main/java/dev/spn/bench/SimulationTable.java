package dev.spn.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;

/**
 * How the simulator scales with the net and the run. Runs take turns, and each figure is a median.
 */
final class SimulationTable {
  private final String launcher;
  private final Pairs pairs;

  SimulationTable(String launcher, PrintWriter out) {
    this.launcher = launcher;
    pairs = new Pairs(out);
  }

  void print() throws IOException, InterruptedException {
    ProcessRun.of(launcher, "--version");
    for (String delay : List.of("exp(1)", "uniform(0, 2)")) {
      pairs.row(
          "ring of " + delay + ", 10,000 transitions / 100, ns a firing",
          () -> 1e3 / Simulations.speed("10000 " + delay, 1),
          () -> 1e3 / Simulations.speed("100 " + delay, 1));
    }
    pairs.row(
        "mg1, runs 30 times as long / short ones, peak MiB", () -> peak("3e6"), () -> peak("1e5"));
  }

  private double peak(String until) throws IOException, InterruptedException {
    return ProcessRun.of(
            launcher, "simulate", "examples/mg1.spn", "--replications", "8", "--until", until)
        .megabytes();
  }
}
