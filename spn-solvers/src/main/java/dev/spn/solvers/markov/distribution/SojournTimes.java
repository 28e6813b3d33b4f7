package dev.spn.solvers.markov.distribution;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.markov.gth.GthElimination;
import dev.spn.solvers.markov.matrix.Refinement;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.passage.AbsorbingChain;
import dev.spn.solvers.markov.passage.MeanTimeToAbsorption;
import dev.spn.solvers.markov.steadystate.ClassDecomposition;
import java.util.function.IntPredicate;

/**
 * The mean time that a chain spends in each state of a set before it leaves the set: z = α(-Q)⁻¹.
 * They follow from the stationary vector of the chain that restarts on leaving, as the {@link
 * MeanTimeToAbsorption} does, so they keep their relative accuracy however stiff the chain is.
 */
public final class SojournTimes {
  private SojournTimes() {}

  /**
   * The times, for a set that can be left from each of its states.
   *
   * @param start the weight with which each state is entered, which need not add up to 1
   */
  public static StateVector of(
      Generator chain, StateVector start, IntPredicate isInside, ChainMethods methods) {
    double[] times = new double[chain.size()];
    double[] errors = new double[times.length];
    StateVector inside = start.times(state -> isInside.test(state) ? 1 : 0);
    double mass = inside.sum(state -> 1).value();
    if (mass == 0) {
      return new StateVector(times, errors, start.accuracy());
    }
    AbsorbingChain absorbing =
        new AbsorbingChain(chain, state -> inside.values()[state] / mass, isInside);
    Generator restarted = new MeanTimeToAbsorption(absorbing, 0).chain().orElseThrow();
    StationaryVector stationary =
        methods.limit(
            new ClassDecomposition(restarted, state -> state == 0 ? 1 : 0),
            vector -> Refinement.ofEveryState(vector, methods.aim()));
    double restart = stationary.probability(AbsorbingChain.FAILED);
    double scale = mass / restarted.exitRate(AbsorbingChain.FAILED) / restart;
    if (!(restart > 1e-270 && Double.isFinite(scale))) {
      throw GthElimination.outOfRange();
    }
    double relative =
        stationary.error(AbsorbingChain.FAILED) / restart
            + inside.relativeError()
            + 32 * Vectors.ROUNDING;
    for (int state = 0; state < times.length; state++) {
      int number = absorbing.numberOf(state);
      if (number != AbsorbingChain.FAILED) {
        times[state] = scale * stationary.probability(number);
        errors[state] = scale * stationary.error(number) + relative * times[state];
      }
    }
    return new StateVector(
        times, errors, stationary.isExact() ? start.accuracy() : Accuracy.ESTIMATED);
  }

  /** The probability of first being outside the set in each state; 0 for the states inside. */
  public static StateVector exits(
      Generator chain, StateVector start, IntPredicate isInside, ChainMethods methods) {
    StateVector times = of(chain, start, isInside, methods);
    double[] exits = new double[chain.size()];
    double[] errors = new double[exits.length];
    for (int state = 0; state < exits.length; state++) {
      if (!isInside.test(state)) {
        exits[state] = start.values()[state];
        errors[state] = start.error(state);
        Generator.Columns columns = chain.columns(state);
        double inflow = 0;
        for (int entry = columns.begin(state); entry < columns.end(state); entry++) {
          inflow += times.values()[columns.source(entry)] * columns.rate(entry);
          errors[state] += times.error(columns.source(entry)) * columns.rate(entry);
        }
        exits[state] += inflow;
        errors[state] +=
            inflow == 0
                ? 0
                : (2.0 + columns.end(state) - columns.begin(state))
                    * Vectors.ROUNDING
                    * exits[state];
      }
    }
    return new StateVector(exits, errors, times.accuracy());
  }
}
