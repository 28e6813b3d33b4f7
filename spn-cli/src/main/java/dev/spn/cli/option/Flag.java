package dev.spn.cli.option;

import java.util.Optional;
import picocli.CommandLine.Model.ArgSpec;

/** An option or a positional parameter of a command. It has its value once the line is parsed. */
public final class Flag<T> {
  private final ArgSpec spec;

  Flag(ArgSpec spec) {
    this.spec = spec;
  }

  /** The value, if there is one. */
  public Optional<T> value() {
    return Optional.ofNullable(spec.<T>getValue());
  }

  /**
   * The value of a flag that has one: a switch, a list, a map, a positional parameter, or one that
   * {@link #isPresent}.
   */
  public T get() {
    return value().orElseThrow();
  }

  /** Whether there is a value. */
  public boolean isPresent() {
    return value().isPresent();
  }
}
