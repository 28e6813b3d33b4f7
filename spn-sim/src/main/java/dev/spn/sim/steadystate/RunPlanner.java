package dev.spn.sim.steadystate;

import dev.spn.api.service.Options;
import dev.spn.sim.estimator.Estimator;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.path.SamplePathFactory;
import dev.spn.sim.statistics.ConfidenceIntervals;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Chooses how many runs a first round has, where their windows lie, and how long those are. */
final class RunPlanner {
  private static final int RUNS = 64;
  private static final int RUNS_OF_A_GIVEN_LENGTH = 16;
  private static final int BATCHES = 16;
  private static final int FEWEST_BATCHES = 4;
  private static final int PILOTS = 8;

  /** A round may take what a slow machine does within the time limit. */
  private static final double EVENTS_A_SECOND = 2.5e6;

  /** A change that depends on the marking may move on each time that the runs have passed it. */
  private static final int MOST_REVISIONS = 4;

  private final SimulationContext lab;
  private final Options options;
  private final SamplePathFactory engine;
  private int revisions;

  RunPlanner(SimulationContext lab, SamplePathFactory engine) {
    this.lab = lab;
    this.engine = engine;
    options = lab.options;
  }

  /** The plan for a net that does not change with the time, whose length is yet to be chosen. */
  RunPlan outline() {
    long runs =
        options.replications().orElse(options.until().isPresent() ? RUNS_OF_A_GIVEN_LENGTH : RUNS);
    return new RunPlan(runs, 1, runs < 4 ? 4 * BATCHES : BATCHES, 0, 0, options);
  }

  /** A plan with the length of a first window, unless the user gave its end. */
  RunPlan withLength(RunPlan outline) {
    return options.until().isPresent() ? outline : outline.lasting(pilot(outline));
  }

  /**
   * A plan whose windows lie past the last change that can be reached and are of whole periods, if
   * this one's are not. Where that is costly, it has fewer runs and fewer batches.
   */
  Optional<RunPlan> revise(RunPlan plan, RunStatistics round, TimeDependence time) {
    if (round.runs == 0 || options.until().isPresent() || revisions == MOST_REVISIONS) {
      return Optional.empty();
    }
    long fewest = fewestRuns();
    double reach = EVENTS_A_SECOND * lab.seconds() * round.timePerEvent() / (double) fewest;
    double last = options.warmup().isPresent() ? 0 : time.lastChange(reach / 1.5);
    double period = time.period((reach - last) / (FEWEST_BATCHES + 2));
    if (last <= plan.lastChange() && period <= plan.period()) {
      return Optional.empty();
    }
    last = last <= plan.lastChange() ? plan.lastChange() : revisions > 0 ? 2 * last : last;
    period = Math.max(period, plan.period());
    revisions++;
    long runs = plan.runs();
    int batches = plan.batches();
    if ((double) runs * span(last, period, batches) / round.timePerEvent() > Estimator.PATIENCE) {
      batches = period > 0 && fewest >= 4 ? FEWEST_BATCHES : batches;
      runs =
          options
              .replications()
              .orElse(span(last, period, batches) < reach / 4 ? 2 * fewest : fewest);
    }
    return Optional.of(withLength(new RunPlan(runs, 1, batches, last, period, options)));
  }

  /** A time limit under which {@link #revise} passes every change and covers whole periods. */
  double secondsToFollow(RunStatistics round, TimeDependence time) {
    double last = options.warmup().isPresent() ? 0 : time.lastChange(Double.POSITIVE_INFINITY);
    double span = span(last, time.period(Double.POSITIVE_INFINITY), FEWEST_BATCHES);
    double events = (double) fewestRuns() * span / round.timePerEvent();
    // The margin is for the error of the time per event, and for the rounds before the last.
    return Math.max(1.5 * events / EVENTS_A_SECOND, 2 * lab.seconds());
  }

  private long fewestRuns() {
    return options.replications().orElse(ConfidenceIntervals.FEW_RUNS);
  }

  /** About the least time that a run lasts. */
  private static double span(double lastChange, double period, int batches) {
    return 1.5 * lastChange + (batches + 2) * period;
  }

  /**
   * The shortest time in which a few runs do the events of a first window. After a late change
   * these are more, so that most of the work does not go into warm-ups.
   */
  private double pilot(RunPlan how) {
    long fewest = 1024 + 32L * lab.net.transitions().size();
    DoubleDoubleTime never = DoubleDoubleTime.of(Double.POSITIVE_INFINITY);
    List<Double> alive = new ArrayList<>();
    List<Double> deaths = new ArrayList<>();
    SimulationContext.Block<Runnable> block =
        (path, from, to) -> {
          path.restart(options.seed(), from);
          how.leadIn(path);
          long wanted = Math.max(fewest, how.lastChange() > 0 ? path.events() / 2 : 0);
          DoubleDoubleTime start = new DoubleDoubleTime();
          start.set(path.now());
          int end = SamplePath.IDLE;
          while (end == SamplePath.IDLE && path.now().since(start) == 0) {
            end = path.advance(never, wanted);
          }
          List<Double> list = end == SamplePath.DEAD ? deaths : alive;
          double time = end == SamplePath.DEAD ? 8 * path.now().value() : path.now().since(start);
          return () -> list.add(time);
        };
    int pilots = how.lastChange() > 0 ? PILOTS / 4 : PILOTS;
    lab.play(engine, 0, pilots, Double.POSITIVE_INFINITY, block, Runnable::run);
    double latestDeath = deaths.stream().mapToDouble(Double::doubleValue).max().orElse(0);
    return alive.stream()
        .mapToDouble(Double::doubleValue)
        .min()
        .orElse(latestDeath > 0 ? latestDeath : 1);
  }
}
