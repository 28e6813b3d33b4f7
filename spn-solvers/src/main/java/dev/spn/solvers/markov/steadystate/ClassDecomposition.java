package dev.spn.solvers.markov.steadystate;

import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.graph.BackwardReachability;
import dev.spn.solvers.markov.graph.TarjanComponents;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Splits a chain into its closed communicating classes and its transient states. Each class is an
 * irreducible chain. If there are several, one more irreducible chain gives the chance of ending in
 * each. This absorption chain has the transient states, and a state 0 that stands for all the
 * classes and leads back to the start. Its stationary flows into the classes are in the ratio of
 * those chances.
 */
public final class ClassDecomposition {
  /** The class of a state that is left for good. */
  public static final int TRANSIENT = -1;

  private final Generator chain;
  private final IntToDoubleFunction initial;

  /** The chain of each closed class; null for a class of one state. */
  final List<@Nullable Generator> classes = new ArrayList<>();

  final @Nullable Generator absorption;

  /** Each state's class and its number there; empty if the chain is irreducible. */
  private int[] classOf = new int[0];

  private int[] numberOf = new int[0];
  private double startsTransient;

  /** For a chain in which every state can be reached from the initial distribution. */
  public ClassDecomposition(Generator chain, IntToDoubleFunction initial) {
    this.chain = chain;
    this.initial = initial;
    // If all states are reached from state 0 and reach it, the search for components is needless.
    boolean oneStart = startsInFirstState();
    TarjanComponents components =
        oneStart && BackwardReachability.allReachFirst(chain) ? null : new TarjanComponents(chain);
    if (components == null || components.count() == 1) {
      classes.add(chain.size() == 1 ? null : chain);
      absorption = null;
      return;
    }
    int[] sizes = classify(components);
    int[] firstMember = new int[sizes.length + 1];
    for (int i = 0; i < sizes.length; i++) {
      firstMember[i + 1] = firstMember[i] + sizes[i];
    }
    int[] members = new int[firstMember[sizes.length]];
    for (int state = 0; state < chain.size(); state++) {
      if (classOf[state] != TRANSIENT) {
        members[firstMember[classOf[state]] + numberOf[state]] = state;
      }
    }
    for (int i = 0; i < sizes.length; i++) {
      classes.add(sizes[i] == 1 ? null : restrict(members, firstMember[i], sizes[i]));
    }
    int transients = chain.size() - members.length;
    absorption =
        sizes.length > 1 && transients > 0
            ? SparseGenerator.of(transients + 1, this::listAbsorption)
            : null;
  }

  private boolean startsInFirstState() {
    for (int state = 1; state < size(); state++) {
      if (initialProbability(state) > 0) {
        return false;
      }
    }
    return true;
  }

  /** The number of states in the whole chain. */
  public int size() {
    return chain.size();
  }

  double initialProbability(int state) {
    return initial.applyAsDouble(state);
  }

  /** Numbers the closed classes and the states in them, and returns their sizes. */
  private int[] classify(TarjanComponents components) {
    int[] classOfComponent = new int[components.count()];
    chain.forEachRate(
        (from, to, rate) -> {
          if (components.of(from) != components.of(to)) {
            classOfComponent[components.of(from)] = TRANSIENT;
          }
        });
    int count = 0;
    for (int component = 0; component < classOfComponent.length; component++) {
      classOfComponent[component] = classOfComponent[component] == TRANSIENT ? TRANSIENT : count++;
    }
    int[] sizes = new int[count];
    int transients = 0;
    classOf = new int[chain.size()];
    numberOf = new int[chain.size()];
    for (int state = 0; state < chain.size(); state++) {
      classOf[state] = classOfComponent[components.of(state)];
      numberOf[state] = classOf[state] == TRANSIENT ? ++transients : sizes[classOf[state]]++;
      startsTransient += classOf[state] == TRANSIENT ? initialProbability(state) : 0;
    }
    return sizes;
  }

  private Generator restrict(int[] members, int first, int size) {
    return SparseGenerator.of(
        size,
        rates -> {
          for (int number = 0; number < size; number++) {
            int state = members[first + number];
            Generator.Columns columns = chain.columns(state);
            for (int entry = columns.begin(state); entry < columns.end(state); entry++) {
              if (classOf[columns.source(entry)] != TRANSIENT) {
                rates.visit(numberOf[columns.source(entry)], number, columns.rate(entry));
              }
            }
          }
        });
  }

  private void listAbsorption(Generator.RateVisitor rates) {
    // Any rate of restarting gives the same chances. The chain's own keeps the rates alike.
    double restartRate = chain.exitRate(0) > 0 ? chain.exitRate(0) : 1;
    for (int state = 0; state < classOf.length; state++) {
      double start = initialProbability(state);
      if (start > 0 && classOf[state] == TRANSIENT) {
        rates.visit(0, numberOf[state], start * restartRate);
      }
    }
    chain.forEachRate(
        (from, to, rate) -> {
          if (classOf[from] == TRANSIENT) {
            rates.visit(numberOf[from], classOf[to] == TRANSIENT ? numberOf[to] : 0, rate);
          }
        });
  }

  /** Whether all states form one class. */
  public boolean isIrreducible() {
    return classOf.length == 0;
  }

  /** The number of closed classes. */
  public int classCount() {
    return classes.size();
  }

  /** The closed class that a state is in. */
  public int classOf(int state) {
    return isIrreducible() ? 0 : classOf[state];
  }

  /** A state's number in the chain of its class, or in the absorption chain. */
  int numberOf(int state) {
    return isIrreducible() ? state : numberOf[state];
  }

  /** Visits the rates from transient states into closed classes, by the states' own numbers. */
  void forEachAbsorbingRate(Generator.RateVisitor visitor) {
    chain.forEachRate(
        (from, to, rate) -> {
          if (classOf(from) == TRANSIENT && classOf(to) != TRANSIENT) {
            visitor.visit(from, to, rate);
          }
        });
  }

  /** For each state of the absorption chain, its rates into the classes, each times a weight. */
  double[] absorbingRates(IntToDoubleFunction weightOfClass) {
    double[] sums = new double[Objects.requireNonNull(absorption).size()];
    forEachAbsorbingRate(
        (from, to, rate) ->
            sums[numberOf(from)] += rate * weightOfClass.applyAsDouble(classOf(to)));
    return sums;
  }

  /** The chance of starting in a transient state. */
  double startsTransient() {
    return startsTransient;
  }

  /** The values of the recurrent states, by class and number. */
  public double[][] byClass(double[] values) {
    if (isIrreducible()) {
      return new double[][] {values};
    }
    double[][] split = new double[classes.size()][];
    for (int i = 0; i < split.length; i++) {
      Generator closed = classes.get(i);
      split[i] = new double[closed == null ? 1 : closed.size()];
    }
    for (int state = 0; state < values.length; state++) {
      if (classOf[state] != TRANSIENT) {
        split[classOf[state]][numberOf[state]] = values[state];
      }
    }
    return split;
  }

  /** Every chain that has to be solved. */
  public List<Generator> chains() {
    List<Generator> chains = new ArrayList<>();
    for (Generator closed : classes) {
      if (closed != null) {
        chains.add(closed);
      }
    }
    if (absorption != null) {
      chains.add(absorption);
    }
    return chains;
  }
}
