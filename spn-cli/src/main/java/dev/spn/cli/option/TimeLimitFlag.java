package dev.spn.cli.option;

import dev.spn.api.service.Options;
import java.time.Duration;

/** The option that limits the time. */
public final class TimeLimitFlag {
  private final Flag<Double> seconds;

  /** Adds the flags to a command. */
  public TimeLimitFlag(Grammar grammar) {
    seconds =
        grammar.option(
            32,
            "--max-time SECONDS",
            Double.class,
            "Stop after this time (default: 60 for a simulation, else never).");
  }

  /** Sets the options that were given. */
  public Options.Builder addTo(Options.Builder options) {
    seconds
        .value()
        .ifPresent(limit -> options.maxTime(Duration.ofNanos((long) Math.ceil(limit * 1e9))));
    return options;
  }
}
