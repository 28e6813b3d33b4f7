package dev.spn.cli.command;

import dev.spn.api.service.Options;
import dev.spn.cli.output.Console;
import dev.spn.cli.output.FindingsView;
import dev.spn.cli.output.View;
import dev.spn.core.Spn;

/** The command {@code spn states}. */
final class StatesCommand extends ExploringCommand {
  StatesCommand() {
    describe(
        "Count the reachable markings, the edges and the deadlocks.",
        "  spn states examples/kanban.spn -p n=4",
        "  spn states net.pnml --max-states 1e6 --format json");
  }

  @Override
  View run(Spn spn, Console console) {
    Options options = options(console).build();
    return FindingsView.ofGroup(spn.study(read(spn, options), options).analyse("states"), "states");
  }
}
