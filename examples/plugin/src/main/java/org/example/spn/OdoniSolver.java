package org.example.spn;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Value iteration (Odoni, Operations Research 17, 1969). Each sweep averages a reward over one more
 * step of the uniformized chain, and its least and greatest entries bound the long-run mean.
 */
public final class OdoniSolver implements Solver {
  @Override
  public String name() {
    return "odoni";
  }

  @Override
  public String description() {
    return "value iteration, with proved bounds on long-run means";
  }

  @Override
  public Map<String, String> options() {
    return Map.of("sweeps", "the most sweeps to make (default: 10000)");
  }

  @Override
  public Offer assess(Net net, Measure measure, Context context) {
    for (Query query : measure.queries()) {
      if (query.kind() != Query.Kind.THROUGHPUT
          && (query.kind() != Query.Kind.STEADY || query.reward().readsTime())) {
        return new Offer.Refusal(query + " is no long-run mean of the marking");
      }
    }
    Generator chain = context.service(StateSpaceBuilder.class).ctmc(net).generator();
    return new Offer.Bid((double) sweeps(context) * (double) chain.entries());
  }

  @Override
  public Solution solve(Net net, List<Measure> measures, Context context) {
    Ctmc ctmc = context.service(StateSpaceBuilder.class).ctmc(net);
    Function<Query, List<Estimate>> means = query -> List.of(mean(query, ctmc, context));
    return Solution.of(measures.stream().map(measure -> measure.answer(means)).toList());
  }

  private static Estimate mean(Query query, Ctmc ctmc, Context context) {
    Generator chain = ctmc.generator();
    Ctmc.Rewards rewards = ctmc.rewards(List.of(query));
    double[] values = new double[chain.size()];
    double[] reward = new double[1];
    double pace = 0;
    for (int state = 0; state < values.length; state++) {
      rewards.read(state, reward);
      values[state] = reward[0];
      pace = Math.max(pace, 1.05 * chain.exitRate(state));
    }
    double step = 1 / pace;
    int[] terms = new int[values.length];
    chain.forEachRate((from, to, rate) -> terms[from]++);
    int roundings = 4 + Arrays.stream(terms).max().orElse(0);
    // A sweep is an average, so it does not amplify the rounding errors of earlier ones.
    double rounding = 0;
    for (int left = sweeps(context); ; left--) {
      DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
      double middle = (range.getMin() + range.getMax()) / 2;
      rounding += roundings * Math.ulp(Math.max(-range.getMin(), range.getMax()));
      Estimate mean = Estimate.within(middle, range.getMax() - middle + rounding, Accuracy.BOUNDED);
      if (left == 0 || mean.relativeError() <= context.options().tolerance() / 10) {
        return mean;
      }
      context.service(Cancellation.class).check();
      double[] old = values.clone();
      chain.forEachRate((from, to, rate) -> values[from] += rate * step * (old[to] - old[from]));
    }
  }

  private static int sweeps(Context context) {
    return context.options().pluginCount("sweeps", 10_000);
  }
}
