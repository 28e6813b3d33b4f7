package dev.spn.cli.command;

import dev.spn.api.service.Options;
import dev.spn.cli.option.SolverFlags;
import dev.spn.cli.output.Console;
import dev.spn.cli.output.SensitivityView;
import dev.spn.cli.output.View;
import dev.spn.core.Spn;

/** The command {@code spn sensitivity}. */
final class SensitivityCommand extends MeasuringCommand {
  private final SolverFlags solver = new SolverFlags(grammar);

  SensitivityCommand() {
    describe(
        "Rank the parameters by how much each measure changes with them.",
        "  spn sensitivity examples/retrial.spn -m A -m MTTF",
        "  spn sensitivity examples/manufacturing.spn -p k=3 --format csv");
  }

  @Override
  View run(Spn spn, Console console) {
    Options options = solver.addTo(options(console)).build();
    return new SensitivityView(
        spn.study(readWithMeasures(spn, options), options).sensitivities(), options.tolerance());
  }
}
