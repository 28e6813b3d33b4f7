package dev.spn.bench.table;

import dev.spn.bench.jmh.JmhRunner;
import dev.spn.bench.jmh.SimulationBenchmarks;
import dev.spn.bench.jmh.UnfoldingBenchmarks;
import dev.spn.bench.timing.ProcessRun;
import dev.spn.bench.timing.RatioPrinter;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What unfolding costs, how a diagram's simulation scales, and how long cut sets take. */
public final class ColouredTable {
  private static final int PROCESS_RUNS = 7;

  private final String launcher;
  private final RatioPrinter ratios;

  /** Whole processes are started with {@code launcher}, the path of the {@code spn} script. */
  public ColouredTable(String launcher, PrintWriter out) {
    this.launcher = launcher;
    ratios = new RatioPrinter(out);
  }

  /**
   * Takes the measurements and prints them. The fault trees are the XML files of a folder, and the
   * smallest is their baseline.
   */
  public void print(Path folder) throws IOException, InterruptedException {
    List<Path> trees;
    try (Stream<Path> files = Files.list(folder)) {
      trees =
          files
              .filter(file -> file.toString().endsWith(".xml"))
              .sorted(Comparator.comparingLong(file -> file.toFile().length()))
              .toList();
    }
    ProcessRun.of(launcher, "--version");
    ratios.row(
        "25 philosophers explored, coloured / flat, ms",
        () -> JmhRunner.score(UnfoldingBenchmarks.class, "colouredPhilosophers", Map.of()),
        () -> JmhRunner.score(UnfoldingBenchmarks.class, "writtenFlat", Map.of()));
    ratios.row(
        "parallel block, 500 pairs / 50, ns a firing",
        () -> 1e3 / SimulationBenchmarks.speed("500 pairs", 1),
        () -> 1e3 / SimulationBenchmarks.speed("50 pairs", 1));
    for (Path tree : trees.stream().skip(1).toList()) {
      ratios.row(
          "cutsets " + tree.getFileName() + " / " + trees.get(0).getFileName() + ", ms",
          PROCESS_RUNS,
          () -> cutSets(tree),
          () -> cutSets(trees.get(0)));
    }
  }

  private double cutSets(Path tree) throws IOException, InterruptedException {
    return 1e3 * ProcessRun.of(launcher, "cutsets", tree.toString(), "--time", "8760").seconds();
  }
}
