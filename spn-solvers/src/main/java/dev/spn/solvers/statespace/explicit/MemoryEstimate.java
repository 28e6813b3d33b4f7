package dev.spn.solvers.statespace.explicit;

import dev.spn.solvers.runtime.Memory;
import dev.spn.solvers.statespace.marking.MarkingLayout;

/** Estimates the bytes that a chain takes, to decide how to hold it and to advise the user. */
public final class MemoryEstimate {

  /** Bytes for each state: its exit rate, and the vectors of an iterative solution. */
  static final double VECTOR_BYTES = 56;

  /** As {@link #VECTOR_BYTES}, with room to refine the solution for measures of unlikely states. */
  public static final double AMPLE_VECTOR_BYTES = 72;

  /**
   * Bytes of hash index for each marking. It has from 4/3 to 8/3 slots each, and is rebuilt to
   * grow.
   */
  private static final double INDEX_BYTES = 12;

  /** Bytes for each stored rate: its source and its code. */
  private static final double ENTRY_BYTES = 6;

  private MemoryEstimate() {}

  /** The bytes needed to find this many markings. */
  static double toExplore(double markings, MarkingLayout layout) {
    return markings * (8.0 * layout.words() + INDEX_BYTES);
  }

  /** The bytes needed to solve their chain, if its generator is recomputed on the fly. */
  static double toSolve(double markings, MarkingLayout layout) {
    return toExplore(markings, layout) + markings * VECTOR_BYTES;
  }

  /** The bytes needed to solve a chain with its generator stored. */
  public static double toStore(ExploredSpace space) {
    return toExplore(space.size(), space.packedNet().layout())
        + AMPLE_VECTOR_BYTES * space.size()
        + ENTRY_BYTES * (space.size() + space.counts().edges());
  }

  /** Advice that names a heap size in which this many bytes fit. */
  public static String advice(double bytes) {
    return "allow more memory, as in SPN_JAVA_OPTS=" + Memory.optionFor(bytes);
  }
}
