package dev.spn.solvers.markov.passage;

import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.graph.BackwardReachability;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/**
 * A chain with its down states merged into one absorbing state, number 0. The others are the up
 * states that can be reached before the first failure, in their order. The reliability R(t) is the
 * chance of not being absorbed by the time t.
 */
public final class AbsorbingChain {
  /** The number of the absorbing state. */
  public static final int FAILED = 0;

  private final int[] numbers;
  private final Generator chain;
  private final double[] initial;

  /** For a chain, its initial distribution, and the states in which the system is up. */
  public AbsorbingChain(Generator whole, IntToDoubleFunction start, IntPredicate up) {
    // The search runs backward, so the rates are turned round, and an extra state 0 is the start.
    Generator reversed =
        SparseGenerator.of(
            whole.size() + 1,
            rates -> {
              for (int state = 0; state < whole.size(); state++) {
                if (start.applyAsDouble(state) > 0) {
                  rates.visit(state + 1, 0, 1);
                }
              }
              whole.forEachRate(
                  (from, to, rate) -> {
                    if (up.test(from) && up.test(to)) {
                      rates.visit(to + 1, from + 1, rate);
                    }
                  });
            });
    BackwardReachability reached =
        new BackwardReachability(reversed, 0, state -> up.test(state - 1));
    numbers = new int[whole.size()];
    int size = 1;
    for (int state = 0; state < numbers.length; state++) {
      numbers[state] = reached.contains(state + 1) ? size++ : FAILED;
    }
    initial = new double[size];
    for (int state = 0; state < numbers.length; state++) {
      initial[numbers[state]] += start.applyAsDouble(state);
    }
    chain =
        SparseGenerator.of(
            size,
            rates ->
                whole.forEachRate(
                    (from, to, rate) -> {
                      if (numbers[from] != FAILED) {
                        rates.visit(numbers[from], numbers[to], rate);
                      }
                    }));
  }

  /** Its rates. */
  public Generator chain() {
    return chain;
  }

  /** Its initial distribution, which must not be changed. */
  public double[] initial() {
    return initial;
  }

  /** Whether any up state has a rate of failure. */
  public boolean canFail() {
    return chain.columns(FAILED).end(FAILED) > chain.columns(FAILED).begin(FAILED);
  }

  /** The number here of a state of the whole chain; {@link #FAILED} if it is not among them. */
  public int numberOf(int state) {
    return numbers[state];
  }

  int wholeSize() {
    return numbers.length;
  }
}
