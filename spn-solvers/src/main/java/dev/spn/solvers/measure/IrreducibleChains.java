package dev.spn.solvers.measure;

import dev.spn.api.net.Query;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solver;
import dev.spn.api.plugin.StationarySolver;
import dev.spn.api.service.Context;
import dev.spn.api.service.Journal;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StateSpace;
import dev.spn.solvers.markov.gth.GthStationary;
import dev.spn.solvers.markov.passage.MeanTimeToAbsorption;
import dev.spn.solvers.markov.steadystate.ClassDecomposition;
import dev.spn.solvers.markov.steadystate.LimitingDistribution;
import dev.spn.solvers.runtime.Costs;
import dev.spn.solvers.runtime.RunCache;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;

/**
 * The irreducible chains whose stationary vectors answer the steady-state problems of a net's
 * chain. It adds up what they would cost a solver, and hands them to it.
 */
public final class IrreducibleChains {
  /** Among many classes, the small ones are eliminated: any other way would be mostly overhead. */
  private static final int MANY_CLASSES = 16;

  private static final int SMALL_CLASS = 200;

  private final Ctmc ctmc;
  private final Context context;
  private final RunCache cache;

  /** For one chain. What it works out is kept in the run's cache. */
  public IrreducibleChains(Ctmc ctmc, Context context) {
    this.ctmc = ctmc;
    this.context = context;
    this.cache = context.service(RunCache.class);
  }

  /** The closed classes of the chain. */
  public ClassDecomposition classes() {
    return cache.get(
        ClassDecomposition.class,
        ctmc,
        () -> new ClassDecomposition(ctmc.generator(), ctmc.states()::initialProbability));
  }

  /** The problem whose solution is the MTTF of a query's {@code up}. */
  public MeanTimeToAbsorption timeToFailure(Query query) {
    return UpStates.of(ctmc, query, cache).timeToFailure();
  }

  /**
   * A solver's offer for the most expensive of some problems, or the first of its offers that is no
   * bid.
   *
   * @param solver names the offers in the cache, as many measures share one chain
   * @param offers gives its offer for one irreducible chain
   */
  public Offer offer(
      List<ChainProblem.Stationary> problems, Solver solver, Function<Generator, Offer> offers) {
    return Costs.mostExpensive(
        problems.stream().map(problem -> offer(problem, solver, offers)).toList());
  }

  private Offer offer(
      ChainProblem.Stationary problem, Solver solver, Function<Generator, Offer> offers) {
    return problem.match(
        mean -> offerForSteadyState(solver, offers),
        period -> offerForSteadyState(solver, offers),
        failure -> offerFor(timeToFailure(failure.query()), solver, offers));
  }

  private Offer offerFor(
      MeanTimeToAbsorption time, Solver solver, Function<Generator, Offer> offers) {
    return cache.get(
        Offer.class,
        List.of(solver, time),
        () -> time.chain().map(offers).orElse(new Offer.Bid(0)));
  }

  private Offer offerForSteadyState(Solver solver, Function<Generator, Offer> offers) {
    ClassDecomposition classes = classes();
    return cache.get(Offer.class, List.of(solver, classes), () -> offer(classes, offers));
  }

  /** The sum of the offers for the parts of any chain. */
  public static Offer offer(ClassDecomposition classes, Function<Generator, Offer> offers) {
    double cost = 0;
    for (Generator chain : classes.chains()) {
      Offer offer =
          isSmallAmongMany(chain, classes)
              ? new Offer.Bid(Math.pow(chain.size(), 3) / 3)
              : offers.apply(chain);
      if (!(offer instanceof Offer.Bid bid)) {
        return offer;
      }
      cost += bid.cost();
    }
    return Costs.offer(cost);
  }

  private static boolean isSmallAmongMany(Generator chain, ClassDecomposition classes) {
    return classes.classCount() > MANY_CLASSES && chain.size() < SMALL_CLASS;
  }

  /** Starts to solve for the MTTF of a query's {@code up}. */
  MeanTimeToAbsorption.Solution solveTimeToFailure(Query query, StationarySolver solver) {
    return timeToFailure(query).solve(chain -> solver.stationary(chain, context), context);
  }

  /** Starts to solve for the limiting distribution. */
  LimitingDistribution solveSteadyState(StationarySolver solver) {
    reportClosedClasses();
    return solve(classes(), solver, context);
  }

  /** Starts to solve for the limiting distribution of any chain. */
  public static LimitingDistribution solve(
      ClassDecomposition classes, StationarySolver solver, Context context) {
    return new LimitingDistribution(
        classes,
        chain ->
            isSmallAmongMany(chain, classes)
                ? new GthStationary(chain, context)
                : solver.stationary(chain, context));
  }

  /** Reports a marking of each closed class, unless the chain is irreducible or has a deadlock. */
  private void reportClosedClasses() {
    ClassDecomposition classes = classes();
    StateSpace states = ctmc.states();
    if (classes.isIrreducible() || states.counts().deadlocks() > 0) {
      return;
    }
    Journal journal = context.service(Journal.class);
    BitSet reported = new BitSet();
    for (int state = 0; state < states.size(); state++) {
      int closed = classes.classOf(state);
      if (closed != ClassDecomposition.TRANSIENT && !reported.get(closed)) {
        reported.set(closed);
        journal.recurrent(states.marking(state));
      }
    }
  }
}
