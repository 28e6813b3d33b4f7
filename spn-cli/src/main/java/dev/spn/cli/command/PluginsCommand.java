package dev.spn.cli.command;

import dev.spn.cli.output.Console;
import dev.spn.cli.output.PluginsView;
import dev.spn.cli.output.View;
import dev.spn.core.Spn;

/** The command {@code spn plugins}. */
final class PluginsCommand extends Subcommand {
  PluginsCommand() {
    describe(
        "List the solvers, distributions, policies and formats that are loaded.",
        "  spn plugins",
        "  spn plugins --format json");
  }

  @Override
  View run(Spn spn, Console console) {
    return new PluginsView(spn.plugins());
  }
}
