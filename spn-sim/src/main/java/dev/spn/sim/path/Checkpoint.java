package dev.spn.sim.path;

import dev.spn.sim.time.DoubleDoubleTime;
import java.util.ArrayList;
import java.util.List;

/** A tangible marking of a path with its time and its clocks. The net must read no time. */
public final class Checkpoint {
  final DoubleDoubleTime time = new DoubleDoubleTime();
  final int[] marking;
  final List<SavedClocks> clocks = new ArrayList<>();

  /** One transition's clocks, the oldest first, and what its interrupted ones remember. */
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

  /** A marking at a time, in which every delay is yet to be drawn. */
  public Checkpoint(int[] marking, double time) {
    this.time.set(time, 0);
    this.marking = marking.clone();
  }

  Checkpoint(PathState state) {
    time.set(state.now);
    marking = state.marking.clone();
  }
}
