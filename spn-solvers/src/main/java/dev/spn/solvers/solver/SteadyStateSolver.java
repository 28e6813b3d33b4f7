package dev.spn.solvers.solver;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.service.Context;
import dev.spn.api.service.Journal;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StateSpace;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.markov.gth.GthStationary;
import dev.spn.solvers.markov.passage.MeanTimeToAbsorption;
import dev.spn.solvers.markov.steadystate.ClassDecomposition;
import dev.spn.solvers.markov.steadystate.LimitingDistribution;
import dev.spn.solvers.measure.SteadyStateMeasures;
import dev.spn.solvers.runtime.Costs;
import dev.spn.solvers.runtime.RunCache;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * A solver of the measures that come down to stationary distributions: those of the long run, and
 * the mean time to failure. Each subclass has its way to solve an irreducible chain.
 */
public abstract class SteadyStateSolver implements Solver {
  /** Among many classes, the small ones are eliminated: any other way would be mostly overhead. */
  private static final int MANY_CLASSES = 16;

  private static final int SMALL_CLASS = 200;

  private record Cost(double operations) {}

  SteadyStateSolver() {}

  /** About the operations that an irreducible chain takes. */
  abstract double operations(Generator chain, Context context);

  /** The distribution of an irreducible chain, not yet refined. */
  public abstract StationaryVector stationary(Generator chain, Context context);

  /** Whether {@code auto} may choose it whatever the cost. */
  boolean isLastResort() {
    return false;
  }

  /** Whether a query is of a kind that these solvers take. */
  public static boolean takes(Query query) {
    return !query.kind().isTransient();
  }

  @Override
  public Offer assess(Net net, Measure measure, Context context) {
    Optional<Offer> refusal = Costs.refusal(net, measure, context);
    if (refusal.isPresent()) {
      return refusal.get();
    }
    if (!measure.queries().stream().allMatch(SteadyStateSolver::takes)) {
      return new Offer.Refusal("only long-run measures and mttf are computed, none with a time");
    }
    return assess(context.service(StateSpaceBuilder.class).ctmc(net), measure.queries(), context);
  }

  /** Its offer for queries that it takes, on a given chain. */
  public Offer assess(Ctmc ctmc, List<Query> queries, Context context) {
    double cost = 0;
    for (Query query : queries) {
      cost = Math.max(cost, cost(ctmc, query, context));
    }
    return offer(cost);
  }

  /** Its offer for one irreducible chain. */
  public Offer assess(Generator chain, Context context) {
    return offer(operations(chain, context));
  }

  private Offer offer(double cost) {
    return isLastResort() ? new Offer.Bid(Math.min(cost, Costs.MOST_UNASKED)) : Costs.offer(cost);
  }

  private double cost(Ctmc ctmc, Query query, Context context) {
    RunCache memo = context.service(RunCache.class);
    if (query.kind() == Query.Kind.MTTF) {
      MeanTimeToAbsorption lifetime = MeanTimeToAbsorption.of(ctmc, query, memo);
      return memo.get(
              Cost.class,
              List.of(this, lifetime),
              () -> new Cost(lifetime.chain().map(chain -> operations(chain, context)).orElse(0.0)))
          .operations();
    }
    ClassDecomposition parts = ClassDecomposition.of(ctmc, memo);
    return memo.get(Cost.class, List.of(this, parts), () -> new Cost(cost(parts, context)))
        .operations();
  }

  private double cost(ClassDecomposition parts, Context context) {
    double cost = 0;
    for (Generator chain : parts.chains()) {
      cost +=
          isAmongMany(chain, parts) ? Math.pow(chain.size(), 3) / 3 : operations(chain, context);
    }
    return cost;
  }

  private static boolean isAmongMany(Generator chain, ClassDecomposition parts) {
    return parts.classes.size() > MANY_CLASSES && chain.size() < SMALL_CLASS;
  }

  public LimitingDistribution distribution(Ctmc ctmc, Context context) {
    ClassDecomposition parts = ClassDecomposition.of(ctmc, context.service(RunCache.class));
    reportClosedClasses(parts, ctmc.states(), context);
    return new LimitingDistribution(
        parts,
        chain ->
            isAmongMany(chain, parts)
                ? new GthStationary(chain, context)
                : stationary(chain, context));
  }

  /** Reports a marking of each closed class, unless the chain is irreducible or has a deadlock. */
  private static void reportClosedClasses(
      ClassDecomposition parts, StateSpace states, Context context) {
    if (parts.isIrreducible() || states.counts().deadlocks() > 0) {
      return;
    }
    Journal journal = context.service(Journal.class);
    BitSet reported = new BitSet();
    for (int state = 0; state < states.size(); state++) {
      int closed = parts.classOf(state);
      if (closed != ClassDecomposition.TRANSIENT && !reported.get(closed)) {
        reported.set(closed);
        journal.recurrent(states.marking(state));
      }
    }
  }

  @Override
  public final Solution solve(Net net, List<Measure> measures, Context context) {
    return solve(context.service(StateSpaceBuilder.class).ctmc(net), measures, context);
  }

  /** Computes the measures on a given chain. */
  public final Solution solve(Ctmc ctmc, List<Measure> measures, Context context) {
    return new SteadyStateMeasures(this, ctmc, measures, context).solve();
  }
}
