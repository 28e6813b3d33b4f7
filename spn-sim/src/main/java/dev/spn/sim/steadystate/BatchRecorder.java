package dev.spn.sim.steadystate;

import dev.spn.api.net.Variable;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.firing.RewardVariable;
import dev.spn.sim.measure.SteadyStateRatio;
import dev.spn.sim.path.RewardAccumulator;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.random.GeneratorKind;
import dev.spn.sim.random.RandomStream;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Plays the runs of one block. */
final class BatchRecorder {
  /** The owner of the stream that places the windows. No transition can have it as its seed. */
  private static final long OBSERVER = Long.MIN_VALUE;

  private final long seed;
  private final RunPlan plan;
  private final List<SteadyStateRatio> problems;
  private final List<Variable> variables;
  private final SamplePath path;
  private final RandomStream random;
  private final int[] gauges;
  private final boolean flows;
  private final double[][] tops;
  private final double[][] bottoms;
  private final double[][] tokens;
  private final double[] instants;
  private final long[] countsBefore;

  BatchRecorder(
      SimulationContext lab,
      FiringTables blueprint,
      List<SteadyStateRatio> problems,
      RunPlan plan,
      SamplePath path) {
    this.plan = plan;
    this.problems = problems;
    this.path = path;
    seed = lab.options.seed();
    variables = lab.net.variables();
    random = GeneratorKind.XOSHIRO256.newStream();
    gauges =
        problems.stream()
            .mapToInt(problem -> problem.reward().isEmpty() ? -1 : blueprint.rewardIndex(problem))
            .toArray();
    flows = Stream.of(blueprint.rewards).anyMatch(RewardVariable::variesWithTime);
    tops = new double[gauges.length][plan.batches()];
    bottoms = new double[gauges.length][plan.batches()];
    tokens = new double[lab.net.places().size() + variables.size()][plan.batches()];
    instants = new double[plan.batches()];
    countsBefore = new long[gauges.length];
  }

  RunStatistics play(long from, long to, RunStatistics round) {
    for (long run = from; run < to; run++) {
      play(run, round);
    }
    round.runs = to - from;
    round.events = path.events();
    return round;
  }

  private void play(long run, RunStatistics round) {
    random.restart(seed, run, OBSERVER);
    path.restart(seed, run);
    path.clearCounts();
    double length = plan.warmUp(path, random.nextDouble());
    round.firstStart = Math.min(round.firstStart, path.now().value());
    round.inAll.add(path);
    path.clearCounts();
    Arrays.fill(countsBefore, 0);
    boolean wasDead = path.isDead();
    if (round.census != null) {
      round.census.watch(path);
    }
    for (int batch = 0; batch < plan.batches(); batch++) {
      playBatch(batch, length / plan.batches());
    }
    if (round.census != null) {
      round.census.endOver(path, length);
    }
    for (int problem = 0; problem < gauges.length; problem++) {
      round.series[problem].add(tops[problem], bottoms[problem]);
    }
    for (int place = 0; place < tokens.length; place++) {
      round.places[place].add(tokens[place]);
    }
    for (int place = 0; place < round.peaks.length; place++) {
      for (double count : tokens[place]) {
        round.peaks[place] = Math.max(round.peaks[place], (int) count);
      }
    }
    round.elapsed += path.now().value();
    round.clock.add(instants);
    round.inWindows.add(path);
    round.inAll.add(path);
    round.observed += length;
    round.random |= !path.isDeterministic();
    if (!path.isDead()) {
      round.addEnd(path.marking());
      double ahead = path.untilLastCrossing();
      round.lateCrossing =
          Math.max(round.lateCrossing, ahead > length ? path.now().value() + ahead : 0);
    } else if (!wasDead) {
      round.died++;
    } else if (!flows) {
      round.deadFromStart++;
    }
  }

  private void playBatch(int batch, double length) {
    RewardAccumulator meters = path.rewards();
    meters.clear();
    DoubleDoubleTime instant = after(length * random.nextDouble());
    DoubleDoubleTime end = after(length);
    path.advance(instant, Long.MAX_VALUE);
    int[] marking = path.marking();
    for (int place = 0; place < marking.length; place++) {
      tokens[place][batch] = marking[place];
    }
    for (Variable variable : variables) {
      tokens[marking.length + variable.index()][batch] = path.value(variable);
    }
    instants[batch] = instant.value();
    path.advance(end, Long.MAX_VALUE);
    for (int i = 0; i < gauges.length; i++) {
      SteadyStateRatio problem = problems.get(i);
      tops[i][batch] =
          switch (problem.numerator()) {
            case REWARD, UP_TIME -> meters.integral(gauges[i]) / length;
            case DOWN_TIME -> 1 - meters.integral(gauges[i]) / length;
            case ELAPSED_TIME -> 1;
            case FIRINGS -> (double) takeFirings(i) / length;
          };
      bottoms[i][batch] =
          switch (problem.denominator()) {
            case TIME -> 1;
            case FAILURES -> meters.failures(gauges[i]) / length;
          };
    }
  }

  /** The counted firings of a problem since its last batch. */
  private long takeFirings(int problem) {
    long before = countsBefore[problem];
    countsBefore[problem] = path.count(problems.get(problem).query());
    return countsBefore[problem] - before;
  }

  private DoubleDoubleTime after(double delay) {
    DoubleDoubleTime moment = new DoubleDoubleTime();
    moment.set(path.now());
    moment.add(delay, 0);
    return moment;
  }
}
