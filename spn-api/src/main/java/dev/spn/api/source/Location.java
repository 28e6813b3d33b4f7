package dev.spn.api.source;

import org.jspecify.annotations.Nullable;

/**
 * A stretch of one line of a source.
 *
 * @param source null for what was built in Java
 * @param line counted from 1; 0 stands for the whole source
 * @param column counted from 1
 * @param length how many characters to underline
 * @param instance which copy of a component is meant; null outside components
 */
public record Location(
    @Nullable Source source, int line, int column, int length, @Nullable Instance instance) {
  /** The location of whatever was not read from a source. */
  public static final Location NONE = new Location(null, 0, 0, 0);

  /**
   * A copy of a component.
   *
   * @param name its dotted name
   * @param component the component's name
   * @param location where it is declared
   */
  public record Instance(String name, String component, Location location) {}

  /** A location outside any component. */
  public Location(@Nullable Source source, int line, int column, int length) {
    this(source, line, column, length, null);
  }

  /** A whole source. */
  public static Location of(Source source) {
    return new Location(source, 0, 0, 0);
  }

  /** From here to the end of {@code last}, if that is on the same line. */
  public Location through(Location last) {
    return last.line == line && last.column >= column
        ? new Location(source, line, column, last.column + last.length - column, instance)
        : this;
  }

  /** As {@code file:line:column}, or as much of that as is known. */
  @Override
  public String toString() {
    if (source == null) {
      return "";
    }
    return line == 0 ? source.name() : source.name() + ":" + line + ":" + column;
  }
}
