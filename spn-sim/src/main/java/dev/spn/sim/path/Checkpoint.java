package dev.spn.sim.path;

import dev.spn.sim.time.DoubleDoubleTime;
import java.util.ArrayList;
import java.util.List;

/**
 * A saved state of a path, for splitting: a tangible marking, its time and its clocks. Nothing in
 * the net may read the time.
 */
public final class Checkpoint {
  final DoubleDoubleTime time = new DoubleDoubleTime();
  final int[] marking;
  final List<SavedClocks> clocks = new ArrayList<>();

  /** One transition's running clocks, the oldest first, and the memory of its interrupted ones. */
  static final class SavedClocks {
    final int transition;
    final double speed;
    final double[] saved;
    final double[] drawn;
    final DoubleDoubleTime[] deadlines;

    SavedClocks(int transition, double speed, double[] saved, int count) {
      this.transition = transition;
      this.speed = speed;
      this.saved = saved;
      drawn = new double[count];
      deadlines = new DoubleDoubleTime[count];
    }
  }

  /** A marking at a time, with every delay yet to be drawn. */
  public Checkpoint(int[] marking, double time) {
    this.time.set(time, 0);
    this.marking = marking.clone();
  }

  Checkpoint(PathState state) {
    time.set(state.now);
    marking = state.marking.clone();
  }
}
