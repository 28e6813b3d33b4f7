package dev.spn.bench.table;

import dev.spn.bench.jmh.SimulationBenchmarks;
import dev.spn.bench.timing.ProcessRun;
import dev.spn.bench.timing.RatioPrinter;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;

/**
 * How the simulator scales with the net and the run. Runs take turns, and each figure is a median.
 */
public final class SimulationTable {
  private final String launcher;
  private final RatioPrinter ratios;

  /** Whole processes are started with {@code launcher}, the path of the {@code spn} script. */
  public SimulationTable(String launcher, PrintWriter out) {
    this.launcher = launcher;
    ratios = new RatioPrinter(out);
  }

  /** Takes the measurements, and prints each row as it is done. */
  public void print() throws IOException, InterruptedException {
    ProcessRun.of(launcher, "--version");
    for (String delay : List.of("exp(1)", "uniform(0, 2)")) {
      ratios.row(
          "ring of " + delay + ", 10,000 transitions / 100, ns a firing",
          () -> 1e3 / SimulationBenchmarks.speed("10000 " + delay, 1),
          () -> 1e3 / SimulationBenchmarks.speed("100 " + delay, 1));
    }
    ratios.row(
        "mg1, runs 30 times as long / short ones, peak MiB", () -> peak("3e6"), () -> peak("1e5"));
  }

  private double peak(String until) throws IOException, InterruptedException {
    return ProcessRun.of(
            launcher, "simulate", "examples/mg1.spn", "--replications", "8", "--until", until)
        .megabytes();
  }
}
