package dev.spn.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What unfolding costs, how a diagram's simulation scales, and how long cut sets take. */
final class ColouredTable {
  private static final int PROCESS_RUNS = 7;

  private final String launcher;
  private final Pairs pairs;

  ColouredTable(String launcher, PrintWriter out) {
    this.launcher = launcher;
    pairs = new Pairs(out);
  }

  /** The trees are the XML files of a folder, and the baseline is the smallest file. */
  void print(Path folder) throws IOException, InterruptedException {
    List<Path> trees;
    try (Stream<Path> files = Files.list(folder)) {
      trees =
          files
              .filter(file -> file.toString().endsWith(".xml"))
              .sorted(Comparator.comparingLong(file -> file.toFile().length()))
              .toList();
    }
    ProcessRun.of(launcher, "--version");
    pairs.row(
        "25 philosophers explored, coloured / flat, ms",
        () -> Jmh.score(Unfolded.class, "colouredPhilosophers", Map.of()),
        () -> Jmh.score(Unfolded.class, "writtenFlat", Map.of()));
    pairs.row(
        "parallel block, 500 pairs / 50, ns a firing",
        () -> 1e3 / Simulations.speed("500 pairs", 1),
        () -> 1e3 / Simulations.speed("50 pairs", 1));
    for (Path tree : trees.stream().skip(1).toList()) {
      pairs.row(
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
