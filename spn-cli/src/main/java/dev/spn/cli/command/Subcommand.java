package dev.spn.cli.command;

import dev.spn.api.result.PartialOutcome;
import dev.spn.cli.option.Flag;
import dev.spn.cli.option.Grammar;
import dev.spn.cli.output.Console;
import dev.spn.cli.output.Format;
import dev.spn.cli.output.View;
import dev.spn.core.Spn;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The base of all subcommands, with the options that they all take. */
public abstract class Subcommand {
  final Grammar grammar = new Grammar(this);

  private final Flag<Format> format =
      grammar.option(90, "--format FORMAT", Format.class, "table (the default), json or csv.");

  private final Flag<List<Path>> pluginFolders =
      grammar.list(89, "--plugins DIR", Path.class, "Load the plugins of a folder of jars too.");

  /** The warnings to show if the command fails later, as when a file cannot be written. */
  final List<String> warningsSoFar = new ArrayList<>();

  /** The failure that ends the command once the measures that do have a value are shown. */
  @Nullable RuntimeException deferredFailure;

  Subcommand() {
    grammar.toggle(91, "--debug", "Show a stack trace with an error.");
    grammar.help(92);
  }

  /** Sets the text of the help: what the command does, and the lines of its examples. */
  final void describe(String description, String... examples) {
    grammar
        .spec()
        .usageMessage()
        .description(description)
        .sortOptions(false)
        .abbreviateSynopsis(true)
        .optionListHeading("%nOptions:%n")
        .footerHeading("%nExamples:%n")
        .footer(examples);
  }

  final Format format() {
    return format.value().orElse(Format.TABLE);
  }

  /** Adds to a grammar the command that these arguments name, or else all commands. */
  public static void addTo(CommandLine line, String... arguments) {
    Map<String, Supplier<Subcommand>> commands = new LinkedHashMap<>();
    commands.put("solve", SolveCommand::new);
    commands.put("simulate", SimulateCommand::new);
    commands.put("sweep", SweepCommand::new);
    commands.put("sensitivity", SensitivityCommand::new);
    commands.put("states", StatesCommand::new);
    commands.put("check", CheckCommand::new);
    commands.put("cutsets", CutSetsCommand::new);
    commands.put("analyse", AnalyseCommand::new);
    commands.put("report", ReportCommand::new);
    commands.put("convert", ConvertCommand::new);
    commands.put("plugins", PluginsCommand::new);
    // Building a command's grammar takes milliseconds, so only the one that is named is built.
    boolean named = arguments.length > 0 && commands.containsKey(arguments[0]);
    commands.forEach(
        (name, command) -> {
          if (!named || name.equals(arguments[0])) {
            line.addSubcommand(name, command.get().grammar.spec());
          }
        });
  }

  /**
   * Runs the command and shows its outcome. If it fails, the warnings so far are shown, and the
   * failure is thrown.
   */
  public final void execute(Spn.Builder builder, Console console) {
    pluginFolders.get().forEach(builder::pluginFolder);
    Spn spn = builder.build();
    View view;
    try {
      view = run(spn, console);
    } catch (RuntimeException e) {
      // A warning may explain the failure, as one about a plugin that was left out does.
      Stream.of(
              spn.plugins().faults(),
              warningsSoFar,
              PartialOutcome.of(e).warnings(),
              unusedOptionWarnings(spn))
          .flatMap(List::stream)
          .distinct()
          .forEach(warning -> console.error("warning: " + warning));
      throw e;
    }
    console.show(view, format(), unusedOptionWarnings(spn), deferredFailure);
    if (deferredFailure != null) {
      throw deferredFailure;
    }
  }

  /** Does the command's work, and returns what is to be shown. */
  abstract View run(Spn spn, Console console);

  /** A warning for each option that was given, and that this command has no use for. */
  List<String> unusedOptionWarnings(Spn spn) {
    return List.of();
  }
}
