package dev.spn.bench.table;

import dev.spn.api.service.Options;
import dev.spn.bench.jmh.JmhRunner;
import dev.spn.bench.jmh.SimulationBenchmarks;
import dev.spn.bench.jmh.Workload;
import dev.spn.bench.timing.InterleavedRuns;
import dev.spn.bench.timing.ProcessRun;
import dev.spn.bench.timing.StartUpBaseline;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.DoublePredicate;
import java.util.function.ToDoubleFunction;

/** Times spn beside its baselines, and prints the ratios and their targets as a Markdown table. */
public final class TargetTable {
  private static final int SHORT_RUNS = 11;
  private static final int LONG_RUNS = 5;
  private static final String YARDSTICK_FIRINGS = "50000000";

  private final String launcher;
  private final String manufacturing;
  private final String kanban;
  private final PrintWriter out;

  /** What a ratio should be. */
  record Target(String text, DoublePredicate isMet) {
    static final Target NONE = new Target("", ratio -> true);

    static Target atMost(double limit) {
      return new Target("≤ " + plain(limit), ratio -> ratio <= limit);
    }

    static Target atLeast(double limit) {
      return new Target("≥ " + plain(limit), ratio -> ratio >= limit);
    }

    String verdict(double ratio) {
      return text + (isMet.test(ratio) ? "" : ", missed");
    }
  }

  /** Whole processes are started with {@code launcher}, the path of the {@code spn} script. */
  public TargetTable(String launcher, Path manufacturing, Path kanban, PrintWriter out) {
    this.launcher = launcher;
    this.manufacturing = manufacturing.toAbsolutePath().toString();
    this.kanban = kanban.toAbsolutePath().toString();
    this.out = out;
  }

  /** Takes the measurements, and prints each row as it is done. */
  public void print() throws IOException, InterruptedException {
    ProcessRun.of(launcher, "--version");
    ProcessRun.of(manufacturing, "solve", "1").reported("explore_s");
    ProcessRun.of(kanban, "solve", "1").reported("explore_s");
    out.println("| work | spn | baseline | figure | ratio | target |");
    out.println("|---|---:|---|---:|---:|---|");
    solve("kanban", "n=5", kanban);
    solve("manufacturing", "k=15", manufacturing);
    warm();
    startUp();
    count();
    simulate("kanban", "n=5", kanban);
    simulate("manufacturing", "k=5", manufacturing);
    edges();
    InterleavedRuns<Double> sweeps =
        InterleavedRuns.of(LONG_RUNS, MemoryBandwidth::ofSweeps, MemoryBandwidth::ofTriad);
    row("sweeps of kanban n=5, GB/s", "a triad", sweeps, Double::doubleValue, Target.NONE);
  }

  private ProcessRun spn(String command, String model, String setting)
      throws IOException, InterruptedException {
    return ProcessRun.of(
        launcher, command, "examples/" + model + ".spn", "-p", setting, "--format", "json");
  }

  private void solve(String model, String setting, String yardstick)
      throws IOException, InterruptedException {
    InterleavedRuns<ProcessRun> runs =
        InterleavedRuns.of(
            LONG_RUNS,
            () -> spn("solve", model, setting),
            () -> ProcessRun.of(yardstick, "solve", setting.substring(2)));
    String work = "`solve` " + model + " " + setting;
    row(work + ", s", "yardstick", runs, ProcessRun::seconds, Target.atMost(0.5));
    row("its peak memory, MiB", "yardstick", runs, ProcessRun::megabytes, Target.atMost(1));
  }

  private void warm() throws IOException, InterruptedException {
    Workload workload = Workload.of(Workload.MANUFACTURING, "k=5");
    InterleavedRuns<Double> runs =
        InterleavedRuns.of(
            LONG_RUNS,
            () -> JmhRunner.time("exploreAndSolve", workload, "auto").milliseconds(),
            this::yardstickAtFive);
    row(
        "manufacturing k=5 in a warm JVM, ms",
        "yardstick",
        runs,
        Double::doubleValue,
        Target.atMost(1));
  }

  private double yardstickAtFive() throws IOException, InterruptedException {
    double[] times = new double[SHORT_RUNS];
    for (int i = 0; i < times.length; i++) {
      ProcessRun run = ProcessRun.of(manufacturing, "solve", "5");
      times[i] = 1e3 * (run.reported("explore_s") + run.reported("solve_s"));
    }
    return InterleavedRuns.median(times);
  }

