package dev.spn.cli;

import dev.spn.api.service.Options;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that limits the time. */
final class TimeLimitFlag {
  @Option(
      names = "--max-time",
      paramLabel = "SECONDS",
      order = 32,
      description = "Stop after this time (default: 60 for a simulation, else never).")
  @Nullable Double seconds;

  Options.Builder addTo(Options.Builder options) {
    return seconds == null
        ? options
        : options.maxTime(Duration.ofNanos((long) Math.ceil(seconds * 1e9)));
  }
}
