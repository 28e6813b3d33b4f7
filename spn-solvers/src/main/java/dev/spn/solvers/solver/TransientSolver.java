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
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.measure.ChainProblem;
import dev.spn.solvers.measure.TransientMethod;
import dev.spn.solvers.measure.TransientQueries;
import dev.spn.solvers.runtime.Costs;
import dev.spn.solvers.runtime.RunCache;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** A solver of transient measures. Each subclass supplies a numerical method, and its cost. */
public abstract class TransientSolver implements Solver, TransientMethod {
  /** Work goes on to this share of the tolerance, so that the tolerance's last digit is right. */
  private static final double AIM = 0.05;

  private static final double TIGHTEST_AIM = 1e-16;

  private static final Offer NO_PROBABILITIES =
      new Offer.Refusal("no state probabilities are computed");
  private static final Offer NO_PROOF =
      new Offer.Refusal("its bounds are not proved, as --certify asks");

  TransientSolver() {}

  /** Its offer for a chain up to these rising, positive times. */
  protected abstract Offer offer(Generator chain, double[] times, Context context);

  /** Whether its bounds are proved. */
  protected abstract boolean proves();

  /** Whether its method can give the probability of each state. */
  protected boolean computesProbabilities() {
    return true;
  }

  @Override
  public final Offer assess(Net net, Measure measure, Context context) {
    if (measure.asksForProbabilities() && !computesProbabilities()) {
      return NO_PROBABILITIES;
    }
    Optional<Offer> refusal = ChainProblem.refusal(net, measure, context);
    if (refusal.isPresent()) {
      return refusal.get();
    }
    if (!ChainProblem.allAre(ChainProblem.Transient.class, measure)) {
      return new Offer.Refusal("only measures with a time are computed");
    }
    if (context.options().certify() && !proves()) {
      return NO_PROOF;
    }
    Ctmc ctmc = context.service(StateSpaceBuilder.class).ctmc(net);
    List<Offer> offers = new ArrayList<>();
    for (ChainProblem.Transient problem : problems(List.of(measure))) {
      double[] times = TransientQueries.positiveTimes(problem.query());
      Generator chain = TransientQueries.chainOf(problem, ctmc, context.service(RunCache.class));
      offers.add(times.length == 0 ? new Offer.Bid(0) : offer(chain, times, context));
    }
    return Costs.mostExpensive(offers);
  }

  /** Its offer for a problem that another solver poses on this chain. */
  final Offer assess(Generator chain, TransientProblem problem, Context context) {
    if (problem.distributionTime().isPresent() && !computesProbabilities()) {
      return NO_PROBABILITIES;
    }
    return context.options().certify() && !proves()
        ? NO_PROOF
        : offer(chain, problem.times(), context);
  }

  private static List<ChainProblem.Transient> problems(List<Measure> measures) {
    return ChainProblem.select(ChainProblem.Transient.class, ChainProblem.of(measures));
  }

  @Override
  public final Solution solve(Net net, List<Measure> measures, Context context) {
    Ctmc ctmc = context.service(StateSpaceBuilder.class).ctmc(net);
    TransientQueries queries = new TransientQueries(ctmc, context.service(RunCache.class));
    Map<Query, TransientQueries.Request> requests = new HashMap<>();
    problems(measures).forEach(problem -> requests.put(problem.query(), queries.add(problem, 0)));
    for (Measure measure : measures) {
      if (measure.asksForProbabilities()) {
        queries.addDistribution(measure.queries().get(0).times().get(0));
      }
    }
    Function<Measure, Answer> answer =
        measure -> measure.answer(query -> Objects.requireNonNull(requests.get(query)).estimates());
    double aim = AIM * context.options().tolerance();
    queries.solve(this, aim, context);
    List<Answer> answers = measures.stream().map(answer).toList();
    double shortfall = 0;
    for (int i = 0; i < answers.size(); i++) {
      if (mayCancel(measures.get(i), requests)) {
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

  /** Whether the measure is a difference, whose terms then need more digits than it does. */
  private static boolean mayCancel(Measure measure, Map<Query, TransientQueries.Request> requests) {
    return !(measure.expression() instanceof Query query)
        || Objects.requireNonNull(requests.get(query)).hasBothSigns();
  }
}
