package dev.spn.cli.option;

import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** The option that asks for a picture of the results. */
public final class PlotFlag {
  private final Flag<Path> file;

  /** Adds the flags to a command. */
  public PlotFlag(Grammar grammar) {
    file =
        grammar.option(
            16, "--plot FILE.svg", Path.class, "Draw the results too, for a paper or a slide.");
  }

  /**
   * Fails now, rather than after long work, if the plot cannot be written.
   *
   * @param requireWritable checks a flag's file
   */
  public void check(BiConsumer<String, Path> requireWritable) {
    if (file.isPresent()) {
      if (!file.get().toString().toLowerCase(Locale.ROOT).endsWith(".svg")) {
        throw new ModelException(
            Location.NONE,
            "--plot writes SVG, but the file is " + file.get(),
            "end its name with .svg");
      }
      requireWritable.accept("--plot", file.get());
    }
  }

  /** Plots to the file, if there is one, and gives the warnings of that. */
  public List<String> write(Function<Path, List<String>> plot) {
    return file.value().map(plot).orElse(List.of());
  }
}
