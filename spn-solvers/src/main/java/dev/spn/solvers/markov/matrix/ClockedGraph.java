package dev.spn.solvers.markov.matrix;

import dev.spn.api.result.AnalysisException;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;

/**
 * States in each of which at most one general delay runs, called its clock, and the edges between
 * them, by rows. An edge from a state to itself counts if it starts the clock anew.
 */
public final class ClockedGraph {
  /** As a clock: no general delay runs in the state. As a law: none ever starts there. */
  public static final int NONE = -1;

  /** What an edge does to the clock. */
  public enum Kind {
    /** An exponential firing after which the clock runs on. Its value is a rate. */
    KEEPS,
    /** An exponential firing after which any clock starts anew. Its value is a rate. */
    RESTARTS,
    /** The end of the clock, after which any clock starts anew. Its value is a probability. */
    EXPIRES
  }

  private final int[] clocks;
  private final int[] laws;
  private final int[] begins;
  private int[] targets = new int[16];
  private double[] values = new double[16];
  private Kind[] kinds = new Kind[16];
  private int states;
  private int edges;

  /** So many states are then to be added, each after its edges. */
  public ClockedGraph(int size) {
    clocks = new int[size];
    laws = new int[size];
    begins = new int[size + 1];
  }

  /** Adds an edge out of the next state, unless its value is 0. */
  public void addEdge(int target, double value, Kind kind) {
    if (edges == targets.length) {
      Memory.require(
          edges < 1 << 30 ? 32.0 * edges : Double.POSITIVE_INFINITY,
          "listing the edges",
          AnalysisException.Reason.TOO_LARGE);
      targets = Arrays.copyOf(targets, 2 * edges);
      values = Arrays.copyOf(values, 2 * edges);
      kinds = Arrays.copyOf(kinds, 2 * edges);
    }
    targets[edges] = target;
    values[edges] = value;
    kinds[edges] = kind;
    edges += value > 0 ? 1 : 0;
  }

  /** Adds the next state, with the number of its clock. */
  public void addState(int clock) {
    laws[states] = NONE;
    clocks[states++] = clock;
    begins[states] = edges;
  }

  /** Gives the number of the law of a clock that starts in a state. */
  public void setLaw(int state, int law) {
    laws[state] = law;
  }

  /** The number of states. */
  public int size() {
    return clocks.length;
  }

  /** The transition whose clock runs in a state. */
  public int clock(int state) {
    return clocks[state];
  }

  /** The law of a clock that starts in a state. */
  public int law(int state) {
    return laws[state];
  }

  /** A state's first edge, which is one past the last of the state before. */
  public int begin(int state) {
    return begins[state];
  }

  /** Where an edge leads. */
  public int target(int edge) {
    return targets[edge];
  }

  /** An edge's rate or probability. */
  public double value(int edge) {
    return values[edge];
  }

  /** What an edge does to the clock. */
  public Kind kind(int edge) {
    return kinds[edge];
  }

  /** An edge's rate, if the clock ends at this one. */
  public double rate(int edge, double clockRate) {
    return kind(edge) == Kind.EXPIRES
        ? Math.max(Double.MIN_NORMAL, values[edge] * clockRate)
        : values[edge];
  }
}
