package dev.spn.sim.rareevent.importancesampling;

import dev.spn.api.net.Expression;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.FiringRule;
import dev.spn.sim.random.RandomStream;
import dev.spn.sim.rareevent.regenerative.CycleSampler;
import dev.spn.sim.rareevent.regenerative.CycleSums;
import dev.spn.sim.rareevent.regenerative.PilotRun;
import dev.spn.sim.rareevent.regenerative.RareEvent;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Plays each stretch once for every proposal of a mixture, and once with no bias. */
final class ImportanceSampler implements CycleSampler {
  /** Of a long mission's cycles, about so many are played with the bias. */
  private static final double CYCLES_A_MISSION = 16;

  private final PilotRun survey;
  private final RareEvent target;
  private final RareEvent.Probe probe;
  private final FiringRule rule;
  private final RandomStream random;
  private final BiasedProcess process;
  private final BalanceHeuristic biased;
  private final BalanceHeuristic unbiased;
  private final PathStep step;
  private final int[] initial;
  private final boolean[] wasEnabled;
  private final boolean[] hasFired;

  // The stretch that is being played.
  private int[] from;
  private boolean leaves;
  private double horizon;
  private double share;
  private boolean endsAtHit;

  private double now;

  ImportanceSampler(
      PilotRun survey,
      FiringRule rule,
      Function<RandomStream, BiasedProcess> processes,
      List<Proposal> proposals) {
    this.survey = survey;
    this.rule = rule;
    target = survey.target;
    probe = target.new Probe(new Expression.Constant(0));
    random = target.lab.algorithm.newStream();
    process = processes.apply(random);
    int transitions = target.lab.net.transitions().size();
    biased = new BalanceHeuristic(proposals, transitions);
    unbiased = new BalanceHeuristic(List.of(), transitions);
    step = new PathStep(transitions);
    initial = target.lab.net.initialMarking();
    from = initial;
    wasEnabled = new boolean[transitions];
    hasFired = new boolean[transitions];
  }

  @Override
  public void start(long replication) {
    random.restart(target.lab.options.seed(), replication);
  }

  @Override
  public void cycle(CycleSums into) {
    setStretch(survey.home, true, into.horizon());
    playAll(0, into);
  }

  @Override
  public void leadIn(CycleSums into) {
    setStretch(initial, false, into.horizon());
    playAll(0, into);
  }

  /**
   * A plain path says when the net is at home. Cycles from there are played again with the bias,
   * and only the hits of those count.
   */
  @Override
  public void mission(CycleSums into) {
    leadIn(into);
    CycleSums ignored = new CycleSums();
    double replayed = 1;
    now = 0;
    while (survey.regenerates && play(unbiased, 0, now, ignored)) {
      double time = now;
      setStretch(survey.home, true, horizon);
      if (replayed == 1 || random.nextDouble() < replayed) {
        share = 1 / replayed;
        playAll(time, into);
      }
      now = time;
      replayed = Math.min(1, CYCLES_A_MISSION * survey.cycleTime / horizon);
    }
  }

  /** For tuning: plays the first proposal up to a hit, and gives its likelihood ratio, or 0. */
  double trial() {
    setStretch(
        survey.regenerates ? survey.home : initial,
        survey.regenerates,
        survey.regenerates ? Double.POSITIVE_INFINITY : target.horizon());
    endsAtHit = true;
    play(biased, 1, 0, new CycleSums());
    return step.isPastHit ? process.chanceInTime() / biased.odds[1] : 0;
  }

  private void setStretch(int[] start, boolean leavesHome, double until) {
    from = start;
    leaves = leavesHome;
    horizon = until;
    share = 1;
    endsAtHit = target.stops;
  }

  private void playAll(double time, CycleSums into) {
    for (int driver = 0; driver < biased.proposals.length; driver++) {
      play(biased, driver, time, into);
    }
  }

