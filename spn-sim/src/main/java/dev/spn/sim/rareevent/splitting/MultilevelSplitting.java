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
 * Multilevel splitting by RESTART (Villén-Altamirano and Villén-Altamirano, ITC 13, 1991). A path
 * that rises through a threshold is retried from there, and the retrials end when they fall below
 * it. Whatever happens at a level is weighted by 1 over the product of the factors up to it.
 */
public final class MultilevelSplitting implements CycleSampler {
  private final PilotRun survey;
  private final RareEvent target;
  private final TangiblePath walker;
  private final double[] thresholds;
  private final double[] factors;
  private final double[] weights;
  private final int[] initial;
  private final RandomStream rounding;
  private long replication;
  private int stretches;
  private double mostEarned;

  public MultilevelSplitting(PilotRun survey, SplittingLevels ladder, SamplePath path) {
    this.survey = survey;
    target = survey.target;
    walker = new TangiblePath(target, path, ladder.importance);
    thresholds = ladder.thresholds();
    factors = ladder.factors();
    weights = new double[factors.length];
    Arrays.setAll(weights, level -> level == 0 ? 1 : weights[level - 1] / factors[level]);
    initial = target.lab.net.initialMarking();
    rounding = target.lab.algorithm.newStream();
  }

  @Override
  public void start(long number) {
    replication = number;
    stretches = 0;
    rounding.restart(target.lab.options.seed(), number, -1);
  }

  private void begin(int[] marking) {
    walker.begin(2 * replication + stretches++, marking);
  }

  /** Where the net never starts afresh, a window of a run that has warmed up stands for a cycle. */
  @Override
  public void cycle(CycleSums into) {
    if (survey.regenerates) {
      begin(survey.home);
      run(0, 0, TangiblePath.NEVER, into);
      return;
    }
    begin(initial);
    double warmUp = warmUp(survey);
    walker.path.advance(DoubleDoubleTime.of(warmUp), Long.MAX_VALUE);
    walker.probe.read(walker.path.marking());
    run(0, 0, DoubleDoubleTime.of(4 * warmUp), into);
  }

  public static double warmUp(PilotRun survey) {
    return survey.target.lab.options.warmup().stream()
        .filter(time -> time > 0)
        .findFirst()
        .orElse(survey.duration / 100);
  }

  @Override
  public void leadIn(CycleSums into) {
    begin(initial);
    if (!walker.isAt(survey.home)) {
      fromStart(TangiblePath.NEVER, into);
    }
  }

  @Override
  public void mission(CycleSums into) {
    begin(initial);
    fromStart(DoubleDoubleTime.of(into.horizon()), into);
  }

  private void fromStart(DoubleDoubleTime horizon, CycleSums into) {
    if (target.stops && walker.probe.deviation() != 0) {
      into.addHits(1, 0);
    } else {
      run(0, 0, horizon, into);
    }
  }

  /**
   * Plays the path from where it is. It was born at one level, and has been split up to another.
   */
  private void run(int birth, int splitUpTo, DoubleDoubleTime horizon, CycleSums into) {
    boolean isEndless = horizon.value() == Double.POSITIVE_INFINITY;
    int level = splitUpTo;
    for (int step = 0; ; step++) {
      while (walker.probe.function() < thresholds[level]) {
        level--;
      }
      if (level < birth || (isEndless && step > 0 && walker.isAt(survey.home))) {
        return;
      }
      while (level + 1 < thresholds.length && walker.probe.function() >= thresholds[level + 1]) {
        retry(++level, horizon, into);
      }
      double deviation = walker.probe.deviation();
      boolean fired = walker.step(horizon);
      into.time += weights[level] * walker.elapsed;
      into.age += weights[level] * walker.elapsed * walker.path.now().value();
      into.reward += weights[level] * (deviation * walker.elapsed + walker.counted);
      mostEarned = Math.max(mostEarned, Math.abs(deviation) * walker.elapsed);
      if (isEndless && (!fired || step > MOST_STEPS)) {
        throw target.noReturn(walker.path.marking(), survey.home);
      }
      boolean hits = deviation == 0 && walker.probe.deviation() != 0;
      if (hits) {
        into.addHits(weights[level], walker.path.now().value());
      }
      if (!fired || (hits && target.stops)) {
        return;
      }
    }
  }

  /** A factor that is not whole is rounded at random, which keeps its mean. */
  private void retry(int level, DoubleDoubleTime horizon, CycleSums into) {
    long retrials = (long) (factors[level] + rounding.nextDouble()) - 1;
    if (retrials > 0) {
      Checkpoint entrance = walker.path.save();
      for (long i = 0; i < retrials; i++) {
        run(level, level, horizon, into);
        walker.resume(entrance);
      }
    }
  }

  @Override
  public double mostEarned() {
    return mostEarned;
  }

  @Override
  public void report(BitSet enabled, BitSet fired) {
    for (int t = 0; t < target.lab.net.transitions().size(); t++) {
      enabled.set(t, enabled.get(t) || walker.path.wasEnabled(t));
      fired.set(t, fired.get(t) || walker.path.count(t) > 0);
    }
  }
}
