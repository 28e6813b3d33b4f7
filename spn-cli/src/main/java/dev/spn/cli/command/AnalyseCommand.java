package dev.spn.cli.command;

import dev.spn.api.plugin.Analysis;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.Plugin;
import dev.spn.api.service.Options;
import dev.spn.cli.output.Console;
import dev.spn.cli.output.FindingsView;
import dev.spn.cli.output.View;
import dev.spn.core.Spn;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Run an analysis that a plugin adds.",
    footer = "  spn analyse net.spn siphons --plugins my-plugins")
final class AnalyseCommand extends ExploringCommand {
  @Parameters(index = "1", paramLabel = "ANALYSIS", description = "Its name; see spn plugins.")
  String analysis = "";

  @Override
  boolean mayUse(Plugin plugin) {
    return plugin instanceof Analysis
        ? plugin.name().equals(analysis)
        : !(plugin instanceof Exporter);
  }

  @Override
  View run(Spn spn, Console console) {
    Options options = options(console).build();
    return new FindingsView(spn.study(read(spn, options), options).analyse(analysis));
  }
}
