package dev.spn.sim.rareevent.importancesampling;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.FiringRule;
import dev.spn.api.source.ModelException;
import dev.spn.sim.firing.TransitionRule;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.path.SamplePathFactory;
import dev.spn.sim.rareevent.regenerative.CycleSampler;
import dev.spn.sim.rareevent.regenerative.ExponentialApproximation;
import dev.spn.sim.rareevent.regenerative.PilotRun;
import dev.spn.sim.rareevent.zerovariance.BestFirstExploration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** Selects the proposals for one query, and makes its importance samplers. */
public final class ProposalSelection {
  /**
   * Where failures make more of the jumps than this, the net behaves like a queue, and not like a
   * highly reliable system.
   */
  private static final double QUEUE_FAILURE_SHARE = 0.2;

  private static final double MIN_FAILURE_SHARE = 0.002;

  private final PilotRun pilotRun;
  private final BestFirstExploration exploration;
  private final ExponentialApproximation approximation;
  private final SamplePathFactory pathFactory;
  private final boolean isMarkovian;
  private final boolean hasContinuousDelays;
  private final Optional<FailureModel> failures;

  private record FailureModel(TransitionClassification classes, FailureBias bias) {}

  /**
   * Classifies the transitions and fits the failure bias. {@code chosen} holds the failures, if the
   * user named any.
   */
  public ProposalSelection(
      PilotRun pilotRun,
      BestFirstExploration exploration,
      ExponentialApproximation approximation,
      BitSet chosen,
      SamplePathFactory pathFactory,
      SamplePath path) {
    this.pilotRun = pilotRun;
    this.exploration = exploration;
    this.approximation = approximation;
    this.pathFactory = pathFactory;
    isMarkovian = pilotRun.event.context.compiled.whyNotMarkovian().isEmpty();
    failures =
        isExplorationComplete() && chosen.isEmpty() ? Optional.empty() : findFailures(chosen, path);
    hasContinuousDelays =
        approximation.delays().stream().anyMatch(delay -> delay.law().isContinuous());
  }

  private Optional<FailureModel> findFailures(BitSet chosen, SamplePath path) {
    FiringRule rule = approximation.newRule();
    try {
      TransitionClassification classes = new TransitionClassification(pilotRun, rule, chosen, path);
      return Optional.of(
          new FailureModel(classes, CrossEntropyMethod.fit(pilotRun, classes, rule, path)));
    } catch (ModelException | AnalysisException fault) {
      if (isMarkovian) {
        throw fault;
      }
      // The true delays may keep the net from the marking where the approximation failed.
      return Optional.empty();
    }
  }

  /** Whether the explored markings hold all of the true chain that can matter. */
  public boolean isExplorationComplete() {
    return isMarkovian && exploration.isConclusive();
  }

  /** Whether the bias takes a transition's effect into account, even if it never fires. */
  public boolean accountsFor(int transition) {
    return exploration.isConclusive()
        && (isMarkovian
            || pathFactory.tables().rules[transition].kind != TransitionRule.Kind.CLOCKED);
  }

  /** Whether the event is reached by many fairly likely steps, which suits splitting. */
  public boolean hasLikelyFailures() {
    return failureShare() > QUEUE_FAILURE_SHARE;
  }

  /** Whether a step towards the event is likely enough for splitting to work at all. */
  public boolean allowsSplitting() {
    return failureShare() > MIN_FAILURE_SHARE;
  }

  private double failureShare() {
    return failures.map(found -> found.classes.failureShare).orElse(1.0);
  }

  /** A sampler with every proposal that may find a way to the event. */
  public CycleSampler newSampler(SamplePath path) {
    List<Proposal> proposals = new ArrayList<>();
    proposals.add(new ZeroVarianceApproximation(exploration, () -> path.addExternalFirings(0)));
    failures.ifPresent(
        found -> {
          proposals.add(new BalancedFailureBiasing(found.classes, found.bias, false));
          if (!pilotRun.event.endsPath) {
            proposals.add(new BalancedFailureBiasing(found.classes, found.bias, true));
          }
          proposals.add(
              new FocusedFailureBiasing(found.classes, pathFactory.tables().rules.length));
        });
    if (!isMarkovian) {
      proposals.add(new DeadlineBiasing(pathFactory.tables().rules));
    }
    if (hasContinuousDelays) {
      proposals.add(new TailSampling(PathStep::leaveUnbiased));
      failures.ifPresent(
          found ->
              proposals.add(
                  new TailSampling(new BalancedFailureBiasing(found.classes, found.bias, false))));
    }
    return newSampler(path, proposals);
  }

  /**
   * A sampler that has no bias of the rates in common with {@link #newSampler}, to check that one.
   */
  public CycleSampler newTemperedSampler(SamplePath path) {
    return newSampler(
        path,
        List.of(hasContinuousDelays ? new TailSampling(new TemperedRates()) : new TemperedRates()));
  }

  private CycleSampler newSampler(SamplePath path, List<Proposal> proposals) {
    FiringRule rule = approximation.newRule();
    return new ImportanceSampler(
        pilotRun,
        rule,
        random ->
            isMarkovian
                ? new BiasedJumpChain(rule, random, path)
                : new BiasedGeneralProcess(
                    path,
                    pathFactory.tables().rules,
                    random,
                    pilotRun.event.context.options.seed()),
        proposals);
  }
}
