package dev.spn.solvers.steady;

import dev.spn.api.estimate.Answer;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solution;
import dev.spn.api.service.Context;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.stationary.Stationary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * What the long-run solvers share: which measures they take, and refining until each is accurate.
 */
final class LongRun {
  /** Work goes on to this share of the tolerance, so that the tolerance's last digit is right. */
  private static final double AIM = 0.05;

  private static final int MOST_ROUNDS = 40;

  private final Context context;
  private final Ctmc ctmc;
  private final LongRunDistribution distribution;
  private final double aim;

  LongRun(Net net, Context context, Function<Generator, Stationary> method) {
    Decomposition parts = context.service(Decompositions.class).of(net);
    this.context = context;
    this.ctmc = parts.ctmc;
    this.distribution = new LongRunDistribution(parts, method);
    this.aim = AIM * context.options().tolerance();
  }

  /** A refusal, or else a bid at the cost that the chain's parts give. */
  static Offer assess(
      Net net, Measure measure, Context context, ToDoubleFunction<Decomposition> cost) {
    Optional<String> why = context.service(NetCompiler.class).compile(net).whyNotMarkovian();
    if (why.isPresent()) {
      return new Offer.Refusal("the net is no Markov chain: " + why.get());
    }
    for (Query query : measure.queries()) {
      if (query.kind() != Query.Kind.STEADY && query.kind() != Query.Kind.THROUGHPUT) {
        return new Offer.Refusal("only steady and throughput are computed");
      }
      if (query.kind() == Query.Kind.STEADY && query.reward().readsTime()) {
        return new Offer.Refusal(query + " depends on the time");
      }
    }
    return new Offer.Bid(cost.applyAsDouble(context.service(Decompositions.class).of(net)));
  }

  Solution solve(List<Measure> measures) {
    distribution.refine(null, 0.9 * aim);
    if (context.options().probabilities()) {
      refineEveryState();
    }
    List<Query> queries = queries(measures);
    LongRunMeans means = new LongRunMeans(ctmc, distribution, queries, context);
    for (int round = 0; round < MOST_ROUNDS && refineFor(measures, means); round++) {
      means = new LongRunMeans(ctmc, distribution, queries, context);
    }
    List<Answer> answers = new ArrayList<>();
    for (Measure measure : measures) {
      answers.add(new Answer.Single(measure.evaluate(means::of)));
    }
    Solution solution = Solution.of(answers);
    return context.options().probabilities()
        ? solution.withProbabilities(new LongRunProbabilities(ctmc, distribution))
        : solution;
  }

  /**
   * Refines where the inaccurate measures look; false if there are none, or nothing more can be
   * done.
   */
  private boolean refineFor(List<Measure> measures, LongRunMeans means) {
    List<Measure> inaccurate = new ArrayList<>();
    double worst = 0;
    for (Measure measure : measures) {
      double error = measure.evaluate(means::of).relativeError();
      if (error > aim) {
        inaccurate.add(measure);
        worst = Math.max(worst, error);
      }
    }
    if (inaccurate.isEmpty()) {
      return false;
    }
    double[] importance = means.importance(queries(inaccurate));
    return distribution.refine(
        importance, distribution.weightedError(importance) * aim / worst / 2);
  }

  /**
   * Brings the mean relative error of the states down, since tiny probabilities will be shown too.
   */
  private void refineEveryState() {
    double[] importance = new double[ctmc.states().size()];
    for (int round = 0; round < MOST_ROUNDS; round++) {
      Arrays.setAll(
          importance,
          state ->
              distribution.probability(state) > 1e-250 ? 1 / distribution.probability(state) : 0);
      if (!distribution.refine(importance, aim)) {
        return;
      }
    }
  }

  private static List<Query> queries(List<Measure> measures) {
    Set<Query> queries = new LinkedHashSet<>();
    measures.forEach(measure -> queries.addAll(measure.queries()));
    return List.copyOf(queries);
  }
}
