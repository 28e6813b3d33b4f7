package dev.spn.cli.option;

import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that asks for a picture of the results. */
public final class PlotFlag {
  @Option(
      names = "--plot",
      paramLabel = "FILE.svg",
      order = 16,
      description = "Draw the results too, for a paper or a slide.")
  @Nullable Path file;

  /**
   * Fails now, rather than after long work, if the plot cannot be written.
   *
   * @param requireWritable checks a flag's file
   */
  public void check(BiConsumer<String, Path> requireWritable) {
    if (file != null) {
      if (!file.toString().toLowerCase(Locale.ROOT).endsWith(".svg")) {
        throw new ModelException(
            Location.NONE, "--plot writes SVG, but the file is " + file, "end its name with .svg");
      }
      requireWritable.accept("--plot", file);
    }
  }

  /** Plots to the file, if there is one, and gives the warnings of that. */
  public List<String> write(Function<Path, List<String>> plot) {
    return file == null ? List.of() : plot.apply(file);
  }
}
