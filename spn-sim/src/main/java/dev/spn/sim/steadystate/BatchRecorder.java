package dev.spn.sim.steadystate;

import dev.spn.api.net.Query;
import dev.spn.api.net.Variable;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.firing.RewardVariable;
import dev.spn.sim.measure.SteadyStateRatio;
import dev.spn.sim.path.RewardAccumulator;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.quantity.QuantitySample;
import dev.spn.sim.random.GeneratorKind;
import dev.spn.sim.random.RandomStream;
import dev.spn.sim.statistics.ConfidenceIntervals;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Simulates the runs of one block, and records the means of their batches. */
final class BatchRecorder {
  /**
   * Identifies the stream that draws the sampling instants. No transition can have it as its seed.
   */
  private static final long OBSERVER_STREAM = Long.MIN_VALUE;

  private final long seed;
  private final boolean logsSamples;
  private final RunPlan plan;
  private final List<SteadyStateRatio> problems;
  private final List<Variable> variables;
  private final SamplePath path;
  private final RandomStream random;
  private final int[] rewardIndices;
  private final boolean rewardVariesWithTime;
  private final double[][] numerators;
  private final double[][] denominators;
  private final double[][] stateSamples;
  private final double[] instants;
  private final long[] countsBefore;
  private final QuantityRecorder quantities;

  BatchRecorder(
      SimulationContext context,
      FiringTables tables,
      List<SteadyStateRatio> problems,
      List<Query> statistics,
      RunPlan plan,
      SamplePath path) {
    this.plan = plan;
    this.problems = problems;
    this.path = path;
    seed = context.options.seed();
    logsSamples = context.logsSamples();
    variables = context.net.variables();
    random = GeneratorKind.XOSHIRO256.newStream();
    rewardIndices =
        problems.stream()
            .mapToInt(problem -> problem.reward().isEmpty() ? -1 : tables.rewardIndex(problem))
            .toArray();
    rewardVariesWithTime = Stream.of(tables.rewards).anyMatch(RewardVariable::variesWithTime);
    numerators = new double[rewardIndices.length][plan.batches()];
    denominators = new double[rewardIndices.length][plan.batches()];
    stateSamples = new double[context.net.places().size() + variables.size()][plan.batches()];
    instants = new double[plan.batches()];
    countsBefore = new long[rewardIndices.length];
    quantities = new QuantityRecorder(context, tables, statistics, path);
  }

  RunStatistics simulate(long from, long to, RunStatistics round) {
    for (long run = from; run < to; run++) {
      simulate(run, round);
    }
    round.runs = to - from;
    round.events = path.events();
    return round;
  }

  private void simulate(long run, RunStatistics round) {
    random.restart(seed, run, OBSERVER_STREAM);
    path.restart(seed, run);
    path.clearCounts();
    quantities.startRun(run, round.quantities);
    double length = plan.warmUp(path, random.nextDouble());
    quantities.startWindow(length);
    round.earliestWindowStart = Math.min(round.earliestWindowStart, path.now().value());
    round.firingsInRuns.add(path);
    path.clearCounts();
    Arrays.fill(countsBefore, 0);
    boolean wasDead = path.isDead();
    if (round.occupancy != null) {
      round.occupancy.watch(path);
    }
    for (int batch = 0; batch < plan.batches(); batch++) {
      quantities.setGroup(group(run, batch));
      simulateBatch(batch, length / plan.batches());
    }
    if (round.occupancy != null) {
      round.occupancy.endWindow(path, length);
    }
    for (int problem = 0; problem < rewardIndices.length; problem++) {
      round.ratios[problem].add(numerators[problem], denominators[problem]);
    }
    if (logsSamples) {
      round.rows.add(
          IntStream.range(0, problems.size())
              .mapToDouble(
                  i -> Arrays.stream(numerators[i]).sum() / Arrays.stream(denominators[i]).sum())
              .toArray());
    }
    for (int place = 0; place < stateSamples.length; place++) {
      round.stateSamples[place].add(stateSamples[place]);
    }
    for (int place = 0; place < round.maxTokens.length; place++) {
      for (double count : stateSamples[place]) {
        round.maxTokens[place] = Math.max(round.maxTokens[place], (int) count);
      }
    }
    round.totalTime += path.now().value();
    round.sampleTimes.add(instants);
    round.firingsInWindows.add(path);
    round.firingsInRuns.add(path);
    round.observedTime += length;
    round.isRandom |= !path.isDeterministic();
    if (!path.isDead()) {
      round.addFinalMarking(path.marking());
      double ahead = path.untilLastCrossing();
      round.lateCrossing =
          Math.max(round.lateCrossing, ahead > length ? path.now().value() + ahead : 0);
    } else if (!wasDead) {
      round.diedInWindow++;
    } else if (!rewardVariesWithTime) {
      round.deadBeforeWindow++;
    }
  }

  /**
   * Whole runs form the independent groups of a statistic, or parts of them if the runs are few.
   */
  private int group(long run, int batch) {
    long parts =
        plan.runs() >= ConfidenceIntervals.FEW_RUNS
            ? 1
            : Math.min(plan.batches(), QuantitySample.GROUPS / plan.runs());
    return (int) ((run * parts + batch * parts / plan.batches()) % QuantitySample.GROUPS);
  }

  /** Simulates a batch, and samples the state at one uniformly random instant of it. */
  private void simulateBatch(int batch, double length) {
    RewardAccumulator rewards = path.rewards();
    rewards.clear();
    DoubleDoubleTime instant = after(length * random.nextDouble());
    DoubleDoubleTime end = after(length);
    quantities.advance(instant);
    int[] marking = path.marking();
    for (int place = 0; place < marking.length; place++) {
      stateSamples[place][batch] = marking[place];
    }
    for (Variable variable : variables) {
      stateSamples[marking.length + variable.index()][batch] = path.value(variable);
    }
    instants[batch] = instant.value();
    quantities.advance(end);
    for (int i = 0; i < rewardIndices.length; i++) {
      SteadyStateRatio problem = problems.get(i);
      numerators[i][batch] =
          switch (problem.numerator()) {
            case REWARD, UP_TIME -> rewards.integral(rewardIndices[i]) / length;
            case DOWN_TIME -> 1 - rewards.integral(rewardIndices[i]) / length;
            case ELAPSED_TIME -> 1;
            case FIRINGS -> (double) takeFirings(i) / length;
          };
      denominators[i][batch] =
          switch (problem.denominator()) {
            case TIME -> 1;
            case FAILURES -> rewards.failures(rewardIndices[i]) / length;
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
    DoubleDoubleTime time = new DoubleDoubleTime();
    time.set(path.now());
    time.add(delay, 0);
    return time;
  }
}
