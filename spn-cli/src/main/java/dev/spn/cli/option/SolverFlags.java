package dev.spn.cli.option;

import dev.spn.api.service.Options;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose a solver and its accuracy. */
public final class SolverFlags {
  @Option(
      names = "--solver",
      paramLabel = "NAME",
      order = 10,
      description = "Use this solver (default: auto).")
  String solver = "auto";

  @Option(
      names = "--tolerance",
      paramLabel = "X",
      order = 11,
      description = "The relative error allowed in each measure (default: 1e-9).")
  public @Nullable Double tolerance;

  /** Sets the options that were given. */
  public Options.Builder addTo(Options.Builder options) {
    Optional.ofNullable(tolerance).ifPresent(options::tolerance);
    return options.solver(solver);
  }
}
