package dev.spn.solvers.markov.iterative;

import dev.spn.api.service.Cancellation;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.gth.GthElimination;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/**
 * Multilevel aggregation (Horton and Leutenegger, SIGMETRICS 1994). Sweeps balance each state with
 * its neighbours; ever coarser chains, the last solved by GTH, balance whole regions, however
 * rarely the chain passes between them. Nothing is subtracted. The groups are fixed by the first
 * cycle.
 */
final class MultilevelAggregation {
  private static final int DIRECT_BELOW = 32;

  /** Below 1, so that sweeps damp the oscillation of a periodic chain. */
  private static final double RELAXATION = 0.9;

  /** A level is visited twice once the entries have shrunk by this much, which bounds the work. */
  private static final double SHRINK_TO_REVISIT = 0.36;

  private final Generator chain;
  private final GaussSeidelSor sweeps;
  private final BiFunction<Generator, double[], Partition> partitioner;
  private final Cancellation cancellation;
  private final List<AggregatedChain> levels = new ArrayList<>();

  MultilevelAggregation(
      Generator chain,
      GaussSeidelSor sweeps,
      BiFunction<Generator, double[], Partition> partitioner,
      Cancellation cancellation) {
    this.chain = chain;
    this.sweeps = sweeps;
    this.partitioner = partitioner;
    this.cancellation = cancellation;
  }

  /** Improves the distribution in place. It keeps its sum only roughly. */
  void cycle(double[] x) {
    if (chain.size() < DIRECT_BELOW) {
      System.arraycopy(GthElimination.solve(chain), 0, x, 0, x.length);
      return;
    }
    correct(0, chain, x, (double) chain.entries());
    sweeps.sweep(x, RELAXATION);
  }

  /** Whether the last cycle had to weigh regions that only underflowed states connect. */
  boolean isCutOff() {
    return levels.stream().anyMatch(AggregatedChain::isCutOff);
  }

  private void correct(int depth, Generator fine, double[] x, double entriesAtLastRevisit) {
    cancellation.check();
    for (int state = 0; state < x.length; state++) {
      if (x[state] < AggregatedChain.LEAST_PROBABILITY) {
        x[state] = AggregatedChain.LEAST_PROBABILITY;
      }
    }
    if (depth == levels.size()) {
      levels.add(new AggregatedChain(partitioner.apply(fine, x), sweeps.workers));
    }
    AggregatedChain level = levels.get(depth);
    Generator coarse = level.restrict(fine, x);
    if (coarse.size() < DIRECT_BELOW) {
      System.arraycopy(GthElimination.solve(coarse), 0, level.x, 0, coarse.size());
    } else {
      boolean revisit = coarse.entries() < SHRINK_TO_REVISIT * entriesAtLastRevisit;
      for (int visit = 0; visit < (revisit ? 2 : 1); visit++) {
        GaussSeidelSor.sweep(coarse, level.x, RELAXATION, 0, coarse.size());
        correct(
            depth + 1, coarse, level.x, revisit ? (double) coarse.entries() : entriesAtLastRevisit);
        GaussSeidelSor.sweep(coarse, level.x, RELAXATION, 0, coarse.size());
      }
    }
    level.prolong(x);
  }
}
