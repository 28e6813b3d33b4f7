package dev.spn.bench.jmh;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs one benchmark in a JVM of its own. */
public final class JmhRunner {
  /** Times a phase. */
  @FunctionalInterface
  public interface Timer {
    Timing time(String phase, Workload workload, String solver);
  }

  /**
   * A mean time.
   *
   * @param spread the half-width of JMH's 99.9% confidence interval, in milliseconds too
   */
  public record Timing(double milliseconds, double spread) {
    @Override
    public String toString() {
      return String.format(
          Locale.ROOT, "%,.2f +/-%.0f%%", milliseconds, Math.ceil(100 * spread / milliseconds));
    }
  }

  private JmhRunner() {}

  /** Times the method of {@link PhaseBenchmarks} that is named {@code phase}. */
  public static Timing time(String phase, Workload workload, String solver) {
    Result<?> result =
        run(
            PhaseBenchmarks.class,
            phase,
            Map.of("file", workload.file, "setting", workload.setting, "solver", solver));
    return new Timing(result.getScore(), result.getScoreError());
  }

  /** JMH's score for one benchmark method, in that benchmark's unit. */
  public static double score(Class<?> benchmarks, String name, Map<String, String> parameters) {
    return run(benchmarks, name, parameters).getScore();
  }

  private static Result<?> run(Class<?> benchmarks, String name, Map<String, String> parameters) {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Pattern.quote(benchmarks.getName() + "." + name) + "$")
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    parameters.forEach(options::param);
    Optional.ofNullable(System.getProperty(Workload.PLUGINS))
        .ifPresent(folder -> options.jvmArgsAppend("-D" + Workload.PLUGINS + "=" + folder));
    try {
      return new Runner(options.build()).runSingle().getPrimaryResult();
    } catch (RunnerException e) {
      throw new IllegalStateException("JMH could not time " + name + " with " + parameters, e);
    }
  }
}
