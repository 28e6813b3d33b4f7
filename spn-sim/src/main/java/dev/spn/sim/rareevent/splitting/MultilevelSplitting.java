package dev.spn.sim.rareevent.splitting;

import dev.spn.sim.path.Checkpoint;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.random.RandomStream;
import dev.spn.sim.rareevent.regenerative.CycleSampler;
import dev.spn.sim.rareevent.regenerative.CycleSums;
import dev.spn.sim.rareevent.regenerative.PilotRun;
import dev.spn.sim.rareevent.regenerative.RareEvent;
import dev.spn.sim.rareevent.regenerative.TangiblePath;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Multilevel splitting by RESTART (Villén-Altamirano and Villén-Altamirano, ITC 13, 1991). When a
 * path rises through a threshold, retrials start from that state, and each ends when it falls below
 * the threshold again. What happens at a level is weighted by 1 over the product of the splitting
 * factors up to it. With balanced levels, the work of a cycle grows only with their number.
 */
public final class MultilevelSplitting implements CycleSampler {
  private final PilotRun pilotRun;
  private final RareEvent event;
  private final TangiblePath tangiblePath;
  private final double[] thresholds;
  private final double[] factors;
  private final double[] weights;
  private final int[] initial;
  private final RandomStream rounding;
  private long replication;
  private int segments;
  private double maxSojournReward;

  /** A sampler on one thread's path. */
  public MultilevelSplitting(PilotRun pilotRun, SplittingLevels levels, SamplePath path) {
    this.pilotRun = pilotRun;
    event = pilotRun.event;
    tangiblePath = new TangiblePath(event, path, levels.importance);
    thresholds = levels.thresholds();
    factors = levels.factors();
    weights = new double[factors.length];
    Arrays.setAll(weights, level -> level == 0 ? 1 : weights[level - 1] / factors[level]);
    initial = event.context.net.initialMarking();
    rounding = event.context.generator.newStream();
  }

  @Override
  public void start(long number) {
    replication = number;
    segments = 0;
    rounding.restart(event.context.options.seed(), number, -1);
  }

  private void begin(int[] marking) {
    tangiblePath.begin(2 * replication + segments++, marking);
  }

  /** If the net does not regenerate, a window of a run after its warm-up stands for a cycle. */
  @Override
  public void cycle(CycleSums into) {
    if (pilotRun.regenerates) {
      begin(pilotRun.regenerationState);
      run(0, 0, TangiblePath.NEVER, into);
      return;
    }
    begin(initial);

    double warmUp = warmUp(pilotRun);
    tangiblePath.path.advance(DoubleDoubleTime.of(warmUp), Long.MAX_VALUE);
    tangiblePath.evaluator.read(tangiblePath.path.marking());
    run(0, 0, DoubleDoubleTime.of(4 * warmUp), into);
  }

  /** The warm-up for a net that does not regenerate: the user's, or a part of the pilot run. */
  public static double warmUp(PilotRun pilotRun) {
    return pilotRun.event.context.options.warmup().stream()
        .filter(time -> time > 0)
        .findFirst()
        .orElse(pilotRun.duration / 100);
  }

  @Override
  public void initialCycle(CycleSums into) {
    begin(initial);
    if (!tangiblePath.regeneratesAt(pilotRun.regenerationState)) {
      fromStart(TangiblePath.NEVER, into);
    }
  }

  @Override
  public void mission(CycleSums into) {
    begin(initial);
    fromStart(DoubleDoubleTime.of(into.horizon()), into);
  }

  private void fromStart(DoubleDoubleTime horizon, CycleSums into) {
    if (event.endsPath && tangiblePath.evaluator.deviation() != 0) {
      into.addHits(1, 0);
    } else {
      run(0, 0, horizon, into);
    }
  }

  /**
   * Simulates the path from its present state, with all its retrials.
   *
   * @param birthLevel the level below which it ends; 0 for the main path
   * @param splitUpTo the highest level at which it has been split already
   */
  private void run(int birthLevel, int splitUpTo, DoubleDoubleTime horizon, CycleSums into) {
    boolean endsByRegeneration = horizon.value() == Double.POSITIVE_INFINITY;
    int level = splitUpTo;
    for (int step = 0; ; step++) {
      while (tangiblePath.evaluator.function() < thresholds[level]) {
        level--;
      }
      if (level < birthLevel
          || (endsByRegeneration
              && step > 0
              && tangiblePath.regeneratesAt(pilotRun.regenerationState))) {
        return;
      }
      while (level + 1 < thresholds.length
          && tangiblePath.evaluator.function() >= thresholds[level + 1]) {
        retry(++level, horizon, into);
      }
      double deviation = tangiblePath.evaluator.deviation();
      boolean fired = tangiblePath.step(horizon);
      into.time += weights[level] * tangiblePath.elapsed;
      into.ageIntegral += weights[level] * tangiblePath.elapsed * tangiblePath.path.now().value();
      into.reward += weights[level] * (deviation * tangiblePath.elapsed + tangiblePath.counted);
      maxSojournReward = Math.max(maxSojournReward, Math.abs(deviation) * tangiblePath.elapsed);
      if (endsByRegeneration && (!fired || step > MAX_STEPS)) {
        throw event.noReturnError(tangiblePath.path.marking(), pilotRun.regenerationState);
      }
      boolean hits = deviation == 0 && tangiblePath.evaluator.deviation() != 0;
      if (hits) {
        into.addHits(weights[level], tangiblePath.path.now().value());
      }
      if (!fired || (hits && event.endsPath)) {
        return;
      }
    }
  }

  /**
   * Runs the retrials of a level. A fractional factor is rounded at random, which keeps its mean.
   */
  private void retry(int level, DoubleDoubleTime horizon, CycleSums into) {
    long retrials = (long) (factors[level] + rounding.nextDouble()) - 1;
    if (retrials > 0) {
      Checkpoint entrance = tangiblePath.path.save();
      for (long i = 0; i < retrials; i++) {
        run(level, level, horizon, into);
        tangiblePath.resume(entrance);
      }
    }
  }

  @Override
  public double maxSojournReward() {
    return maxSojournReward;
  }

  @Override
  public void report(BitSet enabled, BitSet fired) {
    for (int t = 0; t < event.context.net.transitions().size(); t++) {
      enabled.set(t, enabled.get(t) || tangiblePath.path.wasEnabled(t));
      fired.set(t, fired.get(t) || tangiblePath.path.count(t) > 0);
    }
  }
}
