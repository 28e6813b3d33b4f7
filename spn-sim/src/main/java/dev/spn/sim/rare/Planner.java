package dev.spn.sim.rare;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Query;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.source.Names;
import dev.spn.sim.campaign.Campaign;
import dev.spn.sim.campaign.Laboratory;
import dev.spn.sim.engine.Engine;
import dev.spn.sim.engine.SamplePath;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Decides for each query whether it is rare, and which method suits it. */
public final class Planner {
  /**
   * The replications of pilots count down from here, so that they share nothing with the others.
   */
  static final long PILOT = -1;

  /** Where failures have more of the jumps than this, the net is a queue rather than a plant. */
  private static final double MOST_FAILURE_SHARE = 0.2;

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
    Optional<String> why = lab.compiled.whyNotMarkovian();
    if (overrides.asksForBiasing && why.isPresent()) {
      throw new AnalysisException(
          AnalysisException.Reason.UNSUPPORTED,
          "failure biasing needs a Markov chain, but " + why.get(),
          "use -O method=splitting");
    }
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
    Query query = survey.target.query;
    if (!(survey.isRare || overrides.asksForBiasing || overrides.asksForSplitting)
        || (query.kind().watchesFailures() && survey.target.usual == 0)) {
      return Optional.empty();
    }
    boolean hasCycles = survey.regenerates || query.kind().isTransient();
    if (!hasCycles
        && (query.kind() == Query.Kind.MTTF
            || overrides.asksForBiasing
            || !(survey.duration > 0))) {
      return plain(
          query,
          "the net does not keep coming back to a marking in which every clock starts afresh");
    }
    if (hasCycles && !overrides.asksForSplitting && lab.compiled.whyNotMarkovian().isEmpty()) {
      Roles roles = new Roles(survey, overrides.failures, path);
      if (overrides.asksForBiasing || roles.failureShare <= MOST_FAILURE_SHARE) {
        Bias bias = Bias.tuned(survey, roles, path);
        return campaign(
            survey, bias.hitWeight(), null, each -> new Biasing(survey, roles, bias, each));
      }
    }
    Ladder ladder = new Ladder(survey, overrides, path);
    if (!hasCycles && ladder.hitWeight > LEAST_WEIGHT) {
      lab.warn(
          "the net never starts afresh, so "
              + query
              + " comes from runs with a warm-up of "
              + Names.brief(Splitting.warmUp(survey))
              + "; if it takes longer to forget its start, raise --warmup");
    }
    return campaign(
        survey,
        ladder.hitWeight,
        new BlindSpots(survey, ladder.hitWeight),
        each -> new Splitting(survey, ladder, each));
  }

  private Optional<Campaign> campaign(
      Survey survey,
      double hitWeight,
      @Nullable BlindSpots blindSpots,
      Function<SamplePath, Sampler> samplers) {
    return hitWeight > LEAST_WEIGHT
        ? Optional.of(
            new RareCampaign(
                survey, new Series.Source(lab, engine, samplers), hitWeight, blindSpots))
        : plain(
            survey.target.query,
            "the pilot runs found no way to its event; it may be impossible, or need -O failures or"
                + " -O importance");
  }

  private Optional<Campaign> plain(Query query, String reason) {
    lab.warn("plain simulation is used for " + query + ", because " + reason);
    return Optional.empty();
  }
}
