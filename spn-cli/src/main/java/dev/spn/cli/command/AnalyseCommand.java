package dev.spn.cli.command;

import dev.spn.api.plugin.Analysis;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.Plugin;
import dev.spn.api.service.Options;
import dev.spn.cli.option.Flag;
import dev.spn.cli.output.Console;
import dev.spn.cli.output.FindingsView;
import dev.spn.cli.output.View;
import dev.spn.core.Spn;

/** The command {@code spn analyse}. */
final class AnalyseCommand extends ExploringCommand {
  private final Flag<String> analysis =
      grammar.positional("ANALYSIS", String.class, "Its name; see spn plugins.");

  AnalyseCommand() {
    describe(
        "Run an analysis that a plugin adds.",
        "  spn analyse net.spn siphons --plugins my-plugins");
  }

  @Override
  boolean mayUse(Plugin plugin) {
    return plugin instanceof Analysis
        ? plugin.name().equals(analysis.get())
        : !(plugin instanceof Exporter);
  }

  @Override
  View run(Spn spn, Console console) {
    Options options = options(console).build();
    return new FindingsView(spn.study(read(spn, options), options).analyse(analysis.get()));
  }
}
