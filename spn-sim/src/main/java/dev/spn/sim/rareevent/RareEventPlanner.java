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

/** Decides for each query whether its event is rare, and which methods suit it. */
public final class RareEventPlanner {
  /** Plain simulation is used if it gives so many effective samples in a pilot run's length. */
  private static final double MIN_EFFECTIVE_SAMPLES = 20;

  /** Below this, a path's weight would underflow. */
  private static final double MIN_PROBABILITY = 1e-280;

  private final SimulationContext context;
  private final RareEventOptions userOptions;
  private final SamplePathFactory pathFactory;

  /** For the queries of one simulation. */
  public RareEventPlanner(SimulationContext context, RareEventOptions userOptions) {
    this.context = context;
    this.userOptions = userOptions;
    pathFactory = context.pathFactory(List.of());
  }

  /**
   * Runs the pilots for a problem, and returns its estimator; empty if plain simulation is to be
   * used.
   */
  public Optional<Estimator> plan(EstimationProblem problem) {
    Query query = problem.query();
    boolean readsTime =
        !context.net.variables().isEmpty()
            || context.net.transitions().stream()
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
    context.executor.run(
        pathFactory,
        0,
        1,
        Double.POSITIVE_INFINITY,
        (path, from, to) -> plan(new PilotRun(context, problem, path), path),
        planned::add);
    if (planned.isEmpty()) {
      throw new AnalysisException(
          AnalysisException.Reason.OUT_OF_TIME,
          "the pilot runs for " + query + " did not end within " + context.timeLimit.describe(),
          "raise --max-time");
    }
    return planned.get(0);
  }

  private Optional<Estimator> plan(PilotRun pilotRun, SamplePath path) {
    RareEvent event = pilotRun.event;
    boolean isWanted =
        pilotRun.isRare || userOptions.asksForBiasing || userOptions.asksForSplitting;
    if ((event.problem.observesFailures() && event.usualReward == 0)
        || (!isWanted && (event.endsPath || !pilotRun.regenerates))) {
      return Optional.empty();
    }
    if (!pilotRun.regenerates && !event.hasHorizon()) {
      return withoutCycles(pilotRun, path);
    }
    ExponentialApproximation approximation = new ExponentialApproximation(context.compiled);
    BestFirstExploration exploration =
        new BestFirstExploration(
            pilotRun, approximation.newRule(), () -> path.addExternalFirings(0));
    // A frequent event may still owe most of its reward to a rare and long sojourn.
    if (!isWanted
        && exploration.stepsPerEffectiveSample() * MIN_EFFECTIVE_SAMPLES < PilotRun.STEPS) {
      return Optional.empty();
    }
    Optional<int[]> trap = exploration.trap().filter(marking -> isMarkovian());
    if (trap.isPresent() && !event.hasHorizon()) {
      throw event.noReturnError(trap.get(), pilotRun.regenerationState);
    }
    ProposalSelection proposals =
        new ProposalSelection(
            pilotRun, exploration, approximation, userOptions.failures, pathFactory, path);
    ImportanceSamplingPilot pilot =
        ImportanceSamplingPilot.of(pilotRun, proposals.newSampler(path), path);
    double relaxationTime = trap.isPresent() ? Double.POSITIVE_INFINITY : pilot.relaxationTime();
    List<RareEventEstimator> estimators =
        methods(pilotRun, proposals, pilot, path).stream()
            .map(method -> new RareEventEstimator(pilotRun, pathFactory, method, relaxationTime))
            .toList();
    return estimators.isEmpty()
        ? eventNotFound(pilotRun)
        : Optional.of(
            estimators.size() == 1
                ? estimators.get(0)
                : new CrossCheck(event, estimators.get(0), estimators.get(1)));
  }

  /** The method to start with and one to check it, less any whose pilot did not find the event. */
  private List<SamplingMethod> methods(
      PilotRun pilotRun,
      ProposalSelection proposals,
      ImportanceSamplingPilot pilot,
      SamplePath path) {
    boolean isChosenByUser = userOptions.asksForBiasing || userOptions.asksForSplitting;
    boolean triesSplitting =
        userOptions.asksForSplitting
            || (!userOptions.asksForBiasing
                && !proposals.isExplorationComplete()
                && (proposals.hasLikelyFailures()
                    || !(pilot.hitProbability() > MIN_PROBABILITY)
                    || (!pilot.hasEvenWeights() && proposals.allowsSplitting())));
    Optional<SamplingMethod> splitting =
        triesSplitting ? splitting(pilotRun, path) : Optional.empty();
    if (!(pilot.hitProbability() > MIN_PROBABILITY)) {
      return splitting.stream().toList();
    }
    SamplingMethod biasing =
        new SamplingMethod(
            "importance sampling",
            proposals::newSampler,
            pilot.hitProbability(),
            !isChosenByUser,
            proposals::accountsFor,
            isMarkovian()
                ? Optional.empty()
                : Optional.of(new MissedContributionCheck(pilotRun, pilot.hitProbability())));
    if (splitting.isPresent()) {
      return userOptions.asksForSplitting
          ? List.of(splitting.get(), biasing)
          : List.of(biasing, splitting.get());
    }
    return userOptions.asksForSplitting
        ? List.of()
        : List.of(
            biasing,
            new SamplingMethod(
                "importance sampling with tempered rates",
                proposals::newTemperedSampler,
                pilot.hitProbability(),
                false,
                proposals::accountsFor,
                Optional.empty()));
  }

  private Optional<SamplingMethod> splitting(PilotRun pilotRun, SamplePath path) {
    SplittingLevels levels =
        new SplittingLevels(pilotRun, userOptions.importance, userOptions.levels, path);
    return levels.hitProbability > MIN_PROBABILITY
        ? Optional.of(
            new SamplingMethod(
                "splitting",
                each -> new MultilevelSplitting(pilotRun, levels, each),
                levels.hitProbability,
                !userOptions.asksForSplitting,
                transition -> false,
                Optional.of(new MissedContributionCheck(pilotRun, levels.hitProbability))))
        : Optional.empty();
  }

  /**
   * Without a regeneration state, only a steady-state ratio has a method: splitting after a
   * warm-up.
   */
  private Optional<Estimator> withoutCycles(PilotRun pilotRun, SamplePath path) {
    Query query = pilotRun.event.query;
    if (pilotRun.event.endsPath || userOptions.asksForBiasing || !(pilotRun.duration > 0)) {
      return plain(
          query,
          "the net does not keep coming back to a marking in which every clock starts afresh");
    }
    Optional<SamplingMethod> splitting = splitting(pilotRun, path);
    if (splitting.isEmpty()) {
      return eventNotFound(pilotRun);
    }
    context.warn(
        "the net never starts afresh, so "
            + query
            + " comes from runs with a warm-up of "
            + Names.brief(MultilevelSplitting.warmUp(pilotRun))
            + ", and no second method checks it; if it takes longer to forget its start, raise"
            + " --warmup");
    return Optional.of(
        new RareEventEstimator(pilotRun, pathFactory, splitting.get(), Double.POSITIVE_INFINITY));
  }

  private boolean isMarkovian() {
    return context.compiled.whyNotMarkovian().isEmpty();
  }

  private Optional<Estimator> eventNotFound(PilotRun pilotRun) {
    return plain(
        pilotRun.event.query,
        "the pilot runs found no way to its event; it may be impossible, or need -O failures or"
            + " -O importance");
  }

  private Optional<Estimator> plain(Query query, String reason) {
    context.warn("plain simulation is used for " + query + ", because " + reason);
    return Optional.empty();
  }
}
