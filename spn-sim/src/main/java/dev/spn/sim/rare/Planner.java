package dev.spn.sim.rare;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Query;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.source.Names;
import dev.spn.sim.campaign.Campaign;
import dev.spn.sim.campaign.Laboratory;
import dev.spn.sim.engine.Engine;
import dev.spn.sim.engine.SamplePath;
import dev.spn.sim.rare.chain.LikeliestPaths;
import dev.spn.sim.rare.cycle.ExponentialApproximation;
import dev.spn.sim.rare.cycle.Survey;
import dev.spn.sim.rare.cycle.Target;
import dev.spn.sim.rare.sampling.ImportanceSampling;
import dev.spn.sim.rare.splitting.BlindSpots;
import dev.spn.sim.rare.splitting.Ladder;
import dev.spn.sim.rare.splitting.Splitting;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Decides for each query whether it is rare, and which method suits it. */
public final class Planner {
  /** Plain simulation must be worth so many effective samples within the pilot run's length. */
  private static final double FEWEST_EFFECTIVE = 20;

  /** Below this, a path's weight would underflow. */
  private static final double LEAST_WEIGHT = 1e-280;

  private static final Set<Query.Kind> PLAIN =
      EnumSet.of(Query.Kind.AT, Query.Kind.ACCUMULATED, Query.Kind.AVERAGE, Query.Kind.FIRINGS);

  private final Laboratory lab;
  private final Overrides overrides;
  private final Engine engine;

  /** For one experiment. */
  public Planner(Laboratory lab, Overrides overrides) {
    this.lab = lab;
    this.overrides = overrides;
    engine = lab.engine(List.of());
  }

  /** The query's campaign, unless plain simulation is to take it. */
  public Optional<Campaign> plan(Query query) {
    boolean readsTime =
        !lab.net.variables().isEmpty()
            || lab.net.transitions().stream()
                .flatMap(t -> t.expressions().stream())
                .anyMatch(Expression::readsTime)
            || (!query.kind().countsFirings() && query.reward().readsTime());
    if (readsTime || PLAIN.contains(query.kind())) {
      return plain(
          query,
          readsTime
              ? "it depends on the time, or on a variable"
              : "rare-event has no method for " + query.kind());
    }
    if (query.kind().isTransient() && Collections.max(query.times()) == 0) {
      return Optional.empty();
    }
    List<Optional<Campaign>> planned = new ArrayList<>();
    lab.play(
        engine,
        0,
        1,
        Double.POSITIVE_INFINITY,
        (path, from, to) -> plan(new Survey(lab, query, path), path),
        planned::add);
    if (planned.isEmpty()) {
      throw new AnalysisException(
          AnalysisException.Reason.OUT_OF_TIME,
          "the pilot runs for " + query + " did not end within " + lab.limit(),
          "raise --max-time");
    }
    return planned.get(0);
  }

  private Optional<Campaign> plan(Survey survey, SamplePath path) {
    Target target = survey.target;
    boolean isWanted = survey.isRare || overrides.asksForBiasing || overrides.asksForSplitting;
    if ((target.query.kind().watchesFailures() && target.usual == 0)
        || (!isWanted && (target.stops || !survey.regenerates))) {
      return Optional.empty();
    }
    if (!survey.regenerates && !target.query.kind().isTransient()) {
      return withoutCycles(survey, path);
    }
    ExponentialApproximation approximation = new ExponentialApproximation(lab.compiled);
    LikeliestPaths paths = new LikeliestPaths(survey, approximation.newRule(), () -> path.book(0));
    // A frequent event may still owe most of its reward to a rare and long stay.
    if (!isWanted && paths.stepsPerEffectiveSample() * FEWEST_EFFECTIVE < Survey.STEPS) {
      return Optional.empty();
    }
    Optional<int[]> trap = paths.trap().filter(marking -> isMarkovian());
    if (trap.isPresent() && !target.query.kind().isTransient()) {
      throw target.noReturn(trap.get(), survey.home);
    }
    ImportanceSampling sampling =
        new ImportanceSampling(survey, paths, approximation, overrides.failures, engine, path);
    PilotSample pilot = PilotSample.of(survey, sampling.newSampler(path), path);
    double memory = trap.isPresent() ? Double.POSITIVE_INFINITY : pilot.memory();
    List<RareCampaign> campaigns =
        methods(survey, sampling, pilot, path).stream()
            .map(method -> new RareCampaign(survey, engine, method, memory))
            .toList();
    return campaigns.isEmpty()
        ? noWay(survey)
        : Optional.of(
            campaigns.size() == 1
                ? campaigns.get(0)
                : new CrossCheck(target, campaigns.get(0), campaigns.get(1)));
  }

