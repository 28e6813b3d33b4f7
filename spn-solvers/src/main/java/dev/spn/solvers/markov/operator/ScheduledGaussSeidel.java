package dev.spn.solvers.markov.operator;

import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.graph.LevelSchedule;

/**
 * The sweeps of {@link GaussSeidelSor} in the order of a {@link LevelSchedule}. Threads share each
 * wide level that has no rate within it, and get the digits of a single thread. The columns stay
 * where they are: a renumbered copy would be quicker to sweep, but double the memory of the chain.
 */
final class ScheduledGaussSeidel implements GeneratorOperator.BalanceSweep {
  /** The JVM optimizes a method that is called often sooner than one long loop. */
  private static final int STATES_PER_CALL = 32;

  private final Generator chain;
  private final LevelSchedule schedule;
  private final Workers workers;

  ScheduledGaussSeidel(Generator chain, LevelSchedule schedule, Workers workers) {
    this.chain = chain;
    this.schedule = schedule;
    this.workers = workers;
  }

  @Override
  public void sweep(double[] x, double relaxation) {
    int done = 0;
    for (int level = 0; level < schedule.levels(); level++) {
      int start = schedule.start(level);
      int end = schedule.start(level + 1);
      if (end - start >= GaussSeidelSor.MIN_SHARED_STATES && schedule.isIndependent(level)) {
        sweep(x, relaxation, done, start);
        GaussSeidelSor.share(start, end, workers, (from, to) -> sweep(x, relaxation, from, to));
        done = end;
      }
    }
    sweep(x, relaxation, done, chain.size());
  }

  private void sweep(double[] x, double relaxation, int from, int to) {
    for (int first = from; first < to; first += STATES_PER_CALL) {
      sweepFew(x, relaxation, first, Math.min(to, first + STATES_PER_CALL));
    }
  }

  private void sweepFew(double[] x, double relaxation, int from, int to) {
    int[] states = schedule.states();
    for (int position = from; position < to; position++) {
      balance(x, relaxation, states[position]);
    }
  }

  private void balance(double[] x, double relaxation, int state) {
    Generator.Columns columns = chain.columns(state);
    double inflow = 0;
    for (int entry = columns.begin(state), end = columns.end(state); entry != end; entry++) {
      inflow += x[columns.source(entry)] * columns.rate(entry);
    }
    x[state] = GaussSeidelSor.relax(x[state], inflow / chain.exitRate(state), relaxation);
  }
}
