package dev.spn.api.service;

import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The user's choices for a run. It is immutable; start from {@link #defaults} or {@link #builder}.
 */
public final class Options {
  private final Builder values;

  private Options(Builder values) {
    this.values = values;
  }

  /** Every option at its default. */
  public static Options defaults() {
    return builder().build();
  }

  /** A builder that starts from the defaults. */
  public static Builder builder() {
    return new Builder();
  }

  /** A builder that starts from these options. */
  public Builder toBuilder() {
    return values.copy();
  }

  /** The solver to use, unless the best is to be chosen for each measure. */
  public Optional<String> solver() {
    return Optional.ofNullable(values.solver);
  }

  /** The relative error that each measure may have. */
  public double tolerance() {
    return values.tolerance;
  }

  /** Whether all bounds must be proved. */
  public boolean certify() {
    return values.certify;
  }

  /** The half-width that each confidence interval may have, relative to its value. */
  public double precision() {
    return values.precision;
  }

  /** The level of the confidence intervals. */
  public double confidence() {
    return values.confidence;
  }

  /** The seed of the random numbers. */
  public long seed() {
    return values.seed;
  }

  /** The number of independent runs, unless the precision decides it. */
  public OptionalLong replications() {
    return values.replications;
  }

  /** The model time at which each steady-state run ends, unless the simulation chooses it. */
  public OptionalDouble until() {
    return values.until;
  }

  /**
   * The model time that is discarded at the start of each steady-state run, unless the simulation
   * chooses it.
   */
  public OptionalDouble warmup() {
    return values.warmup;
  }

  /** The most threads to use. */
  public int threads() {
    return values.threads;
  }

  /**
   * The Spark master whose machines share sweeps and replications; empty if all runs on this
   * machine.
   */
  public Optional<String> master() {
    return Optional.ofNullable(values.master);
  }

  /** The most tangible markings to explore, if there is a limit besides the memory. */
  public OptionalLong maxStates() {
    return values.maxStates;
  }

  /** The limit on the run's wall-clock time, if there is one. */
  public Optional<Duration> maxTime() {
    return Optional.ofNullable(values.maxTime);
  }

  /** The name of the net to read, from a file that holds several. */
  public Optional<String> net() {
    return Optional.ofNullable(values.net);
  }

  /** Whether the results are to hold the probability of each state. */
  public boolean probabilities() {
    return values.probabilities;
  }

  /** The time of the state probabilities; empty for the steady state. */
  public OptionalDouble probabilitiesTime() {
    return values.probabilitiesTime;
  }

  /** The listener for the values of each replication of a simulation. */
  public Optional<SampleListener> samples() {
    return Optional.ofNullable(values.samples);
  }

  /** The listener for progress reports. */
  public Progress progress() {
    return values.progress;
  }

  /** The values that the user gave for plugins' options, by key. */
  public Map<String, String> pluginOptions() {
    return Collections.unmodifiableMap(values.pluginOptions);
  }

  /**
   * A plugin's option that is a whole number, or the default if it is not set.
   *
   * @throws ModelException if it is set to anything but a number from 0 to 2^31 - 1
   */
  public int pluginCount(String key, int defaultValue) {
    String text = values.pluginOptions.getOrDefault(key, Integer.toString(defaultValue));
    Builder.require(
        text.matches("[0-9]{1,10}") && Long.parseLong(text) <= Integer.MAX_VALUE,
        key + " must be a whole number from 0 to " + Integer.MAX_VALUE,
        text);
    return Integer.parseInt(text);
  }

  /** Sets options. A value out of range throws a {@link ModelException}. */
  public static final class Builder {
    private @Nullable String solver;
    private double tolerance = 1e-9;
    private int threads = Runtime.getRuntime().availableProcessors();
    private OptionalLong maxStates = OptionalLong.empty();
    private @Nullable Duration maxTime;
    private @Nullable String net;
    private @Nullable String master;
    private boolean probabilities;
    private OptionalDouble probabilitiesTime = OptionalDouble.empty();
    private boolean certify;
    private double precision = 0.01;
    private double confidence = 0.95;
    private long seed = 1;
    private OptionalLong replications = OptionalLong.empty();
    private OptionalDouble until = OptionalDouble.empty();
    private OptionalDouble warmup = OptionalDouble.empty();
    private Progress progress = status -> {};
    private @Nullable SampleListener samples;
    private final Map<String, String> pluginOptions = new LinkedHashMap<>();

    private Builder() {}

    /** Names the solver; the default is {@code auto}, which chooses for each measure. */
    public Builder solver(String name) {
      solver = name.equals("auto") ? null : name;
      return this;
    }

    /** Sets the relative error that each measure may have; the default is 1e-9. */
    public Builder tolerance(double relative) {
      require(
          relative > 0 && relative < 1,
          "the tolerance must be above 0 and below 1",
          Names.number(relative));
      tolerance = relative;
      return this;
    }