  /** Plays the stretch from a time on, and says whether it came home. */
  private boolean play(BalanceHeuristic mixture, int driver, double time, CycleSums into) {
    mixture.begin(driver, horizon);
    process.begin(from, mixture);
    now = time;
    step.number = 0;
    step.isInEvent = false;
    step.isPastHit = false;
    while (settle(mixture, into)) {
      if (!mixture.hasWeight()) {
        return false;
      }
      probe.read(step.marking);
      double deviation = probe.deviation();
      if (deviation != 0 && !step.isInEvent) {
        hit(mixture, into);
      }
      step.isInEvent = deviation != 0;
      if (endsAtHit && step.isPastHit) {
        return false;
      }
      if ((step.number > 0 || !leaves) && isHome()) {
        return true;
      }
      offer(rule.timed(step.marking, step.transitions, step.rates), false, mixture);
      int end = process.stay(step, mixture, horizon - now, mixture.proposals.length > 1);
      if (horizon == Double.POSITIVE_INFINITY
          && (end == BiasedProcess.DEAD || step.number > MOST_STEPS)) {
        throw target.noReturn(step.marking, survey.home);
      }
      if (end == BiasedProcess.DEAD || end == BiasedProcess.HORIZON || !mixture.hasWeight()) {
        return false;
      }
      now += process.elapsed();
      double weightedTime = weight(mixture) * process.elapsed();
      into.time += weightedTime;
      into.age += weightedTime * (now - time);
      into.reward += weightedTime * deviation;
      if (!jump(end, mixture, into) || !mixture.survives(++step.number, random)) {
        return false;
      }
    }
    return false;
  }

  /** Fires immediate transitions, and says whether the path goes on. */
  private boolean settle(BalanceHeuristic mixture, CycleSums into) {
    for (int firings = 0; firings <= MOST_STEPS; firings++) {
      step.marking = process.marking();
      int count = rule.immediates(step.marking, step.transitions, step.rates);
      if (count == 0) {
        return true;
      }
      offer(count, true, mixture);
      if (!jump(BiasedProcess.RACE, mixture, into)) {
        return false;
      }
    }
    throw new AnalysisException(
        AnalysisException.Reason.UNDEFINED,
        "a zero-time loop: immediate transitions fire without end near "
            + target.lab.net.describe(process.marking()),
        "give one of them a delay, or give the loop a way out");
  }

  private void offer(int count, boolean isVanishing, BalanceHeuristic mixture) {
    step.count = count;
    step.total = PathStep.sum(step.rates, count);
    step.isVanishing = isVanishing;
    mixture.bias(step);
  }

  /** Fires the transition whose delay is over, or the race's winner; false if it is cut off. */
  private boolean jump(int end, BalanceHeuristic mixture, CycleSums into) {
    int index = end == BiasedProcess.RACE ? mixture.choose(step, random) : step.indexOf(end);
    if ((end == BiasedProcess.RACE && index == BalanceHeuristic.CUT_OFF) || !mixture.hasWeight()) {
      return false;
    }
    int transition = end == BiasedProcess.RACE ? step.transitions[index] : end;
    for (int i = 0; i < step.count; i++) {
      wasEnabled[step.transitions[i]] = true;
    }
    hasFired[transition] = true;
    mixture.taken(step, index);
    process.fire(transition);
    if (target.counted.get(transition)) {
      into.reward += weight(mixture);
      hit(mixture, into);
    }
    return true;
  }

  private void hit(BalanceHeuristic mixture, CycleSums into) {
    into.addHits(weight(mixture), now);
    step.isPastHit = true;
  }

  private double weight(BalanceHeuristic mixture) {
    return share * process.chanceInTime() * mixture.weight();
  }

  private boolean isHome() {
    return survey.regenerates && Arrays.equals(step.marking, survey.home) && process.isFresh();
  }

  @Override
  public void report(BitSet enabled, BitSet fired) {
    process.finish();
    IntStream.range(0, wasEnabled.length).filter(t -> wasEnabled[t]).forEach(enabled::set);
    IntStream.range(0, hasFired.length).filter(t -> hasFired[t]).forEach(fired::set);
  }
}
