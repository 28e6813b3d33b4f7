package dev.spn.bench.jmh;

import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.statespace.Ctmc;
import dev.spn.core.Study;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The phases of a solution, each timed alone in a warm JVM. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 4, time = 400, timeUnit = TimeUnit.MILLISECONDS)
public class PhaseBenchmarks {
  /** A study whose chain is built, anew for each call so that no solver finds its work cached. */
  @State(Scope.Benchmark)
  public static class Explored {
    /** The solver's name. */
    @Param("auto")
    public String solver = "";

    private @Nullable Study study;

    /** Builds the chain. */
    @Setup(Level.Invocation)
    public void explore(Workload workload) {
      study = workload.study(Options.builder().solver(solver).build());
      study.ctmc();
    }
  }

  /**
   * From the model to its generator. With immediate transitions, this includes their elimination.
   */
  @Benchmark
  public Ctmc explore(Workload workload) {
    return workload.study(Options.defaults()).ctmc();
  }

  /** From the generator to the measures. */
  @Benchmark
  public Results solve(Explored explored) {
    return Objects.requireNonNull(explored.study).solve();
  }

  /** From the model to the measures, by the solver that {@code auto} picks. */
  @Benchmark
  @Warmup(iterations = 6, time = 1)
  public Results exploreAndSolve(Workload workload) {
    return workload.study(Options.defaults()).solve();
  }
}
