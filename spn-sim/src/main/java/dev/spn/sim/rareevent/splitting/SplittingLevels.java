package dev.spn.sim.rareevent.splitting;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import dev.spn.sim.path.Checkpoint;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.rareevent.regenerative.CycleSampler;
import dev.spn.sim.rareevent.regenerative.DistanceToEvent;
import dev.spn.sim.rareevent.regenerative.PilotRun;
import dev.spn.sim.rareevent.regenerative.RareEvent;
import dev.spn.sim.rareevent.regenerative.TangiblePath;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The thresholds of the importance at which paths are split, and into how many. A pilot climbs them
 * one by one, and sets each factor so that about as many paths cross one threshold as the last.
 */
public final class SplittingLevels {
  /** The crossings that the pilot wants of each threshold, and the fewest that it can do with. */
  private static final int CROSSINGS = 400;

  private static final int FEWEST_CROSSINGS = 10;
  private static final long EVENTS_A_RUNG = 10_000_000;
  private static final int MOST_RUNGS = 1000;

  /** A threshold is set where about this share of the paths that rise at all get to. */
  private static final double PASSING = 0.4;

  final Expression importance;

  /** A path is at level i from threshold i on. Level 0 has none, and the factor 1. */
  private final List<Double> thresholds = new ArrayList<>(List.of(Double.NEGATIVE_INFINITY));

  private final List<Double> factors = new ArrayList<>(List.of(1.0));

  /** About the chance that one stretch hits; 0 if the pilot found no way. */
  public double hitWeight = 1;

  private final PilotRun survey;
  private final TangiblePath walker;
  private final DoubleDoubleTime horizon;
  private List<Checkpoint> entrances = List.of();
  private long trials;

  /** The importance and its levels are derived, unless the user chose them. */
  public SplittingLevels(
      PilotRun survey, Optional<Expression> chosen, List<Double> levels, SamplePath path) {
    this.survey = survey;
    RareEvent target = survey.target;
    importance = chosen.orElseGet(() -> progress(survey));
    walker = new TangiblePath(target, path, importance);
    // Cycles end by themselves. Otherwise the stretch is the mission, or a part of the long run.
    horizon =
        DoubleDoubleTime.of(
            target.query.times().stream()
                .mapToDouble(time -> time)
                .max()
                .orElse(
                    survey.regenerates
                        ? Double.POSITIVE_INFINITY
                        : MultilevelSplitting.warmUp(survey)));
    walker.probe.read(survey.home);
    double height = walker.probe.function();
    while (hitWeight > 0 && height < Double.POSITIVE_INFINITY) {
      double above = height;
      height =
          levels.isEmpty()
              ? nextThreshold(above)
              : levels.stream()
                  .filter(level -> level > above)
                  .findFirst()
                  .orElse(Double.POSITIVE_INFINITY);
      climb(height);
    }
  }

  /** How much nearer the event is than at home. */
  private static Expression progress(PilotRun survey) {
    RareEvent target = survey.target;
    Expression distance = new DistanceToEvent(Operator.MIN).toEvent(target);
    RareEvent.Probe probe = target.new Probe(distance);
    probe.read(survey.home);
    return new Expression.Operation(
        Operator.SUBTRACT, List.of(new Expression.Constant(probe.function()), distance));
  }

  double[] thresholds() {
    return thresholds.stream().mapToDouble(value -> value).toArray();
  }

  double[] factors() {
    return factors.stream().mapToDouble(value -> value).toArray();
  }

  /** Infinite if the event itself comes next. */
  private double nextThreshold(double above) {
    List<Double> peaks = new ArrayList<>();
    long end = walker.path.events() + EVENTS_A_RUNG;
    while (peaks.size() < CROSSINGS / 10 && walker.path.events() < end) {
      double peak = trial(Double.NaN, List.of());
      if (peak > above) {
        peaks.add(peak);
      }
    }
    peaks.sort(Comparator.reverseOrder());
    return peaks.isEmpty() || thresholds.size() == MOST_RUNGS
        ? Double.POSITIVE_INFINITY
        : peaks.get((int) (PASSING * peaks.size()));
  }

  /** Finds how often a path at the top level crosses the next threshold, and goes up to that. */
  private void climb(double threshold) {
    List<Checkpoint> crossings = new ArrayList<>();
    long before = trials;
    long end = walker.path.events() + EVENTS_A_RUNG;
    while (crossings.size() < CROSSINGS && walker.path.events() < end) {
      trial(threshold, crossings);
    }
    double yield = (double) crossings.size() / (double) (trials - before);
    hitWeight *= crossings.size() < FEWEST_CROSSINGS ? 0 : Math.min(1, yield);
    if (thresholds.size() > 1) {
      factors.add(Math.max(1, 1 / yield));
    }
    if (threshold < Double.POSITIVE_INFINITY) {
      thresholds.add(threshold);
    }
    entrances = crossings;
  }

  /** Plays from an entrance of the top level until it falls out. Gives its greatest height. */
  private double trial(double threshold, List<Checkpoint> crossings) {
    if (entrances.isEmpty()) {
      walker.begin(PilotRun.PILOT - trials++, survey.home);
    } else {
      walker.resume(entrances.get((int) (trials++ % entrances.size())));
    }
    double floor = thresholds.get(thresholds.size() - 1);
    double peak = Double.NEGATIVE_INFINITY;
    boolean wasBelow = true;
    walker.counted = 0;
    for (int step = 0; step < CycleSampler.MOST_STEPS; step++) {
      double height =
          walker.probe.deviation() != 0 || walker.counted > 0
              ? Double.POSITIVE_INFINITY
              : walker.probe.function();
      peak = Math.max(peak, height);
      if (height >= threshold && wasBelow) {
        crossings.add(walker.path.save());
      }
      wasBelow = !(height >= threshold);
      if (height < floor
          || height == Double.POSITIVE_INFINITY
          || (step > 0 && survey.regenerates && walker.isAt(survey.home))
          || !walker.step(horizon)) {
        return peak;
      }
    }
    throw survey.target.noReturn(walker.path.marking(), survey.home);
  }
}