  private void startUp() throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Path folder = Files.createTempDirectory("spn-bench");
    String classFile = StartUpBaseline.class.getName().replace('.', '/') + ".class";
    try (InputStream in =
        Objects.requireNonNull(StartUpBaseline.class.getResourceAsStream("/" + classFile))) {
      // On a class path of its own, so that opening our jars does not slow the baseline.
      Files.createDirectories(folder.resolve(classFile).getParent());
      Files.copy(in, folder.resolve(classFile));
      InterleavedRuns<ProcessRun> runs =
          InterleavedRuns.of(
              SHORT_RUNS,
              () -> spn("solve", "manufacturing", "k=5"),
              () -> ProcessRun.of(java, "-cp", folder.toString(), StartUpBaseline.class.getName()));
      row(
          "`solve` manufacturing k=5, ms",
          "Java that prints a line",
          runs,
          run -> 1e3 * run.seconds(),
          Target.atMost(15));
    } finally {
      for (Path path = folder.resolve(classFile);
          path.startsWith(folder);
          path = Objects.requireNonNull(path.getParent())) {
        Files.deleteIfExists(path);
      }
    }
  }

  /** The yardstick reports only once it has solved the chain too, so this has fewer runs. */
  private void count() throws IOException, InterruptedException {
    InterleavedRuns<ProcessRun> runs =
        InterleavedRuns.of(
            3, () -> spn("states", "kanban", "n=6"), () -> ProcessRun.of(kanban, "solve", "6"));
    row(
        "`states` kanban n=6, s",
        runs.medianOfWork(ProcessRun::seconds),
        "the yardstick's exploration",
        runs.medianOfBaseline(run -> run.reported("explore_s")),
        Target.atMost(0.6));
    row(
        "its peak memory, bytes a state",
        runs.medianOfWork(run -> run.megabytes() * (1 << 20) / run.reported("tangible")),
        "the limit",
        32,
        Target.atMost(1));
  }

  private void simulate(String model, String setting, String yardstick)
      throws IOException, InterruptedException {
    InterleavedRuns<Double> alone =
        InterleavedRuns.of(
            LONG_RUNS,
            () -> SimulationBenchmarks.speed(model, 1),
            () ->
                ProcessRun.of(yardstick, "simulate", "5", YARDSTICK_FIRINGS)
                        .reported("firings_per_s")
                    / 1e6);
    String work = "simulate " + model + " " + setting + ", million firings/s";
    row(work, "yardstick", alone, Double::doubleValue, Target.atLeast(1));
    InterleavedRuns<Double> both =
        InterleavedRuns.of(
            LONG_RUNS,
            () -> SimulationBenchmarks.speed(model, 2),
            () -> SimulationBenchmarks.speed(model, 1));
    row("the same on two threads", "on one", both, Double::doubleValue, Target.atLeast(1.8));
  }

  private void edges() throws IOException, InterruptedException {
    InterleavedRuns<ProcessRun> counts =
        InterleavedRuns.of(
            LONG_RUNS, () -> spn("states", "fms", "n=8"), () -> spn("states", "kanban", "n=5"));
    row(
        "`states` fms n=8, ns an edge",
        "kanban n=5",
        counts,
        run -> 1e9 * run.reported("explore") / run.reported("edges"),
        Target.atMost(3));
    explore(List.of("fms", "n=8"), List.of("kanban", "n=5"), 3);
    explore(List.of("manufacturing", "k=20"), List.of("manufacturing", "k=10"), 1.5);
  }

  private void explore(List<String> work, List<String> baseline, double most)
      throws IOException, InterruptedException {
    InterleavedRuns<Double> runs =
        InterleavedRuns.of(
            LONG_RUNS, () -> nanosecondsPerEdge(work), () -> nanosecondsPerEdge(baseline));
    row(
        "the generator of " + String.join(" ", work) + ", ns an edge",
        String.join(" ", baseline),
        runs,
        Double::doubleValue,
        Target.atMost(most));
  }

  private static double nanosecondsPerEdge(List<String> model) {
    Workload workload = Workload.of("examples/" + model.get(0) + ".spn", model.get(1));
    System.gc();
    long start = System.nanoTime();
    long edges = workload.study(Options.defaults()).ctmc().states().counts().edges();
    return (double) (System.nanoTime() - start) / edges;
  }

  private <T> void row(
      String work,
      String baseline,
      InterleavedRuns<T> runs,
      ToDoubleFunction<T> figure,
      Target target) {
    row(work, runs.medianOfWork(figure), baseline, runs.medianOfBaseline(figure), target);
  }

  private void row(String work, double ours, String baseline, double theirs, Target target) {
    out.printf(
        Locale.ROOT,
        "| %s | %s | %s | %s | %.2f | %s |%n",
        work,
        plain(ours),
        baseline,
        plain(theirs),
        ours / theirs,
        target.verdict(ours / theirs));
    out.flush();
  }

  private static String plain(double number) {
    return new BigDecimal(number).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }
}
