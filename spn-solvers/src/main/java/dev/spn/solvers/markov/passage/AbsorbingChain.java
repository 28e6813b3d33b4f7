package dev.spn.solvers.markov.passage;

import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.graph.BackwardReachability;
import dev.spn.solvers.markov.matrix.GeneratorBuilder;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import java.util.BitSet;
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
    boolean[] reached = reachedWhileUp(whole, start, up);
    numbers = new int[whole.size()];
    int size = 1;
    for (int state = 0; state < numbers.length; state++) {
      numbers[state] = reached[state] ? size++ : FAILED;
    }
    initial = new double[size];
    for (int state = 0; state < numbers.length; state++) {
      initial[numbers[state]] += start.applyAsDouble(state);
    }
    chain = copy(whole, size);
  }

  /** Each state has one rate of failure, however many down states it leads to. */
  private Generator copy(Generator whole, int size) {
    GeneratorBuilder builder = new GeneratorBuilder(size);
    double[] exitRates = new double[size];
    for (int state = 0; state < numbers.length; state++) {
      if (numbers[state] == FAILED) {
        addToSources(whole.columns(state), state, exitRates);
      } else {
        countColumn(whole.columns(state), state, builder);
      }
    }
    exitRates[FAILED] = 0;
    for (double rate : exitRates) {
      if (rate > 0) {
        builder.count(FAILED);
      }
    }
    builder.openAll();
    for (int from = 0; from < size; from++) {
      if (exitRates[from] > 0) {
        builder.add(from, FAILED, exitRates[from]);
      }
    }
    for (int state = 0; state < numbers.length; state++) {
      if (numbers[state] != FAILED) {
        copyColumn(whole.columns(state), state, builder, exitRates);
      }
    }
    return builder.build(exitRates);
  }

  /**
   * The up states that can be reached through up states alone. A generator lists predecessors, and
   * in breadth-first order a state comes after one of its own, so one pass finds most or all.
   */
  private static boolean[] reachedWhileUp(
      Generator whole, IntToDoubleFunction start, IntPredicate up) {
    boolean[] reached = new boolean[whole.size()];
    BitSet undecided = new BitSet();
    for (int state = 0; state < reached.length; state++) {
      if (up.test(state)) {
        reached[state] =
            hasSourceIn(reached, whole.columns(state), state) || start.applyAsDouble(state) > 0;
        if (!reached[state]) {
          undecided.set(state);
        }
      }
    }
    if (!undecided.isEmpty()) {
      search(whole, undecided.stream().toArray(), reached);
    }
    return reached;
  }

  private static boolean hasSourceIn(boolean[] states, Generator.Columns columns, int state) {
    for (int entry = columns.begin(state), end = columns.end(state); entry != end; entry++) {
      if (states[columns.source(entry)]) {
        return true;
      }
    }
    return false;
  }

  /** Adds to the reached states those of the undecided ones that they lead to. */
  private static void search(Generator whole, int[] undecided, boolean[] reached) {
    // The search runs backward, so the rates are turned round. Node 0 stands for all that is
    // reached, and the undecided states follow.
    int[] nodes = new int[reached.length];
    for (int i = 0; i < undecided.length; i++) {
      nodes[undecided[i]] = i + 1;
    }
    Generator reversed =
        SparseGenerator.of(
            undecided.length + 1,
            rates -> {
              for (int state : undecided) {
                Generator.Columns columns = whole.columns(state);
                for (int entry = columns.begin(state); entry < columns.end(state); entry++) {
                  int source = columns.source(entry);
                  if (reached[source] || nodes[source] != 0) {
                    rates.visit(nodes[state], nodes[source], 1);
                  }
                }
              }
            });
    BackwardReachability found = new BackwardReachability(reversed, 0);
    for (int state : undecided) {
      reached[state] = found.contains(nodes[state]);
    }
  }

  /** Adds each rate into a state of the whole chain to the sum of its source here. */
  private void addToSources(Generator.Columns columns, int state, double[] sums) {
    for (int entry = columns.begin(state), end = columns.end(state); entry != end; entry++) {
      sums[numbers[columns.source(entry)]] += columns.rate(entry);
    }
  }

  private void countColumn(Generator.Columns columns, int state, GeneratorBuilder builder) {
    for (int entry = columns.begin(state), end = columns.end(state); entry != end; entry++) {
      if (numbers[columns.source(entry)] != FAILED) {
        builder.count(numbers[state]);
      }
    }
  }

  private void copyColumn(
      Generator.Columns columns, int state, GeneratorBuilder builder, double[] exitRates) {
    for (int entry = columns.begin(state), end = columns.end(state); entry != end; entry++) {
      int from = numbers[columns.source(entry)];
      if (from != FAILED) {
        builder.add(from, numbers[state], columns.rate(entry));
        exitRates[from] += columns.rate(entry);
      }
    }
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
