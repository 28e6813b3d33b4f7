package dev.spn.solvers.solver;

import dev.spn.api.estimate.Answer;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.service.Context;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.solvers.measure.ChainProblem;
import dev.spn.solvers.runtime.Costs;
import dev.spn.solvers.statistic.ChainQuantities;
import dev.spn.solvers.statistic.Statistics;
import java.util.List;
import java.util.Set;

/**
 * Distributions of quantities, and {@code until}. It poses chains, which the other solvers solve.
 */
public final class StatisticsSolver implements Solver {
  @Override
  public String name() {
    return "statistics";
  }

  @Override
  public String description() {
    return "variances, tails, quantiles, response times and until, on a Markov chain";
  }

  @Override
  public Set<Query.Kind> queryKinds() {
    return ChainProblem.kindsBeyondMeans();
  }

  @Override
  public Offer assess(Net net, Measure measure, Context context) {
    return ChainProblem.refusal(net, measure, context)
        .orElseGet(
            () ->
                Costs.offer(
                    Math.min(
                        Costs.MAX_AUTO_COST,
                        Costs.ofIteration(
                            context.service(StateSpaceBuilder.class).ctmc(net).generator()))));
  }

  @Override
  public Solution solve(Net net, List<Measure> measures, Context context) {
    ChainQuantities quantities =
        new ChainQuantities(
            context.service(StateSpaceBuilder.class).ctmc(net), new SelectedMethods(context));
    return Solution.of(measures.stream().map(measure -> answer(measure, quantities)).toList());
  }

  private static Answer answer(Measure measure, ChainQuantities quantities) {
    return measure.isDistribution()
        ? measure.answerDistribution(Statistics.distribution(measure.queries().get(0), quantities))
        : measure.answer(
            query ->
                ChainProblem.of(query) instanceof ChainProblem.Statistic statistic
                    ? Statistics.estimates(statistic, quantities)
                    : quantities.until(query));
  }
}
