package dev.spn.solvers.markov.matrix;

import dev.spn.api.statespace.Generator;

/** Where the entries of consecutive columns lie, and their sources. Subclasses hold the rates. */
abstract class SparseColumns implements Generator.Columns {
  final int firstState;

  /** Where each column starts, and last where they end. */
  final int[] starts;

  final int[] sources;

  SparseColumns(int firstState, int[] starts, int[] sources) {
    this.firstState = firstState;
    this.starts = starts;
    this.sources = sources;
  }

  @Override
  public final int endState() {
    return firstState + starts.length - 1;
  }

  @Override
  public final int begin(int state) {
    return starts[state - firstState];
  }

  @Override
  public final int end(int state) {
    return starts[state - firstState + 1];
  }

  @Override
  public final int source(int entry) {
    return sources[entry];
  }
}
