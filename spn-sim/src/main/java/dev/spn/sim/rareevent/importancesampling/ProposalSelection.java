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

/** Picks the proposals for one query, and makes its samplers. */
public final class ProposalSelection {
  /** Where failures have more of the jumps than this, the net is a queue rather than a plant. */
  private static final double MOST_FAILURE_SHARE = 0.2;

  private static final double LEAST_FAILURE_SHARE = 0.002;

  private final PilotRun survey;
  private final BestFirstExploration paths;
  private final ExponentialApproximation approximation;
  private final SamplePathFactory engine;
  private final boolean isMarkovian;
  private final boolean hasTails;
  private final Optional<Failures> failures;

  private record Failures(TransitionClassification roles, FailureBias bias) {}

  /** The failures are derived, unless the user has chosen some. */
  public ProposalSelection(
      PilotRun survey,
      BestFirstExploration paths,
      ExponentialApproximation approximation,
      BitSet chosen,
      SamplePathFactory engine,
      SamplePath path) {
    this.survey = survey;
    this.paths = paths;
    this.approximation = approximation;
    this.engine = engine;
    isMarkovian = survey.target.lab.compiled.whyNotMarkovian().isEmpty();
    failures = knowsEveryWay() && chosen.isEmpty() ? Optional.empty() : findFailures(chosen, path);
    hasTails = approximation.delays().stream().anyMatch(delay -> delay.law().isContinuous());
  }

  private Optional<Failures> findFailures(BitSet chosen, SamplePath path) {
    FiringRule rule = approximation.newRule();
    try {
      TransitionClassification roles = new TransitionClassification(survey, rule, chosen, path);
      return Optional.of(new Failures(roles, FailureBias.tuned(survey, roles, rule, path)));
    } catch (ModelException | AnalysisException fault) {
      if (isMarkovian) {
        throw fault;
      }
      // The clocks may keep the net from where the approximation went wrong.
      return Optional.empty();
    }
  }

  /** Whether the likeliest paths hold all of the true chain that can matter. */
  public boolean knowsEveryWay() {
    return isMarkovian && paths.isConclusive();
  }

  /** Whether paths are steered by what a transition's firing would change, wherever it matters. */
  public boolean accountsFor(int transition) {
    return paths.isConclusive()
        && (isMarkovian || engine.tables().rules[transition].kind != TransitionRule.Kind.CLOCKED);
  }

  /** Whether the event is reached by many fairly likely steps, which suits splitting. */
  public boolean isLikeAQueue() {
    return failureShare() > MOST_FAILURE_SHARE;
  }

  /** Whether a step towards the event is likely enough for splitting to climb it at all. */
  public boolean allowsSplitting() {
    return failureShare() > LEAST_FAILURE_SHARE;
  }

  private double failureShare() {
    return failures.map(found -> found.roles.failureShare).orElse(1.0);
  }

  /** A sampler with every proposal that may find a way to the event. */
  public CycleSampler newSampler(SamplePath path) {
    List<Proposal> proposals = new ArrayList<>();
    proposals.add(new ZeroVarianceApproximation(paths, () -> path.addExternalFirings(0)));
    failures.ifPresent(
        found -> {
          proposals.add(new BalancedFailureBiasing(found.roles, found.bias, false));
          if (!survey.target.stops) {
            proposals.add(new BalancedFailureBiasing(found.roles, found.bias, true));
          }
          proposals.add(new FocusedFailureBiasing(found.roles, engine.tables().rules.length));
        });
    if (!isMarkovian) {
      proposals.add(new DeadlineBiasing(engine.tables().rules));
    }
    if (hasTails) {
      proposals.add(new TailSampling(PathStep::leaveUnbiased));
      failures.ifPresent(
          found ->
              proposals.add(
                  new TailSampling(new BalancedFailureBiasing(found.roles, found.bias, false))));
    }
    return newSampler(path, proposals);
  }

  /** A sampler that shares no rates with the other. */
  public CycleSampler newTemperedSampler(SamplePath path) {
    return newSampler(
        path, List.of(hasTails ? new TailSampling(new TemperedRates()) : new TemperedRates()));
  }

  private CycleSampler newSampler(SamplePath path, List<Proposal> proposals) {
    FiringRule rule = approximation.newRule();
    return new ImportanceSampler(
        survey,
        rule,
        random ->
            isMarkovian
                ? new BiasedJumpChain(rule, random, path)
                : new BiasedGeneralProcess(
                    path, engine.tables().rules, random, survey.target.lab.options.seed()),
        proposals);
  }
}
