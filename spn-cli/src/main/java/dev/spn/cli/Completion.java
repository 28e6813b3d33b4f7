package dev.spn.cli;

import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.plugin.Solver;
import dev.spn.core.Spn;
import java.util.List;
import java.util.Map;
import picocli.AutoComplete;
import picocli.CommandLine;

/** Prints the script that completes commands and options in bash and zsh, for the archive. */
public final class Completion {
  private Completion() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) {
    Plugins plugins = Spn.load().plugins();
    Map<String, List<String>> words =
        Map.of(
            "--solver",
            plugins.names(Solver.class),
            "--to",
            plugins.names(Exporter.class),
            "--format",
            List.of("table", "json", "csv"));
    CommandLine grammar = Main.grammar();
    for (CommandLine command : grammar.getSubcommands().values()) {
      CommandLine.Model.CommandSpec spec = command.getCommandSpec();
      for (CommandLine.Model.OptionSpec option : List.copyOf(spec.options())) {
        if (words.containsKey(option.longestName())) {
          spec.remove(option);
          spec.addOption(
              option.toBuilder().completionCandidates(words.get(option.longestName())).build());
        }
      }
    }
    System.out.print(AutoComplete.bash("spn", grammar));
  }
}
