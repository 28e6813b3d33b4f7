package dev.spn.cli.command;

import dev.spn.cli.output.Console;
import dev.spn.cli.output.PluginsView;
import dev.spn.cli.output.View;
import dev.spn.core.Spn;
import picocli.CommandLine.Command;

@Command(
    description = "List the solvers, distributions, policies and formats that are loaded.",
    footer = {"  spn plugins", "  spn plugins --format json"})
final class PluginsCommand extends Subcommand {
  @Override
  View run(Spn spn, Console console) {
    return new PluginsView(spn.plugins());
  }
}
