package dev.spn.sim.rareevent;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Query;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.source.Names;
import dev.spn.sim.estimator.Estimator;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.path.SamplePathFactory;
import dev.spn.sim.rareevent.importancesampling.ProposalSelection;
import dev.spn.sim.rareevent.regenerative.ExponentialApproximation;
import dev.spn.sim.rareevent.regenerative.PilotRun;
import dev.spn.sim.rareevent.regenerative.RareEvent;
import dev.spn.sim.rareevent.splitting.MissedContributionCheck;
import dev.spn.sim.rareevent.splitting.MultilevelSplitting;
import dev.spn.sim.rareevent.splitting.SplittingLevels;
import dev.spn.sim.rareevent.zerovariance.BestFirstExploration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Decides for each query whether it is rare, and which method suits it. */
public final class RareEventPlanner {
  /** Plain simulation must be worth so many effective samples within the pilot run's length. */
  private static final double FEWEST_EFFECTIVE = 20;

  /** Below this, a path's weight would underflow. */
  private static final double LEAST_WEIGHT = 1e-280;

  private final SimulationContext lab;
  private final RareEventOptions overrides;
  private final SamplePathFactory engine;

  /** For one experiment. */
  public RareEventPlanner(SimulationContext lab, RareEventOptions overrides) {
    this.lab = lab;
    this.overrides = overrides;
    engine = lab.engine(List.of());
  }

  /** The query's campaign, unless plain simulation is to take it. */
  public Optional<Estimator> plan(EstimationProblem problem) {
    Query query = problem.query();
    boolean readsTime =
        !lab.net.variables().isEmpty()
            || lab.net.transitions().stream()
                .flatMap(t -> t.expressions().stream())
                .anyMatch(Expression::readsTime)
            || problem.rewardReadsTime();
    if (readsTime || !RegenerativeMethod.supports(problem)) {
      return plain(
          query,
          readsTime
              ? "it depends on the time, or on a variable"
              : "rare-event has no method for " + problem.functionName());
    }
    if (RareEvent.horizonOf(problem) == 0) {
      return Optional.empty();
    }
    List<Optional<Estimator>> planned = new ArrayList<>();
    lab.play(
        engine,
        0,
        1,
        Double.POSITIVE_INFINITY,
        (path, from, to) -> plan(new PilotRun(lab, problem, path), path),
        planned::add);
    if (planned.isEmpty()) {
      throw new AnalysisException(
          AnalysisException.Reason.OUT_OF_TIME,
          "the pilot runs for " + query + " did not end within " + lab.limit(),
          "raise --max-time");
    }
    return planned.get(0);
  }

  private Optional<Estimator> plan(PilotRun survey, SamplePath path) {
    RareEvent target = survey.target;
    boolean isWanted = survey.isRare || overrides.asksForBiasing || overrides.asksForSplitting;
    if ((target.problem.observesFailures() && target.usual == 0)
        || (!isWanted && (target.stops || !survey.regenerates))) {
      return Optional.empty();
    }
    if (!survey.regenerates && !target.hasHorizon()) {
      return withoutCycles(survey, path);
    }
    ExponentialApproximation approximation = new ExponentialApproximation(lab.compiled);
    BestFirstExploration paths =
        new BestFirstExploration(survey, approximation.newRule(), () -> path.addExternalFirings(0));
    // A frequent event may still owe most of its reward to a rare and long stay.
    if (!isWanted && paths.stepsPerEffectiveSample() * FEWEST_EFFECTIVE < PilotRun.STEPS) {
      return Optional.empty();
    }
    Optional<int[]> trap = paths.trap().filter(marking -> isMarkovian());
    if (trap.isPresent() && !target.hasHorizon()) {
      throw target.noReturn(trap.get(), survey.home);
    }
    ProposalSelection sampling =
        new ProposalSelection(survey, paths, approximation, overrides.failures, engine, path);
    ImportanceSamplingPilot pilot =
        ImportanceSamplingPilot.of(survey, sampling.newSampler(path), path);
    double memory = trap.isPresent() ? Double.POSITIVE_INFINITY : pilot.memory();
    List<RareEventEstimator> campaigns =
        methods(survey, sampling, pilot, path).stream()
            .map(method -> new RareEventEstimator(survey, engine, method, memory))
            .toList();
    return campaigns.isEmpty()
        ? noWay(survey)
        : Optional.of(
            campaigns.size() == 1
                ? campaigns.get(0)
                : new CrossCheck(target, campaigns.get(0), campaigns.get(1)));
  }

