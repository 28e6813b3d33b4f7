package dev.spn.cli;

import dev.spn.api.service.Options;
import dev.spn.cli.output.Console;
import picocli.CommandLine.Option;

/** A command whose answers can be proved. */
abstract class SolvingAction extends MeasuringAction {
  @Option(names = "--certify", order = 12, description = "Give proved bounds, or else no answer.")
  boolean certify;

  @Override
  Options.Builder options(Console console) {
    return super.options(console).certify(certify);
  }
}
