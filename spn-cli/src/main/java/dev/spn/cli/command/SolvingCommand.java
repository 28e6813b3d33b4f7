package dev.spn.cli.command;

import dev.spn.api.service.Options;
import dev.spn.cli.option.SimulationFlags;
import dev.spn.cli.option.SolverFlags;
import dev.spn.cli.output.Console;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that gives each measure to the best solver, which may be the simulator. */
abstract class SolvingCommand extends MeasuringCommand {
  @Mixin final SolverFlags solver = new SolverFlags();
  @Mixin final SimulationFlags simulation = new SimulationFlags();

  @Option(names = "--certify", order = 12, description = "Give proved bounds, or else no answer.")
  boolean certify;

  @Override
  Options.Builder options(Console console) {
    return simulation.addTo(solver.addTo(super.options(console))).certify(certify);
  }
}
