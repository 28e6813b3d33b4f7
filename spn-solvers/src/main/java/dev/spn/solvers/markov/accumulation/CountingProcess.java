package dev.spn.solvers.markov.accumulation;

import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.distribution.StateVector;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;

/**
 * A chain whose jumps each count a number of events: a batch Markovian arrival process. A jump may
 * lead back to its own state.
 *
 * @param starts the ways to start, as jumps whose rates are their probabilities
 */
public record CountingProcess(int size, List<Jump> starts, List<Jump> jumps) {
  /** A jump that counts so many events. */
  public record Jump(int from, int to, double rate, int events) {}

  /**
   * For each state, the sum over the jumps out of it of the rate times a function of the events.
   */
  double[] rates(IntToDoubleFunction ofEvents) {
    double[] sums = new double[size];
    jumps.forEach(jump -> sums[jump.from] += jump.rate * ofEvents.applyAsDouble(jump.events));
    return sums;
  }

  /** For each state, the probability of starting there, weighted by a function of the events. */
  StateVector start(IntToDoubleFunction ofEvents) {
    double[] sums = new double[size];
    starts.forEach(jump -> sums[jump.to] += jump.rate * ofEvents.applyAsDouble(jump.events));
    return StateVector.rounded(sums);
  }

  Generator chain() {
    return SparseGenerator.of(
        size, rates -> jumps.forEach(jump -> rates.visit(jump.from, jump.to, jump.rate)));
  }

  /** The same with other numbers for the states. Those that get the number 0 are never left. */
  public CountingProcess absorbedIn(int newSize, IntUnaryOperator numbers) {
    UnaryOperator<Jump> renumber =
        jump ->
            new Jump(
                numbers.applyAsInt(jump.from), numbers.applyAsInt(jump.to), jump.rate, jump.events);
    return new CountingProcess(
        newSize,
        starts.stream().map(renumber).toList(),
        jumps.stream().map(renumber).filter(jump -> jump.from != 0).toList());
  }
}
