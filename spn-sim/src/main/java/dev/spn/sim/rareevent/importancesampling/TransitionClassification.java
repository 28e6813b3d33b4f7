package dev.spn.sim.rareevent.importancesampling;

import dev.spn.api.formula.Operator;
import dev.spn.api.service.FiringRule;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.rareevent.regenerative.DistanceToEvent;
import dev.spn.sim.rareevent.regenerative.PilotRun;
import dev.spn.sim.rareevent.regenerative.RareEvent;
import dev.spn.sim.statistics.SampleMoments;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Classifies the transitions as failures and repairs. A random walk that takes each enabled
 * transition with equal probability shows which bring the event nearer and which put it off. A slow
 * one that does neither is a failure too, since it may open a way to the event, unless it leads
 * towards the regeneration state, as the delivery of a spare does.
 */
final class TransitionClassification {
  private static final int STEPS = 20_000;
  private static final int STEPS_PER_WALK = 200;
  private static final double SLOW_RATE_SHARE = 0.05;

  final BitSet failures = new BitSet();
  final BitSet repairs = new BitSet();

  /** A typical rate of the repairs, or else of whatever is no failure. */
  final double typicalRate;

  /** The failures' mean share of the rate of failure and repair, where both are enabled. */
  final double failureShare;

  private final FiringRule rule;

  /**
   * For each transition, its firings that shortened the distance, less those that lengthened it.
   */
  private final double[] towardsEvent;

  private final double[] towardsRegeneration;
  private final double[] logRates;
  private final int[] timesEnabled;

  TransitionClassification(PilotRun pilotRun, FiringRule rule, BitSet chosen, SamplePath path) {
    this.rule = rule;
    RareEvent event = pilotRun.event;
    int transitions = event.context.net.transitions().size();
    towardsEvent = new double[transitions];
    towardsRegeneration = new double[transitions];
    logRates = new double[transitions];
    timesEnabled = new int[transitions];
    walk(
        pilotRun,
        path,
        (enabled, rates, count) -> {
          for (int i = 0; i < count; i++) {
            logRates[enabled[i]] += Math.log(rates[i]);
            timesEnabled[enabled[i]]++;
          }
        });
    IntStream.range(0, transitions)
        .forEach(t -> repairs.set(t, towardsEvent[t] < 0 && !chosen.get(t)));
    double fastest =
        IntStream.range(0, transitions)
            .filter(t -> timesEnabled[t] > 0 && towardsEvent[t] <= 0)
            .mapToDouble(this::logRate)
            .max()
            .orElse(0);
    typicalRate = Math.exp(repairs.stream().mapToDouble(this::logRate).average().orElse(fastest));
    failures.or(chosen);
    for (int t = 0; t < transitions && chosen.isEmpty(); t++) {
      failures.set(
          t,
          towardsEvent[t] > 0
              || event.counted.get(t)
              || (towardsEvent[t] == 0
                  && towardsRegeneration[t] <= 0
                  && (timesEnabled[t] == 0
                      || logRate(t) < Math.log(SLOW_RATE_SHARE * typicalRate))));
    }
    repairs.andNot(failures);
    SampleMoments shares = new SampleMoments();
    walk(
        pilotRun,
        path,
        (enabled, rates, count) -> {
          double failureRate = total(failures, enabled, rates, count);
          double repairRate = total(repairs, enabled, rates, count);
          if (failureRate > 0 && repairRate > 0) {
            shares.add(failureRate / (failureRate + repairRate));
          }
        });
    failureShare = shares.mean();
  }

  @FunctionalInterface
  private interface Observer {
    void observe(int[] enabled, double[] rates, int count);
  }

  /**
   * The rates of the transitions that undo failures, each rounded to a power of 4, and the next
   * power.
   */
  double[] timeScales() {
    DoubleStream restoring =
        IntStream.range(0, timesEnabled.length)
            .filter(
                t ->
                    timesEnabled[t] > 0
                        && !failures.get(t)
                        && (repairs.get(t) || towardsRegeneration[t] > 0))
            .mapToDouble(this::logRate);
    return DoubleStream.concat(DoubleStream.of(Math.log(typicalRate)), restoring)
        .map(logRate -> Math.pow(4, Math.rint(logRate / Math.log(4))))
        .flatMap(rate -> DoubleStream.of(rate, 4 * rate))
        .distinct()
        .toArray();
  }

  private static double tokensApart(int[] marking, int[] other) {
    double tokens = 0;
    for (int place = 0; place < marking.length; place++) {
      tokens += Math.abs((double) marking[place] - other[place]);
    }
    return tokens;
  }

  private double logRate(int transition) {
    return logRates[transition] / timesEnabled[transition];
  }

  private static double total(BitSet kind, int[] enabled, double[] rates, int count) {
    return IntStream.range(0, count)
        .filter(i -> kind.get(enabled[i]))
        .mapToDouble(i -> rates[i])
        .sum();
  }

  private void walk(PilotRun pilotRun, SamplePath path, Observer observer) {
    RareEvent event = pilotRun.event;
    RareEvent.Evaluator evaluator =
        event.new Evaluator(new DistanceToEvent(Operator.ADD).toEvent(event));
    RandomGenerator random = new SplittableRandom(1);
    int[] enabled = new int[towardsEvent.length];
    double[] rates = new double[towardsEvent.length];
    int[] marking = pilotRun.regenerationState;
    int last = -1;
    double previousToEvent = 0;
    double previousDistance = 0;
    for (int step = 0; step < STEPS; step++) {
      int count = rule.immediates(marking, enabled, rates);
      if (count == 0) {
        evaluator.read(marking);
        double distance = tokensApart(marking, pilotRun.regenerationState);
        if (last >= 0) {
          towardsRegeneration[last] += Math.signum(previousDistance - distance);
          towardsEvent[last] += Math.signum(previousToEvent - evaluator.function());
        }
        previousToEvent = evaluator.function();
        previousDistance = distance;
        count = evaluator.deviation() != 0 ? 0 : rule.timed(marking, enabled, rates);
        observer.observe(enabled, rates, count);
      }
      if (count == 0 || step % STEPS_PER_WALK == 0) {
        path.addExternalFirings(step % STEPS_PER_WALK == 0 ? STEPS_PER_WALK : 0);
        marking =
            step % 2 == 0 && step % (5 * STEPS_PER_WALK) != 0
                ? pilotRun.regenerationState
                : event.context.net.initialMarking();
        last = -1;
      } else {
        int transition = enabled[random.nextInt(count)];
        last = event.context.net.transitions().get(transition).isImmediate() ? last : transition;
        int[] next = new int[marking.length];
        rule.fire(transition, marking, next);
        marking = next;
      }
    }
  }
}
