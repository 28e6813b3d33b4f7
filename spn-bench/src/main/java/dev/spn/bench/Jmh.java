package dev.spn.bench;

import java.util.regex.Pattern;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs one benchmark of {@link Phases} in a JVM of its own. */
final class Jmh {
  /** Times a phase. */
  @FunctionalInterface
  interface Timer {
    double milliseconds(String phase, Workload workload, String solver);
  }

  private Jmh() {}

  static double milliseconds(String phase, Workload workload, String solver) {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Pattern.quote(Phases.class.getName() + "." + phase) + "$")
            .param("file", workload.file)
            .param("setting", workload.setting)
            .param("solver", solver)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    try {
      return new Runner(options.build()).runSingle().getPrimaryResult().getScore();
    } catch (RunnerException e) {
      throw new IllegalStateException("JMH could not time " + phase + " on " + workload.file, e);
    }
  }
}
