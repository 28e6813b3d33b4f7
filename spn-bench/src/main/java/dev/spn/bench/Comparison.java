package dev.spn.bench;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.ToDoubleFunction;

/** Times spn beside its baselines. Runs take turns, and each figure is a median. */
final class Comparison {
  private static final int SHORT_RUNS = 11;
  private static final int LONG_RUNS = 3;

  private final String launcher;
  private final PrintWriter out;

  Comparison(String launcher, PrintWriter out) {
    this.launcher = launcher;
    this.out = out;
  }

  void print(Path manufacturingYardstick, Path kanbanYardstick)
      throws IOException, InterruptedException {
    ProcessRun.of(launcher, "--version");
    out.printf("%-46s %10s %10s %7s%n", "work", "spn", "baseline", "ratio");
    warm(manufacturingYardstick.toAbsolutePath().toString());
    large(kanbanYardstick.toAbsolutePath().toString());
    startUp();
  }

  private void warm(String yardstick) throws IOException, InterruptedException {
    List<Double> ours = new ArrayList<>();
    List<ProcessRun> theirs = new ArrayList<>();
    for (int i = 0; i < LONG_RUNS; i++) {
      ours.add(
          Jmh.milliseconds("exploreAndSolve", Workload.of(Workload.MANUFACTURING, "k=5"), "auto"));
      for (int j = 0; j < SHORT_RUNS; j++) {
        theirs.add(ProcessRun.of(yardstick, "solve", "5"));
      }
    }
    row(
        "manufacturing k=5, explore and solve, warm, ms",
        median(ours, Double::doubleValue),
        median(theirs, run -> 1e3 * (run.reported("explore_s") + run.reported("solve_s"))));
  }

  private void large(String yardstick) throws IOException, InterruptedException {
    List<ProcessRun> ours = new ArrayList<>();
    List<ProcessRun> theirs = new ArrayList<>();
    for (int i = 0; i < LONG_RUNS; i++) {
      ours.add(ProcessRun.of(launcher, "solve", "examples/kanban.spn", "-p", "n=5"));
      theirs.add(ProcessRun.of(yardstick, "solve", "5"));
    }
    row(
        "kanban n=5, whole process, s",
        median(ours, ProcessRun::seconds),
        median(theirs, ProcessRun::seconds));
    row(
        "kanban n=5, peak memory, MiB",
        median(ours, ProcessRun::megabytes),
        median(theirs, ProcessRun::megabytes));
  }

  private void startUp() throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Path folder = Files.createTempDirectory("spn-bench");
    String classFile = Hello.class.getName().replace('.', '/') + ".class";
    try (InputStream in =
        Objects.requireNonNull(Hello.class.getResourceAsStream("/" + classFile))) {
      // On a class path of its own, so that opening our jars does not slow the baseline.
      Files.createDirectories(folder.resolve(classFile).getParent());
      Files.copy(in, folder.resolve(classFile));
      List<ProcessRun> ours = new ArrayList<>();
      List<ProcessRun> theirs = new ArrayList<>();
      for (int i = 0; i < SHORT_RUNS; i++) {
        ours.add(ProcessRun.of(launcher, "solve", Workload.MANUFACTURING, "-p", "k=5"));
        theirs.add(ProcessRun.of(java, "-cp", folder.toString(), Hello.class.getName()));
      }
      row(
          "manufacturing k=5, whole process, ms",
          1e3 * median(ours, ProcessRun::seconds),
          1e3 * median(theirs, ProcessRun::seconds));
    } finally {
      for (Path path = folder.resolve(classFile);
          path.startsWith(folder);
          path = Objects.requireNonNull(path.getParent())) {
        Files.deleteIfExists(path);
      }
    }
  }

  private void row(String work, double ours, double theirs) {
    out.printf(Locale.ROOT, "%-46s %10.1f %10.1f %7.2f%n", work, ours, theirs, ours / theirs);
    out.flush();
  }

  private static <T> double median(List<T> runs, ToDoubleFunction<T> figure) {
    return runs.stream().mapToDouble(figure).sorted().toArray()[runs.size() / 2];
  }
}
