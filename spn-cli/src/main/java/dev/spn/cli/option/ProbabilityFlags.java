package dev.spn.cli.option;

import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.cli.output.Console;
import dev.spn.cli.output.ProbabilityTable;
import dev.spn.core.file.AtomicFile;
import java.nio.file.Path;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that ask for the probability of each marking. */
public final class ProbabilityFlags {
  @Option(
      names = "--probabilities",
      paramLabel = "FILE",
      order = 13,
      description = "Write each marking's probability and mean residence time, as CSV.")
  @Nullable Path file;

  @Option(
      names = "--time",
      paramLabel = "T",
      order = 14,
      description = "The time of those probabilities (default: the long run).")
  @Nullable Double time;

  /** Sets the options that were given. */
  public Options.Builder addTo(Options.Builder options) {
    if (time != null && file == null) {
      throw new ModelException(
          Location.NONE,
          "--time is the time of --probabilities, which is not given",
          "a measure takes its own time, as in -m 'at(#P, " + Names.number(time) + ")'");
    }
    return time == null ? options.probabilities(file != null) : options.probabilitiesAt(time);
  }

  /**
   * Fails now, rather than after long work, if the table cannot be written.
   *
   * @param requireWritable checks a flag's file
   */
  public void check(BiConsumer<String, Path> requireWritable) {
    if (file != null) {
      requireWritable.accept("--probabilities", file);
    }
  }

  /** Writes the table, if it was asked for. */
  public void write(Results results, Console console) {
    if (file != null) {
      AtomicFile.write(
          file, out -> ProbabilityTable.write(results.probabilities().orElseThrow(), out, console));
    }
  }
}
