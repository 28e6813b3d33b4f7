package dev.spn.solvers.markov.multilevel;

import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.gth.GthElimination;
import dev.spn.solvers.markov.operator.GaussSeidelSor;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import java.util.ArrayList;
import java.util.List;

/**
 * Multilevel aggregation (Horton and Leutenegger, SIGMETRICS 1994). Sweeps balance each state with
 * its neighbours; ever coarser chains, the last solved by GTH, balance whole regions, however
 * rarely the chain passes between them. Nothing is subtracted. The first cycle fixes the groups.
 *
 * <p>A cycle reads each rate of the given chain a few times, and stores only the coarser chains.
 */
public final class MultilevelAggregation {
  /** A chain with fewer states is solved by elimination. */
  private static final int DIRECT_BELOW = 32;

  /**
   * The last of some sweeps is relaxed less than 1, to damp the oscillation of a periodic chain.
   */
  private static final double RELAXATION = 0.9;

  /**
   * A level is visited twice, as in a W-cycle, once the entries have shrunk to this share since the
   * last such level. That keeps the work of a cycle proportional to the entries.
   */
  private static final double SHRINK_TO_REVISIT = 0.36;

  private final Generator chain;
  private final GeneratorOperator.BalanceSweep smoother;
  private final Coarsening coarsening;
  private final Workers workers;
  private final Cancellation cancellation;
  private final List<AggregatedChain> levels = new ArrayList<>();

  /** How the states of one level are grouped into those of the next. */
  public enum Coarsening {
    /**
     * Groups of about two states. There are many levels, and cycles converge fast. Aggregating all
     * levels costs tens of sweeps, so sweeps are cheap beside it, and more of them save cycles.
     */
    PAIRS(8, 2),
    /** One group around each peak of the flow. That is cheap, and shows errors between regions. */
    BASINS(1, 1);

    /** The sweeps after a correction: of the chain itself, and of an aggregated one. */
    private final int fineSweeps;

    private final int coarseSweeps;

    Coarsening(int fineSweeps, int coarseSweeps) {
      this.fineSweeps = fineSweeps;
      this.coarseSweeps = coarseSweeps;
    }
  }

  /** For an irreducible chain, with the sweep that ends each cycle on the chain itself. */
  public MultilevelAggregation(
      Generator chain,
      GeneratorOperator.BalanceSweep smoother,
      Coarsening coarsening,
      Workers workers,
      Cancellation cancellation) {
    this.chain = chain;
    this.smoother = smoother;
    this.coarsening = coarsening;
    this.workers = workers;
    this.cancellation = cancellation;
  }

  /** Improves the distribution in place. It keeps its sum only roughly. */
  public void cycle(double[] x) {
    if (chain.size() < DIRECT_BELOW) {
      System.arraycopy(GthElimination.solve(chain), 0, x, 0, x.length);
      return;
    }
    correct(0, chain, x, (double) chain.entries());
    for (int sweep = 1; sweep < coarsening.fineSweeps; sweep++) {
      cancellation.check();
      smoother.sweep(x, 1);
    }
    smoother.sweep(x, RELAXATION);
  }

  /**
   * Whether the last cycle met likely regions that only underflowed states connect. Their shares of
   * the probability are then arbitrary.
   */
  public boolean isDisconnectedByUnderflow() {
    return levels.stream().anyMatch(AggregatedChain::isDisconnectedByUnderflow);
  }

  /** The coarse-level correction: aggregates a level, improves that chain, and disaggregates. */
  private void correct(int depth, Generator fine, double[] x, double entriesAtLastRevisit) {
    cancellation.check();
    for (int state = 0; state < x.length; state++) {
      if (x[state] < AggregatedChain.MIN_PROBABILITY) {
        x[state] = AggregatedChain.MIN_PROBABILITY;
      }
    }
    if (depth == levels.size()) {
      levels.add(new AggregatedChain(partition(fine, x), workers));
    }
    AggregatedChain level = levels.get(depth);
    Generator coarse = level.aggregate(fine, x);
    if (coarse.size() < DIRECT_BELOW) {
      System.arraycopy(GthElimination.solve(coarse), 0, level.x, 0, coarse.size());
    } else {
      boolean revisit = coarse.entries() < SHRINK_TO_REVISIT * entriesAtLastRevisit;
      for (int visit = 0; visit < (revisit ? 2 : 1); visit++) {
        GaussSeidelSor.sweep(coarse, level.x, RELAXATION);
        correct(
            depth + 1, coarse, level.x, revisit ? (double) coarse.entries() : entriesAtLastRevisit);
        for (int sweep = 1; sweep < coarsening.coarseSweeps; sweep++) {
          GaussSeidelSor.sweep(coarse, level.x, 1);
        }
        GaussSeidelSor.sweep(coarse, level.x, RELAXATION);
      }
    }
    level.disaggregate(x);
  }

  private Partition partition(Generator fine, double[] x) {
    return switch (coarsening) {
      case PAIRS -> Partition.pairs(fine, x);
      case BASINS -> Partition.basins(fine, x, workers);
    };
  }
}
