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
 * Which transitions are failures and which repairs. A walk that takes every enabled transition
 * alike shows which bring the event nearer, and which put it off. One that does neither is a
 * failure too if it is slow, since it may open the way, unless it leads towards home, as the
 * delivery of a spare does.
 */
final class TransitionClassification {
  private static final int STEPS = 20_000;
  private static final int STEPS_A_WALK = 200;
  private static final double SLOW = 0.05;

  final BitSet failures = new BitSet();
  final BitSet repairs = new BitSet();

  /** A typical rate of the repairs, or else of whatever is no failure. */
  final double pace;

  /** The failures' mean share of the rate of failure and repair, where both are enabled. */
  final double failureShare;

  private final FiringRule rule;
  private final double[] gains;
  private final double[] homeward;
  private final double[] logRates;
  private final int[] seen;

  TransitionClassification(PilotRun survey, FiringRule rule, BitSet chosen, SamplePath path) {
    this.rule = rule;
    RareEvent target = survey.target;
    int transitions = target.lab.net.transitions().size();
    gains = new double[transitions];
    homeward = new double[transitions];
    logRates = new double[transitions];
    seen = new int[transitions];
    walk(
        survey,
        path,
        (enabled, rates, count) -> {
          for (int i = 0; i < count; i++) {
            logRates[enabled[i]] += Math.log(rates[i]);
            seen[enabled[i]]++;
          }
        });
    IntStream.range(0, transitions).forEach(t -> repairs.set(t, gains[t] < 0 && !chosen.get(t)));
    double fastest =
        IntStream.range(0, transitions)
            .filter(t -> seen[t] > 0 && gains[t] <= 0)
            .mapToDouble(this::logRate)
            .max()
            .orElse(0);
    pace = Math.exp(repairs.stream().mapToDouble(this::logRate).average().orElse(fastest));
    failures.or(chosen);
    for (int t = 0; t < transitions && chosen.isEmpty(); t++) {
      failures.set(
          t,
          gains[t] > 0
              || target.counted.get(t)
              || (gains[t] == 0
                  && homeward[t] <= 0
                  && (seen[t] == 0 || logRate(t) < Math.log(SLOW * pace))));
    }
    repairs.andNot(failures);
    SampleMoments shares = new SampleMoments();
    walk(
        survey,
        path,
        (enabled, rates, count) -> {
          double failing = total(failures, enabled, rates, count);
          double mending = total(repairs, enabled, rates, count);
          if (failing > 0 && mending > 0) {
            shares.add(failing / (failing + mending));
          }
        });
    failureShare = shares.mean();
  }

  @FunctionalInterface
  private interface Observer {
    void sees(int[] enabled, double[] rates, int count);
  }

  /** The powers of 4 about the rates of what undoes failures. */
  double[] timeScales() {
    DoubleStream undoing =
        IntStream.range(0, seen.length)
            .filter(t -> seen[t] > 0 && !failures.get(t) && (repairs.get(t) || homeward[t] > 0))
            .mapToDouble(this::logRate);
    return DoubleStream.concat(DoubleStream.of(Math.log(pace)), undoing)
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
    return logRates[transition] / seen[transition];
  }

  private static double total(BitSet kind, int[] enabled, double[] rates, int count) {
    return IntStream.range(0, count)
        .filter(i -> kind.get(enabled[i]))
        .mapToDouble(i -> rates[i])
        .sum();
  }

  private void walk(PilotRun survey, SamplePath path, Observer observer) {
    RareEvent target = survey.target;
    RareEvent.Probe probe = target.new Probe(new DistanceToEvent(Operator.ADD).toEvent(target));
    RandomGenerator random = new SplittableRandom(1);
    int[] enabled = new int[gains.length];
    double[] rates = new double[gains.length];
    int[] marking = survey.home;
    int last = -1;
    double before = 0;
    double strayed = 0;
    for (int step = 0; step < STEPS; step++) {
      int count = rule.immediates(marking, enabled, rates);
      if (count == 0) {
        probe.read(marking);
        double fromHome = tokensApart(marking, survey.home);
        if (last >= 0) {
          homeward[last] += Math.signum(strayed - fromHome);
          gains[last] += Math.signum(before - probe.function());
        }
        before = probe.function();
        strayed = fromHome;
        count = probe.deviation() != 0 ? 0 : rule.timed(marking, enabled, rates);
        observer.sees(enabled, rates, count);
      }
      if (count == 0 || step % STEPS_A_WALK == 0) {
        path.addExternalFirings(step % STEPS_A_WALK == 0 ? STEPS_A_WALK : 0);
        marking =
            step % 2 == 0 && step % (5 * STEPS_A_WALK) != 0
                ? survey.home
                : target.lab.net.initialMarking();
        last = -1;
      } else {
        int transition = enabled[random.nextInt(count)];
        last = target.lab.net.transitions().get(transition).isImmediate() ? last : transition;
        int[] next = new int[marking.length];
        rule.fire(transition, marking, next);
        marking = next;
      }
    }
  }
}
