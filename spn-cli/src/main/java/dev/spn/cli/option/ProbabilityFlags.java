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

/** The options that ask for the probability of each marking. */
public final class ProbabilityFlags {
  private final Flag<Path> file;
  private final Flag<Double> time;

  /** Adds the flags to a command. */
  public ProbabilityFlags(Grammar grammar) {
    file =
        grammar.option(
            13,
            "--probabilities FILE",
            Path.class,
            "Write each marking's probability and mean residence time, as CSV.");
    time =
        grammar.option(
            14,
            "--time T",
            Double.class,
            "The time of those probabilities (default: the long run).");
  }

  /** Sets the options that were given. */
  public Options.Builder addTo(Options.Builder options) {
    if (time.isPresent() && !file.isPresent()) {
      throw new ModelException(
          Location.NONE,
          "--time is the time of --probabilities, which is not given",
          "a measure takes its own time, as in -m 'at(#P, " + Names.number(time.get()) + ")'");
    }
    return time.isPresent()
        ? options.probabilitiesAt(time.get())
        : options.probabilities(file.isPresent());
  }

  /**
   * Fails now, rather than after long work, if the table cannot be written.
   *
   * @param requireWritable checks a flag's file
   */
  public void check(BiConsumer<String, Path> requireWritable) {
    if (file.isPresent()) {
      requireWritable.accept("--probabilities", file.get());
    }
  }

  /** Writes the table, if it was asked for. */
  public void write(Results results, Console console) {
    if (file.isPresent()) {
      AtomicFile.write(
          file.get(),
          out -> ProbabilityTable.write(results.probabilities().orElseThrow(), out, console));
    }
  }
}
