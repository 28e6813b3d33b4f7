package dev.spn.solvers.regenerative;

import dev.spn.api.net.Query;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Ctmc;
import dev.spn.solvers.markov.matrix.ClockedGraph;
import dev.spn.solvers.markov.passage.AbsorbingChain;
import dev.spn.solvers.markov.steadystate.ClassDecomposition;
import dev.spn.solvers.measure.IrreducibleChains;
import dev.spn.solvers.measure.UpStates;
import dev.spn.solvers.runtime.RunCache;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The Markov chain that has the same steady state, or the same MTTF, as the regenerative process.
 * Each general delay is replaced by {@link EquivalentRates}, which are found on irreducible parts:
 * each closed class, and the states that lead to the classes or to a failure, with a way back to
 * the start.
 */
final class EquivalentChain {
  private final RegenerativeProcess process;
  private final ClockedGraph graph;
  private final Context context;
  private final double[] rates;
  private final List<Part> parts = new ArrayList<>();

  /** Each state's number in the part that is being extracted; 0 for the others. */
  private final int[] numbers;

  /** An irreducible part. Its members are numbered in it from {@code first}, which is 0 or 1. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Part(int[] members, int first, EquivalentRates rates) {}

  private EquivalentChain(RegenerativeProcess process, Context context) {
    this.process = process;
    this.graph = process.space.graph();
    this.context = context;
    rates = process.subordinated.initialRates();
    numbers = new int[graph.size()];
  }

  static EquivalentChain ofSteadyState(RegenerativeProcess process, Context context) {
    EquivalentChain equivalent = new EquivalentChain(process, context);
    ClassDecomposition classes = new IrreducibleChains(process.firstGuess, context).classes();
    if (classes.isIrreducible()) {
      equivalent.add(IntStream.range(0, classes.size()).toArray(), false);
      return equivalent;
    }
    Map<Integer, IntStream.Builder> byClass = new TreeMap<>();
    for (int state = 0; state < process.space.graph().size(); state++) {
      byClass.computeIfAbsent(classes.classOf(state), key -> IntStream.builder()).add(state);
    }
    byClass.forEach(
        (number, states) -> {
          if (number != ClassDecomposition.TRANSIENT || classes.classCount() > 1) {
            equivalent.add(states.build().toArray(), number == ClassDecomposition.TRANSIENT);
          }
        });
    return equivalent;
  }

  static EquivalentChain ofTimeToFailure(
      RegenerativeProcess process, Query query, Context context) {
    EquivalentChain equivalent = new EquivalentChain(process, context);
    UpStates up = UpStates.of(process.firstGuess, query, context.service(RunCache.class));
    if (up.timeToFailure().chain().isPresent()) {
      AbsorbingChain absorbing = up.absorbingChain();
      equivalent.add(
          IntStream.range(0, process.space.graph().size())
              .filter(state -> absorbing.numberOf(state) != AbsorbingChain.FAILED)
              .toArray(),
          true);
    }
    return equivalent;
  }

  /**
   * If the part can be left, its state 0 stands for all that is outside, and leads to the start.
   */
  private void add(int[] members, boolean canBeLeft) {
    if (Arrays.stream(members).allMatch(state -> graph.clock(state) == ClockedGraph.NONE)) {
      return;
    }
    if (members.length == graph.size() && !canBeLeft) {
      EquivalentRates ofAll =
          new EquivalentRates(graph, process.subordinated, process.generator, context);
      parts.add(new Part(members, 0, ofAll));
      return;
    }
    int first = canBeLeft ? 1 : 0;
    for (int i = 0; i < members.length; i++) {
      numbers[members[i]] = first + i;
    }
    ClockedGraph part = subgraph(members, first);
    EquivalentRates ofPart =
        new EquivalentRates(
            part,
            new SubordinatedProcess(part, process.delays, context),
            new EquivalentGenerator(part),
            context);
    parts.add(new Part(members, first, ofPart));
    Arrays.stream(members).forEach(state -> numbers[state] = 0);
  }

  private ClockedGraph subgraph(int[] members, int first) {
    ClockedGraph part = new ClockedGraph(first + members.length);
    if (first > 0) {
      double restartRate =
          Arrays.stream(members).mapToDouble(state -> rates[state]).max().orElseThrow();
      for (int state : members) {
        part.addEdge(
            numbers[state],
            restartRate * process.space.states().initialProbability(state),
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
  Ctmc chain(AccuracyLevel level, double target) {
    for (Part part : parts) {
      part.rates.converge(level, target);
      for (int i = 0; i < part.members.length; i++) {
        rates[part.members[i]] = part.rates.rate(part.first + i);
      }
    }
    return process.chain(rates);
  }

  /** The largest residual that is left. */
  double residual() {
    return parts.stream().mapToDouble(part -> part.rates.residual()).max().orElse(0);
  }
}
