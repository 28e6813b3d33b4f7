package dev.spn.solvers.markov.passage;

import dev.spn.api.net.Query;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StateSpace;
import dev.spn.solvers.markov.graph.BackwardReachability;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.measure.UpStates;
import dev.spn.solvers.runtime.RunCache;

/**
 * A chain until it first goes down. It has the up states that can be reached before then, in their
 * order, after a state 0 that stands for every down state and is never left.
 */
public final class AbsorbingChain {
  /** The number of the state that has failed. */
  public static final int FAILED = 0;

  private final int[] numbers;
  private final Generator chain;
  private final double[] initial;

  private AbsorbingChain(Ctmc ctmc, UpStates up) {
    Generator whole = ctmc.generator();
    StateSpace states = ctmc.states();
    // Against the rates, and with one more state before the start, those that are reached reach it.
    Generator back =
        SparseGenerator.of(
            whole.size() + 1,
            rates -> {
              for (int state = 0; state < whole.size(); state++) {
                if (states.initialProbability(state) > 0) {
                  rates.visit(state + 1, 0, 1);
                }
              }
              whole.forEachRate(
                  (from, to, rate) -> {
                    if (up.contains(from) && up.contains(to)) {
                      rates.visit(to + 1, from + 1, rate);
                    }
                  });
            });
    BackwardReachability reached =
        new BackwardReachability(back, 0, state -> up.contains(state - 1));
    numbers = new int[whole.size()];
    int size = 1;
    for (int state = 0; state < numbers.length; state++) {
      numbers[state] = reached.contains(state + 1) ? size++ : FAILED;
    }
    initial = new double[size];
    for (int state = 0; state < numbers.length; state++) {
      initial[numbers[state]] += states.initialProbability(state);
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

  /** That of a query; others with the same {@code up} share it. */
  public static AbsorbingChain of(Ctmc ctmc, Query query, RunCache memo) {
    UpStates up = UpStates.of(ctmc, query, memo);
    return memo.get(AbsorbingChain.class, up, () -> new AbsorbingChain(ctmc, up));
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

  /** The number here of a state of the whole chain. */
  public int numberOf(int state) {
    return numbers[state];
  }

  int wholeSize() {
    return numbers.length;
  }
}
