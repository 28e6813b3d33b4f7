package dev.spn.solvers.regenerative;

import dev.spn.api.net.Query;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Ctmc;
import dev.spn.solvers.markov.matrix.ClockedGraph;
import dev.spn.solvers.markov.passage.AbsorbingChain;
import dev.spn.solvers.markov.passage.MeanTimeToAbsorption;
import dev.spn.solvers.markov.steadystate.ClassDecomposition;
import dev.spn.solvers.runtime.RunCache;
import dev.spn.solvers.statespace.clock.ClockedSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The equivalent rates that some queries need, over the whole state space. They are found on
 * irreducible parts: each closed class, and the states that lead to the classes or to a failure,
 * with a way back to the start.
 */
final class EquivalentChain {
  private final ClockedSpace space;
  private final ClockedGraph graph;
  private final GeneralDelays delays;
  private final Context context;
  private final double[] rates;
  private final List<Part> parts = new ArrayList<>();

  /** Each state's number in the part that is being cut out; 0 for the others. */
  private final int[] numbers;

  private static final class Part {
    final int[] members;
    final EquivalentRates rates;

    /** The number of the first member. */
    final int first;

    Part(int[] members, int first, EquivalentRates rates) {
      this.members = members;
      this.first = first;
      this.rates = rates;
    }
  }

  private EquivalentChain(RegenerativeProcess model, Context context) {
    this.space = model.space;
    this.graph = space.graph();
    this.delays = model.delays;
    this.context = context;
    rates = model.guesses.clone();
    numbers = new int[graph.size()];
  }

  static EquivalentChain ofLongRun(RegenerativeProcess model, Context context) {
    EquivalentChain fitting = new EquivalentChain(model, context);
    ClassDecomposition classes =
        ClassDecomposition.of(model.outline, context.service(RunCache.class));
    Map<Integer, IntStream.Builder> byClass = new TreeMap<>();
    for (int state = 0; state < model.guesses.length; state++) {
      byClass.computeIfAbsent(classes.classOf(state), key -> IntStream.builder()).add(state);
    }
    byClass.forEach(
        (number, states) -> {
          if (number != ClassDecomposition.TRANSIENT || classes.classCount() > 1) {
            fitting.add(states.build().toArray(), number == ClassDecomposition.TRANSIENT);
          }
        });
    return fitting;
  }

  static EquivalentChain ofLifetime(RegenerativeProcess model, Query query, Context context) {
    EquivalentChain fitting = new EquivalentChain(model, context);
    RunCache memo = context.service(RunCache.class);
    if (MeanTimeToAbsorption.of(model.outline, query, memo).chain().isPresent()) {
      AbsorbingChain survival = AbsorbingChain.of(model.outline, query, memo);
      fitting.add(
          IntStream.range(0, model.guesses.length)
              .filter(state -> survival.numberOf(state) != AbsorbingChain.FAILED)
              .toArray(),
          true);
    }
    return fitting;
  }

  /**
   * If the part can be left, its state 0 stands for all that is outside, and leads to the start.
   */
  private void add(int[] members, boolean isLeft) {
    if (Arrays.stream(members).allMatch(state -> graph.clock(state) == ClockedGraph.NONE)) {
      return;
    }
    int first = isLeft ? 1 : 0;
    for (int i = 0; i < members.length; i++) {
      numbers[members[i]] = first + i;
    }
    ClockedGraph part = members.length == graph.size() && !isLeft ? graph : cut(members, first);
    parts.add(new Part(members, first, new EquivalentRates(part, delays, context)));
    Arrays.stream(members).forEach(state -> numbers[state] = 0);
  }

  private ClockedGraph cut(int[] members, int first) {
    ClockedGraph part = new ClockedGraph(first + members.length);
    if (first > 0) {
      double pace = Arrays.stream(members).mapToDouble(state -> rates[state]).max().orElseThrow();
      for (int state : members) {
        part.addEdge(
            numbers[state],
            pace * space.states().initialProbability(state),
            ClockedGraph.Kind.RESTARTS);
      }
      part.addState(ClockedGraph.NONE);
    }
    for (int state : members) {
      for (int edge = graph.begin(state); edge < graph.begin(state + 1); edge++) {
        int target = numbers[graph.target(edge)];
        boolean isCutShort = target < first && graph.kind(edge) == ClockedGraph.Kind.KEEPS;
        part.addEdge(
            target, graph.value(edge), isCutShort ? ClockedGraph.Kind.RESTARTS : graph.kind(edge));
      }
      part.addState(graph.clock(state));
      part.setLaw(numbers[state], graph.law(state));
    }
    return part;
  }

  /** The equivalent chain, with rates that have converged to about the target. */
  Ctmc chain(AccuracyLevel care, double target) {
    for (Part part : parts) {
      part.rates.settle(care, target);
      for (int i = 0; i < part.members.length; i++) {
        rates[part.members[i]] = part.rates.rate(part.first + i);
      }
    }
    return space.chain(rates);
  }

  /** The largest residual that is left. */
  double residual() {
    return parts.stream().mapToDouble(part -> part.rates.residual()).max().orElse(0);
  }
}