  /** The method to start with, and one to check it, as far as they find the event. */
  private List<SamplingMethod> methods(
      PilotRun survey, ProposalSelection sampling, ImportanceSamplingPilot pilot, SamplePath path) {
    boolean isChosen = overrides.asksForBiasing || overrides.asksForSplitting;
    boolean triesSplitting =
        overrides.asksForSplitting
            || (!overrides.asksForBiasing
                && !sampling.knowsEveryWay()
                && (sampling.isLikeAQueue()
                    || !(pilot.hitWeight() > LEAST_WEIGHT)
                    || (!pilot.isEven() && sampling.allowsSplitting())));
    Optional<SamplingMethod> splitting =
        triesSplitting ? splitting(survey, path) : Optional.empty();
    if (!(pilot.hitWeight() > LEAST_WEIGHT)) {
      return splitting.stream().toList();
    }
    SamplingMethod biasing =
        new SamplingMethod(
            "importance sampling",
            sampling::newSampler,
            pilot.hitWeight(),
            !isChosen,
            sampling::accountsFor,
            isMarkovian()
                ? Optional.empty()
                : Optional.of(new MissedContributionCheck(survey, pilot.hitWeight())));
    if (splitting.isPresent()) {
      return overrides.asksForSplitting
          ? List.of(splitting.get(), biasing)
          : List.of(biasing, splitting.get());
    }
    return overrides.asksForSplitting
        ? List.of()
        : List.of(
            biasing,
            new SamplingMethod(
                "importance sampling with tempered rates",
                sampling::newTemperedSampler,
                pilot.hitWeight(),
                false,
                sampling::accountsFor,
                Optional.empty()));
  }

  private Optional<SamplingMethod> splitting(PilotRun survey, SamplePath path) {
    SplittingLevels ladder =
        new SplittingLevels(survey, overrides.importance, overrides.levels, path);
    return ladder.hitWeight > LEAST_WEIGHT
        ? Optional.of(
            new SamplingMethod(
                "splitting",
                each -> new MultilevelSplitting(survey, ladder, each),
                ladder.hitWeight,
                !overrides.asksForSplitting,
                transition -> false,
                Optional.of(new MissedContributionCheck(survey, ladder.hitWeight))))
        : Optional.empty();
  }

  private Optional<Estimator> withoutCycles(PilotRun survey, SamplePath path) {
    Query query = survey.target.query;
    if (survey.target.stops || overrides.asksForBiasing || !(survey.duration > 0)) {
      return plain(
          query,
          "the net does not keep coming back to a marking in which every clock starts afresh");
    }
    Optional<SamplingMethod> splitting = splitting(survey, path);
    if (splitting.isEmpty()) {
      return noWay(survey);
    }
    lab.warn(
        "the net never starts afresh, so "
            + query
            + " comes from runs with a warm-up of "
            + Names.brief(MultilevelSplitting.warmUp(survey))
            + ", and no second method checks it; if it takes longer to forget its start, raise"
            + " --warmup");
    return Optional.of(
        new RareEventEstimator(survey, engine, splitting.get(), Double.POSITIVE_INFINITY));
  }

  private boolean isMarkovian() {
    return lab.compiled.whyNotMarkovian().isEmpty();
  }

  private Optional<Estimator> noWay(PilotRun survey) {
    return plain(
        survey.target.query,
        "the pilot runs found no way to its event; it may be impossible, or need -O failures or"
            + " -O importance");
  }

  private Optional<Estimator> plain(Query query, String reason) {
    lab.warn("plain simulation is used for " + query + ", because " + reason);
    return Optional.empty();
  }
}
