package dev.spn.cli.command;

import dev.spn.api.service.Options;
import dev.spn.cli.option.SolverFlags;
import dev.spn.cli.output.Console;
import dev.spn.cli.output.SensitivityView;
import dev.spn.cli.output.View;
import dev.spn.core.Spn;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = "Rank the parameters by how much each measure changes with them.",
    footer = {
      "  spn sensitivity examples/retrial.spn -m A -m MTTF",
      "  spn sensitivity examples/manufacturing.spn -p k=3 --format csv"
    })
final class SensitivityCommand extends MeasuringCommand {
  @Mixin final SolverFlags solver = new SolverFlags();

  @Override
  View run(Spn spn, Console console) {
    Options options = solver.addTo(options(console)).build();
    return new SensitivityView(
        spn.study(readWithMeasures(spn, options), options).sensitivities(), options.tolerance());
  }
}
