package dev.spn.solvers.solver;

import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.service.Context;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.passage.AbsorbingChain;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientSolution;
import dev.spn.solvers.measure.TransientQueries;
import dev.spn.solvers.runtime.Costs;
import dev.spn.solvers.runtime.RunCache;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** A solver of the measures that have a time. Each subclass has its way through that time. */
public abstract class TransientSolver implements Solver {
  /** Work goes on to this share of the tolerance, so that the tolerance's last digit is right. */
  private static final double AIM = 0.05;

  private static final double TIGHTEST_AIM = 1e-16;

  /** For a subclass. */
  protected TransientSolver() {}

  /** Its offer for a chain up to these rising, positive times. */
  protected abstract Offer offer(Generator chain, double[] times, Context context);

  /** Solves a problem, to this relative error in each mean if it can. */
  public abstract TransientSolution evolve(TransientProblem problem, double aim, Context context);

  /** Whether its bounds are proved. */
  protected abstract boolean proves();

  @Override
  public Offer assess(Net net, Measure measure, Context context) {
    Optional<Offer> refusal = Costs.refusal(net, measure, context);
    if (refusal.isPresent()) {
      return refusal.get();
    }
    if (!measure.queries().stream().allMatch(query -> query.kind().isTransient())) {
      return new Offer.Refusal("only measures with a time are computed");
    }
    if (context.options().certify() && !proves()) {
      return new Offer.Refusal("its bounds are not proved, as --certify asks");
    }
    Ctmc ctmc = context.service(StateSpaceBuilder.class).ctmc(net);
    Offer dearest = new Offer.Bid(0);
    for (Query query : measure.queries()) {
      double[] times = TransientQueries.positiveTimes(query);
      Generator chain =
          query.kind().watchesFailures()
              ? AbsorbingChain.of(ctmc, query, context.service(RunCache.class)).chain()
              : ctmc.generator();
      Offer offer = times.length == 0 ? new Offer.Bid(0) : offer(chain, times, context);
      if (offer instanceof Offer.Refusal) {
        return offer;
      }
      if (dearest instanceof Offer.Bid before
          && !(offer instanceof Offer.Bid bid && bid.cost() <= before.cost())) {
        dearest = offer;
      }
    }
    return dearest;
  }

  @Override
  public final Solution solve(Net net, List<Measure> measures, Context context) {
    Ctmc ctmc = context.service(StateSpaceBuilder.class).ctmc(net);
    TransientQueries queries = new TransientQueries(ctmc, context.service(RunCache.class));
    Map<Query, TransientQueries.Wanted> wanted = new HashMap<>();
    for (Measure measure : measures) {
      measure
          .queries()
          .forEach(query -> wanted.computeIfAbsent(query, key -> queries.add(query, 0)));
      if (measure.asksForProbabilities()) {
        queries.addDistribution(measure.queries().get(0).times().get(0));
      }
    }
    Function<Measure, Answer> answer =
        measure -> measure.answer(query -> Objects.requireNonNull(wanted.get(query)).estimates());
    double aim = AIM * context.options().tolerance();
    queries.solve(this, aim, context);
    List<Answer> answers = measures.stream().map(answer).toList();
    double shortfall = 0;
    for (int i = 0; i < answers.size(); i++) {
      if (mayCancel(measures.get(i), wanted)) {
        for (Estimate estimate : answers.get(i).estimates()) {
          shortfall = Math.max(shortfall, estimate.relativeError() / context.options().tolerance());
        }
      }
    }
    if (shortfall > 1) {
      queries.solve(this, Math.max(TIGHTEST_AIM, aim / shortfall / 100), context);
      answers = measures.stream().map(answer).toList();
    }
    Solution solution = Solution.of(answers);
    return queries.distribution().map(solution::withProbabilities).orElse(solution);
  }

  private static boolean mayCancel(Measure measure, Map<Query, TransientQueries.Wanted> wanted) {
    return !(measure.expression() instanceof Query query)
        || Objects.requireNonNull(wanted.get(query)).hasBothSigns();
  }
}
