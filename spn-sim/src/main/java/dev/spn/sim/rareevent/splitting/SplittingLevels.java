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
 * The levels of the importance function at which paths are split, and the splitting factors. A
 * pilot adds the levels one by one, and sets each factor for balanced growth: about as many paths
 * cross each level as crossed the one before.
 */
public final class SplittingLevels {
  /** The crossings of each threshold that the pilot aims at, and the fewest that it accepts. */
  private static final int CROSSINGS = 400;

  private static final int MIN_CROSSINGS = 10;
  private static final long MAX_EVENTS_PER_LEVEL = 10_000_000;
  private static final int MAX_LEVELS = 1000;

  /** A threshold is set so that it is reached by about this share of the paths that rise at all. */
  private static final double CROSSING_SHARE = 0.4;

  final Expression importance;

  /** A path is at level i from threshold i upwards. Level 0 has no threshold, and the factor 1. */
  private final List<Double> thresholds = new ArrayList<>(List.of(Double.NEGATIVE_INFINITY));

  private final List<Double> factors = new ArrayList<>(List.of(1.0));

  /**
   * About the probability that one cycle or mission hits; 0 if the pilot found no way to the event.
   */
  public double hitProbability = 1;

  private final PilotRun pilotRun;
  private final TangiblePath tangiblePath;
  private final DoubleDoubleTime horizon;
  private List<Checkpoint> entranceStates = List.of();
  private long trials;

  /**
   * Runs the pilot. It derives the importance function and the levels, unless the user chose them.
   */
  public SplittingLevels(
      PilotRun pilotRun, Optional<Expression> chosen, List<Double> levels, SamplePath path) {
    this.pilotRun = pilotRun;
    RareEvent event = pilotRun.event;
    importance = chosen.orElseGet(() -> defaultImportance(pilotRun));
    tangiblePath = new TangiblePath(event, path, importance);
    // Cycles end by themselves. Otherwise a trial lasts for the mission, or for a warm-up.
    horizon =
        DoubleDoubleTime.of(
            event.query.times().stream()
                .mapToDouble(time -> time)
                .max()
                .orElse(
                    pilotRun.regenerates
                        ? Double.POSITIVE_INFINITY
                        : MultilevelSplitting.warmUp(pilotRun)));
    tangiblePath.evaluator.read(pilotRun.regenerationState);
    double importanceValue = tangiblePath.evaluator.function();
    while (hitProbability > 0 && importanceValue < Double.POSITIVE_INFINITY) {
      double above = importanceValue;
      importanceValue =
          levels.isEmpty()
              ? nextThreshold(above)
              : levels.stream()
                  .filter(level -> level > above)
                  .findFirst()
                  .orElse(Double.POSITIVE_INFINITY);
      addLevel(importanceValue);
    }
  }

  /** How much nearer the event is than in the regeneration state. */
  private static Expression defaultImportance(PilotRun pilotRun) {
    RareEvent event = pilotRun.event;
    Expression distance = new DistanceToEvent(Operator.MIN).toEvent(event);
    RareEvent.Evaluator evaluator = event.new Evaluator(distance);
    evaluator.read(pilotRun.regenerationState);
    return new Expression.Operation(
        Operator.SUBTRACT, List.of(new Expression.Constant(evaluator.function()), distance));
  }

  double[] thresholds() {
    return thresholds.stream().mapToDouble(value -> value).toArray();
  }

  double[] factors() {
    return factors.stream().mapToDouble(value -> value).toArray();
  }

  /** The threshold after the given one; infinite if the event itself comes next. */
  private double nextThreshold(double above) {
    List<Double> peaks = new ArrayList<>();
    long end = tangiblePath.path.events() + MAX_EVENTS_PER_LEVEL;
    while (peaks.size() < CROSSINGS / 10 && tangiblePath.path.events() < end) {
      double peak = trial(Double.NaN, List.of());
      if (peak > above) {
        peaks.add(peak);
      }
    }
    peaks.sort(Comparator.reverseOrder());
    return peaks.isEmpty() || thresholds.size() == MAX_LEVELS
        ? Double.POSITIVE_INFINITY
        : peaks.get((int) (CROSSING_SHARE * peaks.size()));
  }

  /**
   * Estimates how often a path at the top level crosses a threshold, and makes that the top level.
   */
  private void addLevel(double threshold) {
    List<Checkpoint> crossings = new ArrayList<>();
    long before = trials;
    long end = tangiblePath.path.events() + MAX_EVENTS_PER_LEVEL;
    while (crossings.size() < CROSSINGS && tangiblePath.path.events() < end) {
      trial(threshold, crossings);
    }
    double crossingsPerTrial = (double) crossings.size() / (double) (trials - before);
    hitProbability *= crossings.size() < MIN_CROSSINGS ? 0 : Math.min(1, crossingsPerTrial);
    if (thresholds.size() > 1) {
      factors.add(Math.max(1, 1 / crossingsPerTrial));
    }
    if (threshold < Double.POSITIVE_INFINITY) {
      thresholds.add(threshold);
    }
    entranceStates = crossings;
  }

  /**
   * Simulates from an entrance state of the top level until the path falls below it, and returns
   * the highest importance on the way.
   */
  private double trial(double threshold, List<Checkpoint> crossings) {
    if (entranceStates.isEmpty()) {
      tangiblePath.begin(PilotRun.FIRST_REPLICATION - trials++, pilotRun.regenerationState);
    } else {
      tangiblePath.resume(entranceStates.get((int) (trials++ % entranceStates.size())));
    }
    double floor = thresholds.get(thresholds.size() - 1);
    double peak = Double.NEGATIVE_INFINITY;
    boolean wasBelow = true;
    tangiblePath.counted = 0;
    for (int step = 0; step < CycleSampler.MAX_STEPS; step++) {
      double importanceValue =
          tangiblePath.evaluator.deviation() != 0 || tangiblePath.counted > 0
              ? Double.POSITIVE_INFINITY
              : tangiblePath.evaluator.function();
      peak = Math.max(peak, importanceValue);
      if (importanceValue >= threshold && wasBelow) {
        crossings.add(tangiblePath.path.save());
      }
      wasBelow = !(importanceValue >= threshold);
      if (importanceValue < floor
          || importanceValue == Double.POSITIVE_INFINITY
          || (step > 0
              && pilotRun.regenerates
              && tangiblePath.regeneratesAt(pilotRun.regenerationState))
          || !tangiblePath.step(horizon)) {
        return peak;
      }
    }
    throw pilotRun.event.noReturnError(tangiblePath.path.marking(), pilotRun.regenerationState);
  }
}
