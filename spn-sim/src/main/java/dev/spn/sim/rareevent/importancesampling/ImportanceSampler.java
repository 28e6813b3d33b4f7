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

/**
 * Multiple importance sampling of cycles. Each cycle is simulated once under every proposal of a
 * mixture and once without bias, and the weighted sums of all those paths are added up.
 */
final class ImportanceSampler implements CycleSampler {
  /** About so many of a long mission's cycles are simulated with the bias. */
  private static final double BIASED_CYCLES_PER_MISSION = 16;

  private final PilotRun pilotRun;
  private final RareEvent event;
  private final RareEvent.Evaluator evaluator;
  private final FiringRule rule;
  private final RandomStream random;
  private final BiasedProcess process;
  private final BalanceHeuristic biased;
  private final BalanceHeuristic unbiased;
  private final PathStep step;
  private final int[] initial;
  private final boolean[] wasEnabled;
  private final boolean[] hasFired;

  // The segment that is being simulated: a cycle, or the way to the first regeneration.
  private int[] from;
  private boolean mustLeaveStart;
  private double horizon;
  private double thinningWeight;
  private boolean endsAtHit;

  private double now;

  ImportanceSampler(
      PilotRun pilotRun,
      FiringRule rule,
      Function<RandomStream, BiasedProcess> processes,
      List<Proposal> proposals) {
    this.pilotRun = pilotRun;
    this.rule = rule;
    event = pilotRun.event;
    evaluator = event.new Evaluator(new Expression.Constant(0));
    random = event.context.generator.newStream();
    process = processes.apply(random);
    int transitions = event.context.net.transitions().size();
    biased = new BalanceHeuristic(proposals, transitions);
    unbiased = new BalanceHeuristic(List.of(), transitions);
    step = new PathStep(transitions);
    initial = event.context.net.initialMarking();
    from = initial;
    wasEnabled = new boolean[transitions];
    hasFired = new boolean[transitions];
  }

  @Override
  public void start(long replication) {
    random.restart(event.context.options.seed(), replication);
  }

  @Override
  public void cycle(CycleSums into) {
    setSegment(pilotRun.regenerationState, true, into.horizon());
    simulateEachProposal(0, into);
  }

  @Override
  public void initialCycle(CycleSums into) {
    setSegment(initial, false, into.horizon());
    simulateEachProposal(0, into);
  }

  /**
   * An unbiased path gives the times of regeneration. Cycles from a random subset of those times
   * are simulated again with the bias, and only their hits count.
   */
  @Override
  public void mission(CycleSums into) {
    initialCycle(into);
    CycleSums ignored = new CycleSums();
    double replayProbability = 1;
    now = 0;
    while (pilotRun.regenerates && simulate(unbiased, 0, now, ignored)) {
      double time = now;
      setSegment(pilotRun.regenerationState, true, horizon);
      if (replayProbability == 1 || random.nextDouble() < replayProbability) {
        thinningWeight = 1 / replayProbability;
        simulateEachProposal(time, into);
      }
      now = time;
      replayProbability = Math.min(1, BIASED_CYCLES_PER_MISSION * pilotRun.meanCycleTime / horizon);
    }
  }

  /**
   * Simulates the first biased proposal up to a hit, and returns the likelihood ratio; 0 if it does
   * not hit.
   */
  double likelihoodRatioOfHit() {
    setSegment(
        pilotRun.regenerates ? pilotRun.regenerationState : initial,
        pilotRun.regenerates,
        pilotRun.regenerates ? Double.POSITIVE_INFINITY : event.horizon());
    endsAtHit = true;
    simulate(biased, 1, 0, new CycleSums());
    return step.isPastHit ? process.forcingProbability() / biased.likelihoodRatios[1] : 0;
  }

  private void setSegment(int[] start, boolean leavesStart, double until) {
    from = start;
    mustLeaveStart = leavesStart;
    horizon = until;
    thinningWeight = 1;
    endsAtHit = event.endsPath;
  }

  private void simulateEachProposal(double time, CycleSums into) {
    for (int sampledProposal = 0; sampledProposal < biased.proposals.length; sampledProposal++) {
      simulate(biased, sampledProposal, time, into);
    }
  }

  /** Simulates the segment from a time on, and returns whether it ended in a regeneration. */
  private boolean simulate(
      BalanceHeuristic mixture, int sampledProposal, double time, CycleSums into) {
    mixture.begin(sampledProposal, horizon);
    process.begin(from, mixture);
    now = time;
    step.number = 0;
    step.isInEvent = false;
    step.isPastHit = false;
    while (fireImmediates(mixture, into)) {
      if (!mixture.hasWeight()) {
        return false;
      }
      evaluator.read(step.marking);
      double deviation = evaluator.deviation();
      if (deviation != 0 && !step.isInEvent) {
        hit(mixture, into);
      }
      step.isInEvent = deviation != 0;
      if (endsAtHit && step.isPastHit) {
        return false;
      }
      if ((step.number > 0 || !mustLeaveStart) && hasRegenerated()) {
        return true;
      }
      biasStep(rule.timed(step.marking, step.transitions, step.rates), false, mixture);
      int end = process.sojourn(step, mixture, horizon - now, mixture.proposals.length > 1);
      if (horizon == Double.POSITIVE_INFINITY
          && (end == BiasedProcess.DEAD || step.number > MAX_STEPS)) {
        throw event.noReturnError(step.marking, pilotRun.regenerationState);
      }
      if (end == BiasedProcess.DEAD || end == BiasedProcess.HORIZON || !mixture.hasWeight()) {
        return false;
      }
      now += process.elapsed();
      double weightedTime = weight(mixture) * process.elapsed();
      into.time += weightedTime;
      into.ageIntegral += weightedTime * (now - time);
      into.reward += weightedTime * deviation;
      if (!jump(end, mixture, into) || !mixture.survives(++step.number, random)) {
        return false;
      }
    }
    return false;
  }

  /** Fires immediate transitions, and returns whether the path goes on. */
  private boolean fireImmediates(BalanceHeuristic mixture, CycleSums into) {
    for (int firings = 0; firings <= MAX_STEPS; firings++) {
      step.marking = process.marking();
      int count = rule.immediates(step.marking, step.transitions, step.rates);
      if (count == 0) {
        return true;
      }
      biasStep(count, true, mixture);
      if (!jump(BiasedProcess.RACE, mixture, into)) {
        return false;
      }
    }
    throw new AnalysisException(
        AnalysisException.Reason.UNDEFINED,
        "a zero-time loop: immediate transitions fire without end near "
            + event.context.net.describe(process.marking()),
        "give one of them a delay, or give the loop a way out");
  }

  private void biasStep(int count, boolean isVanishing, BalanceHeuristic mixture) {
    step.count = count;
    step.total = PathStep.sum(step.rates, count);
    step.isVanishing = isVanishing;
    mixture.bias(step);
  }

  /**
   * Fires the transition whose delay is over, or the race's winner; false if the path is cut off.
   */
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
    if (event.counted.get(transition)) {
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
    return thinningWeight * process.forcingProbability() * mixture.weight();
  }

  private boolean hasRegenerated() {
    return pilotRun.regenerates
        && Arrays.equals(step.marking, pilotRun.regenerationState)
        && process.isRegenerationPoint();
  }

  @Override
  public void report(BitSet enabled, BitSet fired) {
    process.finish();
    IntStream.range(0, wasEnabled.length).filter(t -> wasEnabled[t]).forEach(enabled::set);
    IntStream.range(0, hasFired.length).filter(t -> hasFired[t]).forEach(fired::set);
  }
}
