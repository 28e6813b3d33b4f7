package dev.spn.sim.rareevent.regenerative;

import dev.spn.api.net.Expression;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.reachability.MarkingKey;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A short run of plain simulation, which finds a regeneration state and tells whether a query's
 * event is rare.
 */
public final class PilotRun {
  /**
   * Pilots number their replications downwards from here, so that they share no random numbers with
   * the estimates.
   */
  public static final long FIRST_REPLICATION = -1;

  /** The length of the run, in tangible markings. */
  public static final int STEPS = 100_000;

  /** With fewer hits than this in the run, the event is rare. */
  private static final int MIN_HITS = 200;

  private static final int MIN_RETURNS = 100;

  /**
   * Of the markings in which all clocks keep restarting, the one where the net spends most time. If
   * there is none, it is just a typical marking, and {@link #regenerates} is false.
   */
  public final int[] regenerationState;

  /** Whether the process regenerates in that marking, often enough and until the end of the run. */
  public final boolean regenerates;

  public final RareEvent event;
  public final boolean isRare;

  /** The simulated time of the run. */
  public final double duration;

  /** The mean time between regenerations; infinite if there are none. */
  public final double meanCycleTime;

  private final Map<MarkingKey, Visits> visits = new LinkedHashMap<>();
  private int hits;
  private double now;

  /**
   * The statistics of one marking. A return is a regeneration that follows one on the same path.
   */
  private static final class Visits {
    double time;
    double regenerativeTime;
    int returns;
    double returnTimes;
    int lastStep = -1;
    double lastTime;
  }

  /** Makes the run on a path, which it restarts whenever it ends. */
  public PilotRun(SimulationContext context, EstimationProblem problem, SamplePath path) {
    RareEvent provisional = new RareEvent(context, problem, problem.observesFailures() ? 1 : 0);
    TangiblePath tangiblePath = new TangiblePath(provisional, path, new Expression.Constant(0));
    run(tangiblePath, provisional, TangiblePath.NEVER, true);
    duration = now;
    Optional<Map.Entry<MarkingKey, Visits>> recurrent =
        visits.entrySet().stream()
            .filter(
                entry ->
                    entry.getValue().returns >= MIN_RETURNS
                        && entry.getValue().lastStep > 0.8 * STEPS
                        && entry.getValue().returnTimes > 0)
            .max(Comparator.comparingDouble(entry -> entry.getValue().regenerativeTime));
    regenerates = recurrent.isPresent();
    meanCycleTime =
        recurrent
            .map(entry -> entry.getValue().returnTimes / entry.getValue().returns)
            .orElse(Double.POSITIVE_INFINITY);
    tangiblePath.begin(FIRST_REPLICATION, context.net.initialMarking());
    regenerationState =
        recurrent
            .or(
                () ->
                    visits.entrySet().stream()
                        .filter(entry -> !provisional.endsPath)
                        .max(Comparator.comparingDouble(entry -> entry.getValue().time)))
            .map(entry -> entry.getKey().tokens())
            .orElse(path.marking().clone());
    visits.clear();
    tangiblePath.evaluator.read(regenerationState);
    double deviation = tangiblePath.evaluator.deviation();
    event = new RareEvent(context, problem, provisional.usualReward + deviation);
    OptionalDouble earliest =
        problem.query().times().stream().mapToDouble(time -> time).filter(time -> time > 0).min();
    if (earliest.isPresent()) {
      run(tangiblePath, provisional, DoubleDoubleTime.of(earliest.getAsDouble()), false);
    }
    isRare = hits < MIN_HITS;
  }

  private void run(
      TangiblePath tangiblePath,
      RareEvent provisional,
      DoubleDoubleTime horizon,
      boolean recordsVisits) {
    int[] initial = provisional.context.net.initialMarking();
    int maxMarkings = 10_000_000 / (initial.length + 10);
    hits = 0;
    int start = 0;
    boolean isOver = true;
    for (int step = 0; step < STEPS; step++) {
      if (isOver) {
        tangiblePath.begin(FIRST_REPLICATION - step, initial);
        start = step;
      }
      double before = tangiblePath.evaluator.deviation();
      if (provisional.endsPath && before != 0) {
        hits++;
        isOver = true;
        continue;
      }
      Visits entry =
          !recordsVisits
              ? null
              : visits.size() < maxMarkings
                  ? visits.computeIfAbsent(
                      new MarkingKey(tangiblePath.path.marking().clone()), key -> new Visits())
                  : visits.get(new MarkingKey(tangiblePath.path.marking()));
      boolean isRegenerationPoint = tangiblePath.path.isRegenerationPoint();
      isOver = !tangiblePath.step(horizon);
      if (entry != null) {
        recordSojourn(entry, isRegenerationPoint, step, start, tangiblePath.elapsed);
      }
      now += tangiblePath.elapsed;
      hits +=
          provisional.endsPath
              ? 0
              : tangiblePath.counted + (tangiblePath.evaluator.deviation() != before ? 1 : 0);
    }
  }

  private void recordSojourn(
      Visits entry, boolean isRegenerationPoint, int step, int start, double elapsed) {
    entry.time += elapsed;
    if (isRegenerationPoint) {
      entry.regenerativeTime += elapsed;
      if (entry.lastStep >= start) {
        entry.returns++;
        entry.returnTimes += now - entry.lastTime;
      }
      entry.lastStep = step;
      entry.lastTime = now;
    }
  }
}
