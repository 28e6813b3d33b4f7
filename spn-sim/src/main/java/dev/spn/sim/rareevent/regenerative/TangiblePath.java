package dev.spn.sim.rareevent.regenerative;

import dev.spn.api.net.Expression;
import dev.spn.sim.path.Checkpoint;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.Arrays;

/** Steps a plain path from one tangible marking to the next. */
public final class TangiblePath {
  public static final DoubleDoubleTime NEVER = DoubleDoubleTime.of(Double.POSITIVE_INFINITY);

  public final SamplePath path;
  public final RareEvent.Probe probe;

  /** The time that the last step took, and the counted firings in it. */
  public double elapsed;

  public int counted;

  private final RareEvent target;
  private final DoubleDoubleTime before = new DoubleDoubleTime();

  public TangiblePath(RareEvent target, SamplePath path, Expression importance) {
    this.target = target;
    this.path = path;
    probe = target.new Probe(importance);
  }

  /** Starts at time 0 in a marking, with fresh clocks. */
  public void begin(long replication, int[] marking) {
    restart(path, target.lab.options.seed(), replication, marking);
    settle(NEVER);
  }

  /** Puts a path into a marking at time 0, and fires nothing yet. */
  public static void restart(SamplePath path, long seed, long replication, int[] marking) {
    path.restart(seed, replication);
    for (int place = 0; place < marking.length; place++) {
      if (marking[place] != path.marking()[place]) {
        path.set(place, marking[place]);
      }
    }
  }

  public void resume(Checkpoint checkpoint) {
    path.restore(checkpoint);
    settle(NEVER);
  }

  /** Says whether anything fired by the horizon. */
  public boolean step(DoubleDoubleTime horizon) {
    before.set(path.now());
    counted = 0;
    int next = SamplePath.IDLE;
    while (next == SamplePath.IDLE) {
      next = path.next(horizon);
    }
    elapsed = path.now().since(before);
    if (next >= 0) {
      fire(next);
      settle(horizon);
    }
    return next >= 0;
  }

  private void settle(DoubleDoubleTime horizon) {
    while (!path.examine()) {
      fire(path.next(horizon));
    }
    probe.read(path.marking());
  }

  private void fire(int transition) {
    path.fire(transition);
    counted += target.counted.get(transition) ? 1 : 0;
  }

  /** Whether the process starts afresh here, in this marking. */
  public boolean isAt(int[] home) {
    return Arrays.equals(path.marking(), home) && path.isRegenerationPoint();
  }
}
