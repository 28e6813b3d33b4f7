package dev.spn.cli.option;

import dev.spn.api.service.Options;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that limits the time. */
public final class TimeLimitFlag {
  @Option(
      names = "--max-time",
      paramLabel = "SECONDS",
      order = 32,
      description = "Stop after this time (default: 60 for a simulation, else never).")
  @Nullable Double seconds;

  /** Sets the options that were given. */
  public Options.Builder addTo(Options.Builder options) {
    return seconds == null
        ? options
        : options.maxTime(Duration.ofNanos((long) Math.ceil(seconds * 1e9)));
  }
}
