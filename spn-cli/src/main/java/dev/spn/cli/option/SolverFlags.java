package dev.spn.cli.option;

import dev.spn.api.service.Options;

/** The options that choose a solver and its accuracy. */
public final class SolverFlags {
  private final Flag<String> solver;
  private final Flag<Double> tolerance;

  /** Adds the flags to a command. */
  public SolverFlags(Grammar grammar) {
    solver = grammar.option(10, "--solver NAME", String.class, "Use this solver (default: auto).");
    tolerance =
        grammar.option(
            11,
            "--tolerance X",
            Double.class,
            "The relative error allowed in each measure (default: 1e-9).");
  }

  /** Sets the options that were given. */
  public Options.Builder addTo(Options.Builder options) {
    tolerance.value().ifPresent(options::tolerance);
    return options.solver(solver.value().orElse("auto"));
  }

  /** Whether a tolerance was given. */
  public boolean setsTolerance() {
    return tolerance.isPresent();
  }
}
