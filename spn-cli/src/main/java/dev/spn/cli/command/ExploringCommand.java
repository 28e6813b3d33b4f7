package dev.spn.cli.command;

import dev.spn.api.service.Options;
import dev.spn.cli.option.TimeLimitFlag;
import dev.spn.cli.output.Console;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that explores a state space, and so has limits. */
abstract class ExploringCommand extends ModelCommand {
  @Option(
      names = "--threads",
      paramLabel = "N",
      order = 30,
      description = "Use at most N threads (default: all cores). No digit depends on it.")
  @Nullable Integer threads;

  @Option(
      names = "--max-states",
      paramLabel = "N",
      order = 31,
      description = "Stop beyond N tangible markings (default: what memory holds).")
  @Nullable Double maxStates;

  @Mixin final TimeLimitFlag limit = new TimeLimitFlag();

  @Override
  Options.Builder options(Console console) {
    Options.Builder options = super.options(console);
    if (threads != null) {
      options.threads(threads);
    }
    if (maxStates != null) {
      options.maxStates(maxStates.longValue());
    }
    return limit.addTo(options);
  }
}
