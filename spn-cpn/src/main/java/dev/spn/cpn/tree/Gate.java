package dev.spn.cpn.tree;

import java.util.List;

/** A node of a fault tree. One that stands in several gates is one object. */
public final class Gate {
  /** An {@code and} needs all its inputs, an {@code or} one, and a constant has none. */
  public enum Kind {
    EVENT,
    AT_LEAST,
    NOT,
    XOR
  }

  /** Empty for a formula inside another. */
  public final String name;

  public final Kind kind;

  /** The number of an event, or how many inputs must be true. */
  public final int number;

  public final List<Gate> inputs;

  /** A node. */
  public Gate(String name, Kind kind, int number, List<Gate> inputs) {
    this.name = name;
    this.kind = kind;
    this.number = number;
    this.inputs = List.copyOf(inputs);
  }

  /** True if so many of its inputs are. */
  public static Gate atLeast(int least, List<Gate> inputs) {
    return new Gate("", Kind.AT_LEAST, least, inputs);
  }

  /** The negation. */
  public Gate not() {
    return new Gate("", Kind.NOT, 0, List.of(this));
  }

  /** The same under a name. */
  public Gate named(String newName) {
    return kind == Kind.EVENT || !name.isEmpty()
        ? new Gate(newName, Kind.AT_LEAST, 1, List.of(this))
        : new Gate(newName, kind, number, inputs);
  }
}
