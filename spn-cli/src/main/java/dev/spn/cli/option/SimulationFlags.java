package dev.spn.cli.option;

import dev.spn.api.service.Options;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of a simulation, for each command that may run one. */
public final class SimulationFlags {
  @Option(
      names = "--precision",
      paramLabel = "X",
      order = 20,
      description =
          "Simulate until each interval is within this share of its value (default: 0.01).")
  @Nullable Double precision;

  @Option(
      names = "--confidence",
      paramLabel = "X",
      order = 21,
      description = "The level of the intervals (default: 0.95).")
  @Nullable Double confidence;

  @Option(
      names = "--seed",
      paramLabel = "N",
      order = 22,
      description = "Where the random numbers start (default: 1).")
  @Nullable Long seed;

  @Option(
      names = "--generator",
      paramLabel = "NAME",
      order = 23,
      description = "xoshiro256 (the default), mt19937 or lcg16807.")
  @Nullable String generator;

  @Option(
      names = "--replications",
      paramLabel = "N",
      order = 24,
      description = "Simulate exactly N independent runs.")
  @Nullable Double replications;

  @Option(
      names = "--until",
      paramLabel = "T",
      order = 25,
      description = "End each long run, and a trace, at time T.")
  @Nullable Double until;

  @Option(
      names = "--warmup",
      paramLabel = "T",
      order = 26,
      description = "Leave out each long run up to time T.")
  @Nullable Double warmup;

  // spark-submit passes its master on as a property.
  @Option(
      names = "--master",
      paramLabel = "URL",
      order = 27,
      description = "Spread sweeps and replications with Apache Spark, as on local[2].")
  @Nullable String master = System.getProperty("spark.master");

  /** Warnings of the flags that changed nothing. */
  public List<String> unusedFlagWarnings(boolean simulated) {
    if (simulated) {
      return precision == null || replications == null
          ? List.of()
          : List.of("--precision is not sought, since --replications fixes the number of runs");
    }
    List<String> given = new ArrayList<>();
    Optional.ofNullable(precision).ifPresent(value -> given.add("--precision"));
    Optional.ofNullable(replications).ifPresent(value -> given.add("--replications"));
    Optional.ofNullable(generator).ifPresent(value -> given.add("--generator"));
    Optional.ofNullable(warmup).ifPresent(value -> given.add("--warmup"));
    Optional.ofNullable(until).ifPresent(value -> given.add("--until"));
    return given.isEmpty()
        ? List.of()
        : List.of(
            "nothing was simulated, so "
                + String.join(" and ", given)
                + " had no effect"
                + (until == null
                    ? ""
                    : "; a measure takes its own time, as in -m 'at(#P, "
                        + Names.number(until)
                        + ")'"));
  }

  /** Sets the options that were given. */
  public Options.Builder addTo(Options.Builder options) {
    options.master(master);
    Optional.ofNullable(precision).ifPresent(options::precision);
    Optional.ofNullable(confidence).ifPresent(options::confidence);
    Optional.ofNullable(seed).ifPresent(options::seed);
    Optional.ofNullable(generator).ifPresent(name -> options.pluginOption("generator", name));
    Optional.ofNullable(replications).ifPresent(count -> options.replications(count.longValue()));
    Optional.ofNullable(until).ifPresent(options::until);
    Optional.ofNullable(warmup).ifPresent(options::warmup);
    return options;
  }
}
