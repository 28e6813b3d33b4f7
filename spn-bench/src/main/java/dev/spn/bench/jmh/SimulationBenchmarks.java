package dev.spn.bench.jmh;

import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A simulation of a fixed size, from the model to its intervals, in a warm JVM. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 1, time = 1)
@Measurement(iterations = 1, time = 1)
@State(Scope.Benchmark)
public class SimulationBenchmarks {
  private static final int RUNS = 16;

  /**
   * The model: {@code kanban}, {@code manufacturing}, {@code fms}, a ring such as {@code 100
   * exp(1)}, or a block diagram such as {@code 50 pairs}.
   */
  @Param({"kanban", "manufacturing", "fms", "100 exp(1)", "10000 exp(1)"})
  public String work = "";

  /** The most threads. */
  @Param({"1", "2"})
  public int threads;

  private final Spn spn = Spn.load();
  private @Nullable Model model;
  private double until;

  /**
   * Reads the model, and chooses a length of several seconds, beside which compiling the net is
   * small.
   */
  @Setup
  public void read() {
    switch (work) {
      case "kanban" -> use(example().with("n", 5), 3e6);
      case "manufacturing" -> use(example().with("k", 5).only("output"), 6e5);
      case "fms" -> use(example().with("n", 5), 8e5);
      default -> {
        int size = Integer.parseInt(work.substring(0, work.indexOf(' ')));
        use(
            work.endsWith("pairs")
                ? spn.parse(UnfoldingBenchmarks.parallelPairs(size))
                : ring(size, work.substring(work.indexOf(' '))),
            (work.endsWith("pairs") ? 2e5 : 1e6) / size);
      }
    }
  }

  /** Simulates all replications. */
  @Benchmark
  public Results simulate() {
    return spn.simulate(
        Objects.requireNonNull(model),
        Options.builder().threads(threads).replications(RUNS).until(until).build());
  }

  /** Millions of firings a second. */
  public static double speed(String work, int threads) {
    SimulationBenchmarks once = new SimulationBenchmarks();
    once.work = work;
    once.threads = threads;
    once.read();
    double firings = (double) once.simulate().firings().orElseThrow();
    return firings
        / 1e3
        / JmhRunner.score(
            SimulationBenchmarks.class,
            "simulate",
            Map.of("work", work, "threads", Integer.toString(threads)));
  }

  private void use(Model chosen, double length) {
    model = chosen;
    until = length;
  }

  private Model example() {
    return spn.read(Path.of("examples", work + ".spn"));
  }

  /** Stations in a circle, with two jobs at each. */
  private Model ring(int size, String delay) {
    StringBuilder text = new StringBuilder("measure output = throughput(t0)\n");
    for (int i = 0; i < size; i++) {
      text.append(
          String.format(
              Locale.ROOT,
              "place P%d = 2 transition t%d: P%d -> P%d @ %s%n",
              i,
              i,
              i,
              (i + 1) % size,
              delay));
    }
    return spn.parse(text.toString());
  }
}
