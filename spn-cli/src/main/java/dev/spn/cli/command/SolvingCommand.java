package dev.spn.cli.command;

import dev.spn.api.service.Options;
import dev.spn.cli.option.Flag;
import dev.spn.cli.option.SimulationFlags;
import dev.spn.cli.option.SolverFlags;
import dev.spn.cli.output.Console;

/** A command that gives each measure to the best solver, which may be the simulator. */
abstract class SolvingCommand extends MeasuringCommand {
  final SolverFlags solver = new SolverFlags(grammar);
  final SimulationFlags simulation = new SimulationFlags(grammar);

  private final Flag<Boolean> certify =
      grammar.toggle(12, "--certify", "Give proved bounds, or else no answer.");

  @Override
  Options.Builder options(Console console) {
    return simulation.addTo(solver.addTo(super.options(console))).certify(certify.get());
  }
}
