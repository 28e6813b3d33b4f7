package dev.spn.solvers.statespace.explicit;

import dev.spn.solvers.runtime.Memory;
import dev.spn.solvers.statespace.marking.MarkingLayout;

/** About the bytes that a chain takes, for deciding how to hold it and for telling the user. */
public final class MemoryEstimate {
  /** For each state: its exit rate, and the vectors of an iterative solution. */
  static final double VECTORS = 56;

  /** The same, with room to refine the solution for measures of unlikely states. */
  public static final double AMPLE_VECTORS = 72;

  /** The index has from 4/3 to 8/3 slots for each marking, and is built anew to grow. */
  private static final double INDEX = 12;

  private static final double ENTRY = 6;

  private MemoryEstimate() {}

  /** To find so many markings. */
  static double toExplore(double markings, MarkingLayout layout) {
    return markings * (8.0 * layout.words + INDEX);
  }

  /** To solve their chain, if its generator is recomputed. */
  static double toSolve(double markings, MarkingLayout layout) {
    return toExplore(markings, layout) + markings * VECTORS;
  }

  /** To solve it with the generator stored. */
  public static double toStore(ExploredSpace space) {
    return toExplore(space.size(), space.packedNet.layout)
        + AMPLE_VECTORS * space.size()
        + ENTRY * (space.size() + space.counts().edges());
  }

  /** Names a heap in which so many bytes fit. */
  public static String advice(double bytes) {
    return "allow more memory, as in SPN_JAVA_OPTS=" + Memory.optionFor(bytes);
  }
}
