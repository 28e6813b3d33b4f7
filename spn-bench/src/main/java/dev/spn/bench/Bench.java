package dev.spn.bench;

import dev.spn.api.report.Chart;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.source.ModelException;
import dev.spn.bench.jmh.JmhRunner;
import dev.spn.bench.jmh.Workload;
import dev.spn.bench.table.ColouredTable;
import dev.spn.bench.table.ComponentsTable;
import dev.spn.bench.table.CoverageTable;
import dev.spn.bench.table.DependabilityTable;
import dev.spn.bench.table.ExplosionTable;
import dev.spn.bench.table.FileReadingTable;
import dev.spn.bench.table.NonMarkovianTable;
import dev.spn.bench.table.ReleaseTable;
import dev.spn.bench.table.ScaleTable;
import dev.spn.bench.table.SimulationTable;
import dev.spn.bench.table.TargetTable;
import dev.spn.core.Spn;
import dev.spn.core.file.AtomicFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The {@code bench} command. It runs in the project's folder. */
@Command(
    name = "bench",
    sortOptions = false,
    description = "Times exploration, elimination and each solver as the state space grows.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  ./bench",
      "  ./bench --over k=10,15",
      "  ./bench --model examples/kanban.spn --over n=1,2,3,4"
    })
public final class Bench implements Callable<Integer> {
  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "The model (default: manufacturing, and then fms for the elimination).")
  @Nullable Path model;

  @Option(
      names = "--over",
      paramLabel = "NAME=A,B,...",
      description = "The sizes (default for manufacturing: k=1,2,3,4,5).")
  @Nullable String over;

  @Option(
      names = "--limit",
      paramLabel = "SECONDS",
      description = "Leave out a solver that takes longer for one solution (default: 10).")
  int limit = 10;

  @Option(
      names = "--plugins",
      paramLabel = "DIR",
      description = "Time the solvers of a folder of jars too.")
  @Nullable Path plugins;

  @Option(
      names = "--solvers",
      split = ",",
      paramLabel = "NAME",
      description = "Time only these solvers (default: all that take the model).")
  List<String> solvers = new ArrayList<>();

  @Option(
      names = "--yardsticks",
      arity = "2",
      paramLabel = "MANUFACTURING KANBAN",
      hideParamSyntax = true,
      description = "Instead, print the ratios to these two programs; see docs/performance.md.")
  List<Path> yardsticks = new ArrayList<>();

  @Option(
      names = "--against",
      paramLabel = "SPN",
      description = "Instead, print the ratios to another build, given the path of its spn script.")
  @Nullable Path baseline;

  @Option(names = "--scale", description = "Instead, run the largest chains; they need 24 GiB.")
  boolean scale;

  @Option(
      names = "--dependability",
      description = "Instead, print what curves, sweeps, proofs and more levels cost.")
  boolean dependability;

  @Option(
      names = "--simulation",
      description = "Instead, time the simulator on large nets and long runs.")
  boolean simulation;

  @Option(
      names = "--coloured",
      paramLabel = "TREES",
      description =
          "Instead, time unfolding, block diagrams, and the cut sets of this folder's fault trees.")
  @Nullable Path trees;

  @Option(
      names = "--files",
      description = "Instead, time the reading of large files in each format.")
  boolean files;

  @Option(names = "--components", description = "Instead, time the flattening of many instances.")
  boolean components;

  @Option(
      names = "--beyond",
      description = "Instead, time rare-event, mrgp and fluid, and give the error of fluid.")
  boolean beyond;

  @Option(names = "--rare", description = "Make --coverage that of the rare-event solver.")
  boolean rare;

  @Option(names = "--questions", description = "Make --coverage that of statistics and until.")
  boolean questions;

  @Option(
      names = "--coverage",
      paramLabel = "SEEDS",
      description = "Instead, count how often the simulator's intervals hold the truth.")
  int seeds;

  @Option(
      names = "--precision",
      paramLabel = "X",
      description = "The precision for --coverage (default: 0.01).")
  double precision = 0.01;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write the results to this file too, once they are complete.")
  @Nullable Path output;

  @Option(
      names = "--plot",
      paramLabel = "FILE.svg",
      description = "Draw the states and the times against the size too.")
  @Nullable Path plot;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private Bench() {}

  /** Runs the benchmarks, and exits. */
  public static void main(String[] arguments) {
    System.exit(new CommandLine(new Bench()).execute(arguments));
  }

  @Override
  public Integer call() throws InterruptedException {
    TeeOutputStream tee = new TeeOutputStream(System.out);
    try {
      if (output != null) {
        AtomicFile.requireWritable(given(output));
      }
      print(new PrintWriter(tee, true, StandardCharsets.UTF_8));
      if (output != null) {
        AtomicFile.write(given(output), tee::writeTo);
      }
      return 0;
    } catch (ModelException | AnalysisException | IOException | UncheckedIOException e) {
      System.err.println(e.getMessage());
      return e instanceof AnalysisException ? 3 : 2;
    }
  }

  private void print(PrintWriter out) throws IOException, InterruptedException {
    ExplosionTable table =
        new ExplosionTable(JmhRunner::time, Duration.ofSeconds(limit), solvers, out);
    if (plugins != null) {
      System.setProperty(Workload.PLUGINS, given(plugins).toAbsolutePath().toString());
    }
    if (simulation) {
      new SimulationTable("./spn", out).print();
    } else if (baseline != null) {
      new ReleaseTable("./spn", given(baseline).toAbsolutePath().toString(), out).print();
    } else if (scale) {
      new ScaleTable("./spn", out).print();
    } else if (seeds > 0 && questions) {
      new CoverageTable(seeds, precision, false, out).printQuestions(Path.of("examples"));
    } else if (seeds > 0) {
      new CoverageTable(seeds, precision, rare, out).print(Path.of("examples"));
    } else if (beyond) {
      new NonMarkovianTable(Path.of("examples"), out).print();
    } else if (!yardsticks.isEmpty()) {
      new TargetTable("./spn", given(yardsticks.get(0)), given(yardsticks.get(1)), out).print();
    } else if (components) {
      new ComponentsTable().print(out);
    } else if (files) {
      new FileReadingTable().print(out);
    } else if (dependability) {
      new DependabilityTable(out).print();
    } else if (trees != null) {
      new ColouredTable("./spn", out).print(given(trees));
    } else {
      printExplosion(table);
    }
  }

  private void printExplosion(ExplosionTable table) {
    if (plot != null) {
      AtomicFile.requireWritable(given(plot));
    }
    List<Chart> charts = new ArrayList<>();
    if (model != null) {
      charts.addAll(
          table.print(
              given(model).toString(),
              over == null ? List.of("-") : ExplosionTable.settings(over)));
    } else {
      charts.addAll(
          table.print(
              Workload.MANUFACTURING,
              ExplosionTable.settings(over == null ? "k=1,2,3,4,5" : over)));
      if (over == null) {
        charts.addAll(table.print("examples/fms.spn", ExplosionTable.settings("n=1,2,3,4,5")));
      }
    }
    if (plot != null) {
      Spn.load().plotCharts(charts, given(plot));
    }
  }

  /** The launcher changes to the project's folder, and says which one the user was in. */
  private static Path given(Path path) {
    return Path.of(System.getProperty("spn.from", "")).resolve(path);
  }
}
