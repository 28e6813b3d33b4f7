package dev.spn.sim.steadystate;

import dev.spn.api.service.Options;
import dev.spn.sim.estimator.BlockExecutor;
import dev.spn.sim.estimator.Estimator;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.path.SamplePathFactory;
import dev.spn.sim.statistics.ConfidenceIntervals;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Chooses the number of runs of a first round, and the position and length of their windows. */
final class RunPlanner {
  /** Four times as many runs, each a quarter as long, would load two threads only 2% better. */
  private static final int RUNS = 64;

  private static final int RUNS_OF_FIXED_LENGTH = 16;
  private static final int BATCHES = 16;
  private static final int MIN_BATCHES = 4;
  private static final int PILOT_RUNS = 8;

  /** The speed of a slow machine. Plans assume it, so that they do not depend on the real one. */
  private static final double EVENTS_PER_SECOND = 2.5e6;

  /** A time of change that depends on the marking may recede whenever the runs have passed it. */
  private static final int MAX_REVISIONS = 4;

  private final SimulationContext context;
  private final Options options;
  private final SamplePathFactory pathFactory;
  private int revisions;

  RunPlanner(SimulationContext context, SamplePathFactory pathFactory) {
    this.context = context;
    this.pathFactory = pathFactory;
    options = context.options;
  }

  /** The plan for a net that does not depend on the time. Its length is yet to be chosen. */
  RunPlan initialPlan() {
    long runs =
        options.replications().orElse(options.until().isPresent() ? RUNS_OF_FIXED_LENGTH : RUNS);
    return new RunPlan(runs, 1, runs < 4 ? 4 * BATCHES : BATCHES, 0, 0, options);
  }

  /** The plan with a window length from pilot runs, unless the user gave the window's end. */
  RunPlan withLength(RunPlan initialPlan) {
    return options.until().isPresent()
        ? initialPlan
        : initialPlan.withMinLength(pilotLength(initialPlan));
  }

  /**
   * A new plan, if this one's windows do not lie past the last affordable change of a formula, or
   * do not hold whole periods. Where the new plan is costly, it has fewer runs and fewer batches.
   */
  Optional<RunPlan> revise(RunPlan plan, RunStatistics round, TimeDependence time) {
    if (round.runs == 0 || options.until().isPresent() || revisions == MAX_REVISIONS) {
      return Optional.empty();
    }
    long minimum = minRuns();
    double affordableTime =
        EVENTS_PER_SECOND * context.timeLimit.seconds() * round.timePerEvent() / (double) minimum;
    double last = options.warmup().isPresent() ? 0 : time.lastChange(affordableTime / 1.5);
    double period = time.period((affordableTime - last) / (MIN_BATCHES + 2));
    if (last <= plan.lastChange() && period <= plan.period()) {
      return Optional.empty();
    }
    last = last <= plan.lastChange() ? plan.lastChange() : revisions > 0 ? 2 * last : last;
    period = Math.max(period, plan.period());
    revisions++;
    long runs = plan.runs();
    int batches = plan.batches();
    if ((double) runs * runDuration(last, period, batches) / round.timePerEvent()
        > Estimator.EVENT_BUDGET) {
      batches = period > 0 && minimum >= 4 ? MIN_BATCHES : batches;
      runs =
          options
              .replications()
              .orElse(
                  runDuration(last, period, batches) < affordableTime / 4 ? 2 * minimum : minimum);
    }
    return Optional.of(withLength(new RunPlan(runs, 1, batches, last, period, options)));
  }

  /**
   * The time limit, in seconds, under which {@link #revise} would pass every change and cover whole
   * periods.
   */
  double secondsToFollow(RunStatistics round, TimeDependence time) {
    double last = options.warmup().isPresent() ? 0 : time.lastChange(Double.POSITIVE_INFINITY);
    double runDuration = runDuration(last, time.period(Double.POSITIVE_INFINITY), MIN_BATCHES);
    double events = (double) minRuns() * runDuration / round.timePerEvent();
    // The margin is for the error of the time per event, and for the rounds before the last.
    return Math.max(1.5 * events / EVENTS_PER_SECOND, 2 * context.timeLimit.seconds());
  }

  private long minRuns() {
    return options.replications().orElse(ConfidenceIntervals.FEW_RUNS);
  }

  /** About the shortest simulated time of a run, with its warm-up. */
  private static double runDuration(double lastChange, double period, int batches) {
    return 1.5 * lastChange + (batches + 2) * period;
  }

  /**
   * A first window length: the shortest time in which a pilot run makes a set number of events.
   * After a late change that number is higher, so that most of the work does not go into warm-ups.
   */
  private double pilotLength(RunPlan chosen) {
    long minimum = 1024 + 32L * context.net.transitions().size();
    DoubleDoubleTime never = DoubleDoubleTime.of(Double.POSITIVE_INFINITY);
    List<Double> durations = new ArrayList<>();
    List<Double> deaths = new ArrayList<>();
    BlockExecutor.Block<Runnable> block =
        (path, from, to) -> {
          path.restart(options.seed(), from);
          chosen.skipInitialPhase(path);
          long wanted = Math.max(minimum, chosen.lastChange() > 0 ? path.events() / 2 : 0);
          DoubleDoubleTime start = new DoubleDoubleTime();
          start.set(path.now());
          int end = SamplePath.IDLE;
          while (end == SamplePath.IDLE && path.now().since(start) == 0) {
            end = path.advance(never, wanted);
          }
          List<Double> list = end == SamplePath.DEAD ? deaths : durations;
          double time = end == SamplePath.DEAD ? 8 * path.now().value() : path.now().since(start);
          return () -> list.add(time);
        };
    int pilots = chosen.lastChange() > 0 ? PILOT_RUNS / 4 : PILOT_RUNS;
    context.executor.run(pathFactory, 0, pilots, Double.POSITIVE_INFINITY, block, Runnable::run);
    double latestDeath = deaths.stream().mapToDouble(Double::doubleValue).max().orElse(0);
    return durations.stream()
        .mapToDouble(Double::doubleValue)
        .min()
        .orElse(latestDeath > 0 ? latestDeath : 1);
  }
}