  /** The method to start with, and one to check it, as far as they find the event. */
  private List<Method> methods(
      Survey survey, ImportanceSampling sampling, PilotSample pilot, SamplePath path) {
    boolean isChosen = overrides.asksForBiasing || overrides.asksForSplitting;
    boolean triesSplitting =
        overrides.asksForSplitting
            || (!overrides.asksForBiasing
                && !sampling.knowsEveryWay()
                && (sampling.isLikeAQueue()
                    || !(pilot.hitWeight() > LEAST_WEIGHT)
                    || (!pilot.isEven() && sampling.allowsSplitting())));
    Optional<Method> splitting = triesSplitting ? splitting(survey, path) : Optional.empty();
    if (!(pilot.hitWeight() > LEAST_WEIGHT)) {
      return splitting.stream().toList();
    }
    Method biasing =
        new Method(
            "importance sampling",
            sampling::newSampler,
            pilot.hitWeight(),
            !isChosen,
            sampling::accountsFor,
            isMarkovian()
                ? Optional.empty()
                : Optional.of(new BlindSpots(survey, pilot.hitWeight())));
    if (splitting.isPresent()) {
      return overrides.asksForSplitting
          ? List.of(splitting.get(), biasing)
          : List.of(biasing, splitting.get());
    }
    return overrides.asksForSplitting
        ? List.of()
        : List.of(
            biasing,
            new Method(
                "importance sampling with tempered rates",
                sampling::newTemperedSampler,
                pilot.hitWeight(),
                false,
                sampling::accountsFor,
                Optional.empty()));
  }

  private Optional<Method> splitting(Survey survey, SamplePath path) {
    Ladder ladder = new Ladder(survey, overrides.importance, overrides.levels, path);
    return ladder.hitWeight > LEAST_WEIGHT
        ? Optional.of(
            new Method(
                "splitting",
                each -> new Splitting(survey, ladder, each),
                ladder.hitWeight,
                !overrides.asksForSplitting,
                transition -> false,
                Optional.of(new BlindSpots(survey, ladder.hitWeight))))
        : Optional.empty();
  }

  private Optional<Campaign> withoutCycles(Survey survey, SamplePath path) {
    Query query = survey.target.query;
    if (query.kind() == Query.Kind.MTTF || overrides.asksForBiasing || !(survey.duration > 0)) {
      return plain(
          query,
          "the net does not keep coming back to a marking in which every clock starts afresh");
    }
    Optional<Method> splitting = splitting(survey, path);
    if (splitting.isEmpty()) {
      return noWay(survey);
    }
    lab.warn(
        "the net never starts afresh, so "
            + query
            + " comes from runs with a warm-up of "
            + Names.brief(Splitting.warmUp(survey))
            + ", and no second method checks it; if it takes longer to forget its start, raise"
            + " --warmup");
    return Optional.of(new RareCampaign(survey, engine, splitting.get(), Double.POSITIVE_INFINITY));
  }

  private boolean isMarkovian() {
    return lab.compiled.whyNotMarkovian().isEmpty();
  }

  private Optional<Campaign> noWay(Survey survey) {
    return plain(
        survey.target.query,
        "the pilot runs found no way to its event; it may be impossible, or need -O failures or"
            + " -O importance");
  }

  private Optional<Campaign> plain(Query query, String reason) {
    lab.warn("plain simulation is used for " + query + ", because " + reason);
    return Optional.empty();
  }
}
