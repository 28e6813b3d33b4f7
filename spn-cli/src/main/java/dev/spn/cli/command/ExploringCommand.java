package dev.spn.cli.command;

import dev.spn.api.service.Options;
import dev.spn.cli.option.Flag;
import dev.spn.cli.option.TimeLimitFlag;
import dev.spn.cli.output.Console;

/** A command that explores a state space, and so has limits. */
abstract class ExploringCommand extends ModelCommand {
  private final Flag<Integer> threads =
      grammar.option(
          30,
          "--threads N",
          Integer.class,
          "Use at most N threads (default: all cores). No digit depends on it.");

  private final Flag<Double> maxStates =
      grammar.option(
          31,
          "--max-states N",
          Double.class,
          "Stop beyond N tangible markings (default: what memory holds).");

  private final TimeLimitFlag limit = new TimeLimitFlag(grammar);

  @Override
  Options.Builder options(Console console) {
    Options.Builder options = super.options(console);
    threads.value().ifPresent(options::threads);
    maxStates.value().ifPresent(count -> options.maxStates(count.longValue()));
    return limit.addTo(options);
  }
}
