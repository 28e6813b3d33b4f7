package dev.spn.bench;

import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs one benchmark in a JVM of its own. */
final class Jmh {
  /** Times a phase. */
  @FunctionalInterface
  interface Timer {
    double milliseconds(String phase, Workload workload, String solver);
  }

  private Jmh() {}

  static double milliseconds(String phase, Workload workload, String solver) {
    return score(
        Phases.class,
        phase,
        Map.of("file", workload.file, "setting", workload.setting, "solver", solver));
  }

  static double score(Class<?> benchmarks, String name, Map<String, String> parameters) {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Pattern.quote(benchmarks.getName() + "." + name) + "$")
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    parameters.forEach(options::param);
    Optional.ofNullable(System.getProperty(Workload.PLUGINS))
        .ifPresent(folder -> options.jvmArgsAppend("-D" + Workload.PLUGINS + "=" + folder));
    try {
      return new Runner(options.build()).runSingle().getPrimaryResult().getScore();
    } catch (RunnerException e) {
      throw new IllegalStateException("JMH could not time " + name + " with " + parameters, e);
    }
  }
}
