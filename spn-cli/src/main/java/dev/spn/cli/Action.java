package dev.spn.cli;

import dev.spn.cli.output.Console;
import dev.spn.cli.output.Format;
import dev.spn.cli.output.View;
import dev.spn.core.Spn;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** A command, with the options that all commands take. */
@Command(
    sortOptions = false,
    abbreviateSynopsis = true,
    optionListHeading = "%nOptions:%n",
    footerHeading = "%nExamples:%n")
abstract class Action {
  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      order = 90,
      description = "table (the default), json or csv.")
  Format format = Format.TABLE;

  @Option(
      names = "--plugins",
      paramLabel = "DIR",
      order = 89,
      description = "Load the plugins of a folder of jars too.")
  List<Path> pluginFolders = new ArrayList<>();

  @Option(names = "--debug", order = 91, description = "Show a stack trace with an error.")
  boolean debug;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      order = 92,
      description = "Show this help.")
  boolean help;

  /** What to warn of if the command fails later, as when a file cannot be written. */
  final List<String> warningsSoFar = new ArrayList<>();

  /** The failure that ends the command once the measures that do have a value are shown. */
  @Nullable RuntimeException deferredFailure;

  abstract View run(Spn spn, Console console);

  /** A warning for each option that was given, and that this command has no use for. */
  List<String> idleOptions(Spn spn) {
    return List.of();
  }
}
