package dev.spn.solvers.markov;

import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.WideColumns;
import dev.spn.solvers.markov.operator.GaussSeidelSor;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/**
 * Independent units that fail and are repaired, as an operator that stores no matrix. Bit i of a
 * state says whether unit i is up. It counts the columns that are read from it, and its sweeps.
 */
final class KroneckerSum implements GeneratorOperator, Generator {
  final AtomicLong columnsRead = new AtomicLong();
  final AtomicLong sweeps = new AtomicLong();

  private final double[] failure;
  private final double[] repair;

  KroneckerSum(double[] failure, double[] repair) {
    this.failure = failure;
    this.repair = repair;
  }

  /** The rate at which a unit changes in a state. */
  private double unitRate(int state, int unit) {
    return (state >> unit & 1) == 1 ? failure[unit] : repair[unit];
  }

  private double inflow(double[] x, int state) {
    double inflow = 0;
    for (int unit = 0; unit < failure.length; unit++) {
      inflow += x[state ^ 1 << unit] * unitRate(state ^ 1 << unit, unit);
    }
    return inflow;
  }

  @Override
  public int size() {
    return 1 << failure.length;
  }

  @Override
  public long entries() {
    return (long) size() * failure.length;
  }

  @Override
  public double exitRate(int state) {
    double sum = 0;
    for (int unit = 0; unit < failure.length; unit++) {
      sum += unitRate(state, unit);
    }
    return sum;
  }

  @Override
  public Product rowProduct() {
    return (x, product, from, to) -> {
      for (int state = from; state < to; state++) {
        product[state] = inflow(x, state);
      }
    };
  }

  @Override
  public Product columnProduct() {
    return (h, product, from, to) -> {
      for (int state = from; state < to; state++) {
        product[state] = 0;
        for (int unit = 0; unit < failure.length; unit++) {
          product[state] += unitRate(state, unit) * h[state ^ 1 << unit];
        }
      }
    };
  }

  @Override
  public BalanceSweep balanceSweep(Workers workers) {
    return (x, relaxation) -> {
      sweeps.incrementAndGet();
      for (int state = 0; state < size(); state++) {
        x[state] = GaussSeidelSor.relax(x[state], inflow(x, state) / exitRate(state), relaxation);
      }
    };
  }

  @Override
  public PoissonSweep poissonSweep() {
    return (residual, h, relaxation) -> {
      sweeps.incrementAndGet();
      for (int state = size() - 1; state >= 0; state--) {
        double change = relaxation * residual[state] / exitRate(state);
        h[state] += change;
        residual[state] -= relaxation * residual[state];
        for (int unit = 0; unit < failure.length; unit++) {
          residual[state ^ 1 << unit] += unitRate(state ^ 1 << unit, unit) * change;
        }
      }
    };
  }

  @Override
  public Generator rates() {
    return this;
  }

  @Override
  public Columns columns(int state) {
    columnsRead.incrementAndGet();
    int[] units =
        IntStream.range(0, failure.length)
            .filter(unit -> unitRate(state ^ 1 << unit, unit) > 0)
            .toArray();
    return new WideColumns(
        state,
        new int[] {0, units.length},
        IntStream.of(units).map(unit -> state ^ 1 << unit).toArray(),
        IntStream.of(units).mapToDouble(unit -> unitRate(state ^ 1 << unit, unit)).toArray());
  }
}
