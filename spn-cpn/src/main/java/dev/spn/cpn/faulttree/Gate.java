package dev.spn.cpn.faulttree;

import java.util.List;

/**
 * A gate or a basic event of a fault tree. A node that is an input of several gates is one object.
 */
public final class Gate {
  /**
   * The kinds of node. AND, OR and the constants are all {@code AT_LEAST}: of all inputs, of one,
   * or with no inputs.
   */
  public enum Kind {
    EVENT,
    AT_LEAST,
    NOT,
    XOR
  }

  /** Its name; empty for an anonymous formula inside another gate. */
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

  /** A gate with the same value and this name. */
  public Gate named(String newName) {
    return kind == Kind.EVENT || !name.isEmpty()
        ? new Gate(newName, Kind.AT_LEAST, 1, List.of(this))
        : new Gate(newName, kind, number, inputs);
  }
}
