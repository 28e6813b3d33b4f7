package dev.spn.solvers.statespace.clock;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Transition;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.DelayLaw;
import dev.spn.api.service.FiringRule;
import dev.spn.api.service.Journal;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.StateSpace;
import dev.spn.solvers.markov.matrix.ClockedGraph;
import dev.spn.solvers.statespace.explicit.BreadthFirstSearch;
import dev.spn.solvers.statespace.explicit.ExploredCtmc;
import dev.spn.solvers.statespace.explicit.ExploredSpace;
import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.successor.Expander;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The state space of a net in which at most one general delay runs at a time. */
public final class ClockedSpace {
  private final ExploredSpace space;
  private final Cancellation cancellation;
  private final ClockedGraph graph;
  private final List<Timing> timings = new ArrayList<>();
  private final Map<List<Object>, Integer> numbers = new HashMap<>();
  private final Map<Transition, CompiledNet.Evaluator> evaluators = new HashMap<>();
  private final Expander expander;
  private final VanishingPreemption interruptions;

  /** The vanishing graphs behind a state's edges: where their exits end, and their shares. */
  private final Map<Integer, double[]> sharesByEnd = new HashMap<>();

  /** A transition's delay with its arguments fixed, and a state in which they are so. */
  public record Timing(Transition transition, DelayLaw law, int state) {}

  private ClockedSpace(ExploredSpace space, Cancellation cancellation) {
    this.space = space;
    this.cancellation = cancellation;
    graph = new ClockedGraph(space.size());
    expander = new Expander(space.packedNet, cancellation);
    interruptions = new VanishingPreemption(space.packedNet, cancellation);
    int[] clocks = findClocks();
    for (int state = 0; state < clocks.length; state++) {
      if (state % 1024 == 0) {
        cancellation.check();
      }
      addState(state, clocks);
    }
    findLaws();
  }

  /**
   * Explores a net that reads no time.
   *
   * @throws dev.spn.api.result.AnalysisException if two general delays can run at once
   */
  public static ClockedSpace of(CompiledNet compiled, Context context) {
    Journal journal = context.service(Journal.class);
    ClockedSpace clocked =
        journal.timed(
            "explore",
            () -> {
              ExploredSpace space =
                  new BreadthFirstSearch(
                          new EnablingRestriction(compiled),
                          context,
                          BreadthFirstSearch.Purpose.MARKINGS)
                      .explore();
              return new ClockedSpace(space, context.service(Cancellation.class));
            });
    journal.explored(clocked.space.counts());
    return clocked;
  }

  private int[] findClocks() {
    FiringRule rule = space.packedNet.compiled.newRule();
    int[] enabled = new int[space.net().transitions().size()];
    double[] rates = new double[enabled.length];
    int[] clocks = new int[space.size()];
    for (int state = 0; state < clocks.length; state++) {
      clocks[state] = ClockedGraph.NONE;
      for (int i = rule.timed(space.marking(state), enabled, rates) - 1; i >= 0; i--) {
        clocks[state] = Double.isNaN(rates[i]) ? enabled[i] : clocks[state];
      }
    }
    return clocks;
  }

  private void addState(int state, int[] clocks) {
    int clock = clocks[state];
    SuccessorList next = expander.successors;
    next.count = 0;
    sharesByEnd.clear();
    expander.expand(
        space.table,
        state,
        (vanishing, rate) -> {
          if (clock != ClockedGraph.NONE && !Double.isNaN(rate)) {
            sharesByEnd.put(next.count, interruptions.shares(vanishing, clock));
          }
        });
    double[] shares = new double[2 * next.count];
    Arrays.setAll(shares, i -> 1 - i % 2);
    sharesByEnd.forEach(
        (end, some) -> System.arraycopy(some, 0, shares, 2 * end - some.length, some.length));
    for (int i = 0; i < next.count; i++) {
      int target = space.table.find(next.markings, i * next.words);
      double rate = Math.max(Double.MIN_NORMAL, next.rates[i] * next.probabilities[i]);
      if (next.transitions[i] == clock) {
        graph.addEdge(
            target, Math.max(Double.MIN_NORMAL, next.probabilities[i]), ClockedGraph.Kind.EXPIRES);
      } else if (clock == ClockedGraph.NONE
          || clocks[target] != clock
          || interruptions.resets(next.transitions[i], clock)) {
        graph.addEdge(target, rate, ClockedGraph.Kind.RESTARTS);
      } else {
        graph.addEdge(target, target == state ? 0 : rate * shares[2 * i], ClockedGraph.Kind.KEEPS);
        graph.addEdge(target, rate * shares[2 * i + 1], ClockedGraph.Kind.RESTARTS);
      }
    }
    graph.addState(clock);
  }

  /** Arguments are read only where a delay is drawn, so elsewhere they may be impossible. */
  private void findLaws() {
    BitSet starts = new BitSet();
    starts.set(0, space.initialStates());
    for (int edge = 0; edge < graph.begin(graph.size()); edge++) {
      if (graph.kind(edge) != ClockedGraph.Kind.KEEPS) {
        starts.set(graph.target(edge));
      }
    }
    starts.stream()
        .filter(state -> graph.clock(state) != ClockedGraph.NONE)
        .forEach(state -> graph.setLaw(state, law(graph.clock(state), state)));
  }

  private int law(int clock, int state) {
    Transition transition = space.net().transitions().get(clock);
    List<Expression> arguments = transition.delay().orElseThrow().arguments();
    CompiledNet compiled = space.packedNet.compiled;
    int[] marking = space.marking(state);
    double[] values = new double[arguments.size()];
    evaluators
        .computeIfAbsent(transition, t -> compiled.newEvaluator(arguments))
        .evaluate(marking, 0, values);
    return numbers.computeIfAbsent(
        List.of(clock, DoubleBuffer.wrap(values)),
        key -> {
          timings.add(
              new Timing(transition, compiled.law(transition, values.clone(), marking), state));
          return timings.size() - 1;
        });
  }

  /** The markings. */
  public StateSpace states() {
    return space;
  }

  /** Their edges. */
  public ClockedGraph graph() {
    return graph;
  }

  /** The laws that the graph refers to by number. */
  public List<Timing> timings() {
    return Collections.unmodifiableList(timings);
  }

  /** The Markov chain in which each state's clock ends at the given rate. */
  public Ctmc chain(double[] clockRates) {
    return new ExploredCtmc(space, graph.generator(clockRates), cancellation, clockRates.clone());
  }
}
