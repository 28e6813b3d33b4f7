package dev.spn.cli.option;

import dev.spn.api.service.Options;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.List;

/** The options of a simulation, for each command that may run one. */
public final class SimulationFlags {
  private final Flag<Double> precision;
  private final Flag<Double> confidence;
  private final Flag<Long> seed;
  private final Flag<String> generator;
  private final Flag<Double> replications;
  private final Flag<Double> until;
  private final Flag<Double> warmup;
  private final Flag<String> master;

  /** Adds the flags to a command. */
  public SimulationFlags(Grammar grammar) {
    precision =
        grammar.option(
            20,
            "--precision X",
            Double.class,
            "Simulate until each interval is within this share of its value (default: 0.01).");
    confidence =
        grammar.option(
            21, "--confidence X", Double.class, "The level of the intervals (default: 0.95).");
    seed =
        grammar.option(22, "--seed N", Long.class, "Where the random numbers start (default: 1).");
    generator =
        grammar.option(
            23, "--generator NAME", String.class, "xoshiro256 (the default), mt19937 or lcg16807.");
    replications =
        grammar.option(
            24, "--replications N", Double.class, "Simulate exactly N independent runs.");
    until =
        grammar.option(25, "--until T", Double.class, "End each long run, and a trace, at time T.");
    warmup =
        grammar.option(26, "--warmup T", Double.class, "Leave out each long run up to time T.");
    master =
        grammar.option(
            27,
            "--master URL",
            String.class,
            "Spread sweeps and replications with Apache Spark, as on local[2].");
  }

  /** Warnings of the flags that changed nothing. */
  public List<String> unusedFlagWarnings(boolean simulated) {
    if (simulated) {
      return !precision.isPresent() || !replications.isPresent()
          ? List.of()
          : List.of("--precision is not sought, since --replications fixes the number of runs");
    }
    List<String> given = new ArrayList<>();
    precision.value().ifPresent(value -> given.add("--precision"));
    replications.value().ifPresent(value -> given.add("--replications"));
    generator.value().ifPresent(value -> given.add("--generator"));
    warmup.value().ifPresent(value -> given.add("--warmup"));
    until.value().ifPresent(value -> given.add("--until"));
    return given.isEmpty()
        ? List.of()
        : List.of(
            "nothing was simulated, so "
                + String.join(" and ", given)
                + " had no effect"
                + until
                    .value()
                    .map(
                        time ->
                            "; a measure takes its own time, as in -m 'at(#P, "
                                + Names.number(time)
                                + ")'")
                    .orElse(""));
  }

  /** Sets the options that were given. */
  public Options.Builder addTo(Options.Builder options) {
    // spark-submit passes its master on as a property.
    options.master(master.value().orElse(System.getProperty("spark.master")));
    precision.value().ifPresent(options::precision);
    confidence.value().ifPresent(options::confidence);
    seed.value().ifPresent(options::seed);
    generator.value().ifPresent(name -> options.pluginOption("generator", name));
    replications.value().ifPresent(count -> options.replications(count.longValue()));
    until.value().ifPresent(options::until);
    warmup.value().ifPresent(options::warmup);
    return options;
  }
}
