package dev.spn.cli.command;

import dev.spn.api.service.Options;
import dev.spn.cli.output.CheckView;
import dev.spn.cli.output.Console;
import dev.spn.cli.output.View;
import dev.spn.core.Spn;

/** The command {@code spn check}. */
final class CheckCommand extends ExploringCommand {
  CheckCommand() {
    describe(
        "Explain the net: bounds, deadlocks, liveness and invariants.",
        "  spn check examples/manufacturing.spn",
        "  spn check net.pnml --max-states 2e7 --format json",
        "",
        "Without --max-states, it visits up to 5,000,000 markings, and then turns to the"
            + " structure.");
  }

  @Override
  View run(Spn spn, Console console) {
    Options options = options(console).build();
    return new CheckView(spn.study(read(spn, options), options).analyse("check"));
  }
}
