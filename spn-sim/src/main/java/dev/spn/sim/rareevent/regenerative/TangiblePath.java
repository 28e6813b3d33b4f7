package dev.spn.sim.rareevent.regenerative;

import dev.spn.api.net.Expression;
import dev.spn.sim.path.Checkpoint;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.Arrays;

/** An unbiased sample path, stepped from one tangible marking to the next. */
public final class TangiblePath {
  public static final DoubleDoubleTime NEVER = DoubleDoubleTime.of(Double.POSITIVE_INFINITY);

  public final SamplePath path;
  public final RareEvent.Evaluator evaluator;

  /** The time that the last step took. */
  public double elapsed;

  /** The counted firings in the last step. */
  public int counted;

  private final RareEvent event;
  private final DoubleDoubleTime before = new DoubleDoubleTime();

  /** Wraps a path, and evaluates the reward and an importance function after each step. */
  public TangiblePath(RareEvent event, SamplePath path, Expression importance) {
    this.event = event;
    this.path = path;
    evaluator = event.new Evaluator(importance);
  }

  /** Starts at time 0 in a marking, with new clocks, and goes on to a tangible marking. */
  public void begin(long replication, int[] marking) {
    restart(path, event.context.options.seed(), replication, marking);
    fireImmediates(NEVER);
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

  /** Goes back to a saved state, and continues with new random numbers. */
  public void resume(Checkpoint checkpoint) {
    path.restore(checkpoint);
    fireImmediates(NEVER);
  }

  /**
   * Fires the next timed transition and the immediate ones after it; false if none is due by the
   * horizon.
   */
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
      fireImmediates(horizon);
    }
    return next >= 0;
  }

  private void fireImmediates(DoubleDoubleTime horizon) {
    while (!path.examine()) {
      fire(path.next(horizon));
    }
    evaluator.read(path.marking());
  }

  private void fire(int transition) {
    path.fire(transition);
    counted += event.counted.get(transition) ? 1 : 0;
  }

  /** Whether the path is in this marking, with no clock that remembers the past. */
  public boolean regeneratesAt(int[] regenerationState) {
    return Arrays.equals(path.marking(), regenerationState) && path.isRegenerationPoint();
  }
}
