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

/** What a short plain run shows of a query: where the net dwells, and whether the event is rare. */
public final class PilotRun {
  /**
   * The replications of pilots count down from here, so that they share nothing with the others.
   */
  public static final long PILOT = -1;

  /** The length of the run. */
  public static final int STEPS = 100_000;

  /** With fewer events than this, plain simulation would be slow. */
  private static final int FEW_EVENTS = 200;

  private static final int FEWEST_RETURNS = 100;

  /** The marking in which the net spends most time after starting afresh, or else most time. */
  public final int[] home;

  /** Whether the net keeps starting afresh there. */
  public final boolean regenerates;

  public final RareEvent target;
  public final boolean isRare;

  /** The time that the run took, and the mean time between its returns home. */
  public final double duration;

  public final double cycleTime;

  private final Map<MarkingKey, Stay> stays = new LinkedHashMap<>();
  private int events;
  private double now;

  private static final class Stay {
    double time;
    double freshTime;
    int returns;
    double returnTimes;
    int lastStep = -1;
    double lastTime;
  }

  public PilotRun(SimulationContext lab, EstimationProblem problem, SamplePath path) {
    RareEvent first = new RareEvent(lab, problem, problem.observesFailures() ? 1 : 0);
    TangiblePath walker = new TangiblePath(first, path, new Expression.Constant(0));
    run(walker, first, TangiblePath.NEVER, true);
    duration = now;
    Optional<Map.Entry<MarkingKey, Stay>> recurrent =
        stays.entrySet().stream()
            .filter(
                entry ->
                    entry.getValue().returns >= FEWEST_RETURNS
                        && entry.getValue().lastStep > 0.8 * STEPS
                        && entry.getValue().returnTimes > 0)
            .max(Comparator.comparingDouble(entry -> entry.getValue().freshTime));
    regenerates = recurrent.isPresent();
    cycleTime =
        recurrent
            .map(entry -> entry.getValue().returnTimes / entry.getValue().returns)
            .orElse(Double.POSITIVE_INFINITY);
    walker.begin(PILOT, lab.net.initialMarking());
    home =
        recurrent
            .or(
                () ->
                    stays.entrySet().stream()
                        .filter(entry -> !first.stops)
                        .max(Comparator.comparingDouble(entry -> entry.getValue().time)))
            .map(entry -> entry.getKey().tokens())
            .orElse(path.marking().clone());
    stays.clear();
    walker.probe.read(home);
    double deviation = walker.probe.deviation();
    target = new RareEvent(lab, problem, first.usual + deviation);
    OptionalDouble earliest =
        problem.query().times().stream().mapToDouble(time -> time).filter(time -> time > 0).min();
    if (earliest.isPresent()) {
      run(walker, first, DoubleDoubleTime.of(earliest.getAsDouble()), false);
    }
    isRare = events < FEW_EVENTS;
  }

  private void run(
      TangiblePath walker, RareEvent first, DoubleDoubleTime horizon, boolean keepsStays) {
    int[] initial = first.lab.net.initialMarking();
    int mostMarkings = 10_000_000 / (initial.length + 10);
    events = 0;
    int start = 0;
    boolean isOver = true;
    for (int step = 0; step < STEPS; step++) {
      if (isOver) {
        walker.begin(PILOT - step, initial);
        start = step;
      }
      double before = walker.probe.deviation();
      if (first.stops && before != 0) {
        events++;
        isOver = true;
        continue;
      }
      Stay stay =
          !keepsStays
              ? null
              : stays.size() < mostMarkings
                  ? stays.computeIfAbsent(
                      new MarkingKey(walker.path.marking().clone()), key -> new Stay())
                  : stays.get(new MarkingKey(walker.path.marking()));
      boolean isFresh = walker.path.isRegenerationPoint();
      isOver = !walker.step(horizon);
      if (stay != null) {
        note(stay, isFresh, step, start, walker.elapsed);
      }
      now += walker.elapsed;
      events += first.stops ? 0 : walker.counted + (walker.probe.deviation() != before ? 1 : 0);
    }
  }

  private void note(Stay stay, boolean isFresh, int step, int start, double elapsed) {
    stay.time += elapsed;
    if (isFresh) {
      stay.freshTime += elapsed;
      if (stay.lastStep >= start) {
        stay.returns++;
        stay.returnTimes += now - stay.lastTime;
      }
      stay.lastStep = step;
      stay.lastTime = now;
    }
  }
}