    /** Asks for proved bounds, or else no answer; by default, estimated ones will do. */
    public Builder certify(boolean wanted) {
      certify = wanted;
      return this;
    }

    /** Sets the relative half-width that a simulation runs to; the default is 0.01. */
    public Builder precision(double relative) {
      require(
          relative > 0 && relative < 1,
          "the precision must be above 0 and below 1",
          Names.number(relative));
      precision = relative;
      return this;
    }

    /** Sets the level of the confidence intervals; the default is 0.95. */
    public Builder confidence(double level) {
      require(
          level >= 0.5 && level < 1,
          "the confidence must be at least 0.5 and below 1, such as 0.99",
          Names.number(level));
      confidence = level;
      return this;
    }

    /** Sets the seed of the random numbers; the default is 1. */
    public Builder seed(long start) {
      seed = start;
      return this;
    }

    /** Fixes the number of independent runs; by default the precision decides it. */
    public Builder replications(long count) {
      require(count >= 1, "the number of replications must be at least 1", count);
      replications = OptionalLong.of(count);
      return this;
    }

    /**
     * Fixes the model time at which each steady-state run ends; by default the simulation chooses
     * it.
     */
    public Builder until(double time) {
      require(
          time > 0 && Double.isFinite(time),
          "until must be finite and above 0",
          Names.number(time));
      until = OptionalDouble.of(time);
      return this;
    }

    /**
     * Fixes the warm-up: the model time that is discarded at the start of each steady-state run. By
     * default the simulation chooses it.
     */
    public Builder warmup(double time) {
      require(
          time >= 0 && Double.isFinite(time),
          "the warm-up must be finite and not negative",
          Names.number(time));
      warmup = OptionalDouble.of(time);
      return this;
    }

    /** Sets the most threads; the default is one for each core. No digit depends on it. */
    public Builder threads(int count) {
      require(count >= 1 && count <= 1024, "the number of threads must be from 1 to 1024", count);
      threads = count;
      return this;
    }

    /**
     * Spreads sweeps and replications over a Spark master, such as {@code local[2]}; by default, or
     * with null, nothing is spread. It needs dev.spn:spn-spark. No digit depends on it.
     */
    public Builder master(@Nullable String url) {
      master = url;
      return this;
    }

    /** Limits the tangible markings; by default only the memory does. */
    public Builder maxStates(long count) {
      require(count >= 1, "max-states must be at least 1", count);
      maxStates = OptionalLong.of(count);
      return this;
    }

    /** Limits the time; by default a simulation has 60 s, and all else no limit. */
    public Builder maxTime(Duration limit) {
      require(
          limit.compareTo(Duration.ZERO) > 0,
          "max-time must be above 0",
          Names.number(limit.toMillis() / 1e3));
      maxTime = limit;
      return this;
    }

    /** Names the net to read from a file that holds several. */
    public Builder net(String name) {
      net = name;
      return this;
    }

    /** Asks for the long-run probability of each state; the default is not to keep them. */
    public Builder probabilities(boolean wanted) {
      probabilities = wanted;
      probabilitiesTime = OptionalDouble.empty();
      return this;
    }

    /** Asks for the probability of each state at a time. */
    public Builder probabilitiesAt(double time) {
      require(
          time >= 0 && Double.isFinite(time),
          "a time must be finite and not negative",
          Names.number(time));
      probabilities = true;
      probabilitiesTime = OptionalDouble.of(time);
      return this;
    }

    /**
     * Sets the listener for the values of each replication of a simulation; by default there is
     * none.
     */
    public Builder samples(SampleListener listener) {
      samples = listener;
      return this;
    }

    /** Sets the listener for progress reports; by default there is none. */
    public Builder progress(Progress listener) {
      progress = listener;
      return this;
    }

    /** Sets an option that a plugin declares. */
    public Builder pluginOption(String key, String value) {
      pluginOptions.put(key, value);
      return this;
    }

    /** The options as they are now. */
    public Options build() {
      require(
          warmup.orElse(0) < until.orElse(Double.POSITIVE_INFINITY),
          "the warm-up must end before until",
          Names.number(warmup.orElse(0)));
      return new Options(copy());
    }

    private Builder copy() {
      Builder copy = new Builder();
      copy.solver = solver;
      copy.tolerance = tolerance;
      copy.threads = threads;
      copy.maxStates = maxStates;
      copy.maxTime = maxTime;
      copy.net = net;
      copy.master = master;
      copy.probabilities = probabilities;
      copy.progress = progress;
      copy.samples = samples;
      copy.pluginOptions.putAll(pluginOptions);
      copy.certify = certify;
      copy.precision = precision;
      copy.confidence = confidence;
      copy.seed = seed;
      copy.replications = replications;
      copy.until = until;
      copy.warmup = warmup;
      copy.probabilitiesTime = probabilitiesTime;
      return copy;
    }

    private static void require(boolean holds, String rule, Object value) {
      if (!holds) {
        throw new ModelException(Location.NONE, rule + ", but is " + value, "");
      }
    }
  }
}
