package dev.spn.core.policy;

import dev.spn.api.plugin.FiringPolicy;
import java.util.OptionalDouble;

/** The four policies of the language. */
public abstract class StandardPolicy implements FiringPolicy {
  private final String name;
  private final String description;

  private StandardPolicy(String name, String description) {
    this.name = name;
    this.description = description;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final String description() {
    return description;
  }

  @Override
  public OptionalDouble resume(double drawn, double remaining) {
    return OptionalDouble.empty();
  }

  @Override
  public boolean changesRemainder() {
    return false;
  }

  /** Preemptive repeat different, or enabling memory. */
  public static final class RepeatDifferent extends StandardPolicy {
    public RepeatDifferent() {
      super("prd", "an interrupted delay is drawn anew (the default)");
    }
  }

  /** Preemptive resume, or age memory. */
  public static final class Resume extends StandardPolicy {
    public Resume() {
      super("prs", "an interrupted delay resumes where it stopped");
    }

    @Override
    public OptionalDouble resume(double drawn, double remaining) {
      return OptionalDouble.of(remaining);
    }
  }

  /** Preemptive repeat identical. */
  public static final class RepeatIdentical extends StandardPolicy {
    public RepeatIdentical() {
      super("pri", "an interrupted delay starts again, as long as before");
    }

    @Override
    public OptionalDouble resume(double drawn, double remaining) {
      return OptionalDouble.of(drawn);
    }

    @Override
    public boolean changesRemainder() {
      return true;
    }
  }

  /** No memory at all. */
  public static final class Resample extends StandardPolicy {
    public Resample() {
      super("resample", "the delay is drawn anew after every firing in the net");
    }

    @Override
    public boolean redrawsAfterEveryFiring() {
      return true;
    }
  }
}
