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
import dev.spn.api.statespace.Generator;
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

/**
 * The state space of a net in which at most one general (non-exponential) delay runs at a time.
 * That delay is the state's <em>clock</em>. Each edge is classified by what it does to the clock,
 * as Markov regenerative analysis needs.
 */
public final class ClockedSpace {
  /** As a law: it has not been looked up yet. */
  private static final int UNKNOWN = -2;

  private final ExploredSpace space;
  private final Cancellation cancellation;
  private final ClockedGraph graph;
  private final List<Timing> timings = new ArrayList<>();

  /** The index in {@link #timings} of each pair of a transition and the values of its arguments. */
  private final Map<List<Object>, Integer> timingNumbers = new HashMap<>();

  private final Map<Transition, CompiledNet.Evaluator> evaluators = new HashMap<>();
  private final Expander expander;
  private final VanishingPreemption preemption;

  /**
   * For the state at hand, the {@link VanishingPreemption#shares} of each vanishing graph, by the
   * index in the successor list at which the graph's exits end.
   */
  private final Map<Integer, double[]> sharesByEnd = new HashMap<>();

  /**
   * A transition's delay distribution for fixed values of its arguments, and a state that has those
   * values.
   */
  public record Timing(Transition transition, DelayLaw law, int state) {}

  private ClockedSpace(ExploredSpace space, Cancellation cancellation) {
    this.space = space;
    this.cancellation = cancellation;
    graph = new ClockedGraph(space.size());
    expander = new Expander(space.packedNet(), cancellation);
    preemption = new VanishingPreemption(space.packedNet(), cancellation);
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

  /** For each state, the enabled transition that has no rate, or {@link ClockedGraph#NONE}. */
  private int[] findClocks() {
    FiringRule rule = space.packedNet().compiled().newRule();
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
    SuccessorList next = expander.successors();
    next.clear();
    sharesByEnd.clear();
    expander.expand(
        space.table(),
        state,
        (vanishing, rate) -> {
          if (clock != ClockedGraph.NONE && !Double.isNaN(rate)) {
            sharesByEnd.put(next.size(), preemption.shares(vanishing, clock));
          }
        });
    double[] shares = shares(next.size());
    for (int i = 0; i < next.size(); i++) {
      int target = space.table().find(next.markings(), next.offset(i));
      double rate = Math.max(Double.MIN_NORMAL, next.rate(i) * next.probability(i));
      if (next.transition(i) == clock) {
        graph.addEdge(
            target, Math.max(Double.MIN_NORMAL, next.probability(i)), ClockedGraph.Kind.EXPIRES);
      } else if (clock == ClockedGraph.NONE
          || clocks[target] != clock
          || preemption.resets(next.transition(i), clock)) {
        graph.addEdge(target, rate, ClockedGraph.Kind.RESTARTS);
      } else {
        graph.addEdge(target, target == state ? 0 : rate * shares[2 * i], ClockedGraph.Kind.KEEPS);
        graph.addEdge(target, rate * shares[2 * i + 1], ClockedGraph.Kind.RESTARTS);
      }
    }
    graph.addState(clock);
  }

  /**
   * Two shares for each successor: the clock survives, or is preempted. Without vanishing markings
   * on the way, they are 1 and 0.
   */
  private double[] shares(int successors) {
    double[] shares = new double[2 * successors];
    for (int i = 0; i < successors; i++) {
      shares[2 * i] = 1;
    }
    if (!sharesByEnd.isEmpty()) {
      sharesByEnd.forEach(
          (end, some) -> System.arraycopy(some, 0, shares, 2 * end - some.length, some.length));
    }
    return shares;
  }

  /**
   * Evaluates a delay's arguments only in the states where it can start. Where it merely runs on,
   * they may be invalid.
   */
  private void findLaws() {
    BitSet starts = new BitSet();
    starts.set(0, space.initialEnd());
    for (int edge = 0; edge < graph.begin(graph.size()); edge++) {
      if (graph.kind(edge) != ClockedGraph.Kind.KEEPS) {
        starts.set(graph.target(edge));
      }
    }
    // A delay whose arguments read no place has one law, which is looked up once.
    int[] fixedLaws = new int[space.net().transitions().size()];
    Arrays.fill(fixedLaws, UNKNOWN);
    for (int state = starts.nextSetBit(0); state >= 0; state = starts.nextSetBit(state + 1)) {
      int clock = graph.clock(state);
      if (clock != ClockedGraph.NONE) {
        if (fixedLaws[clock] == UNKNOWN) {
          fixedLaws[clock] = hasFixedArguments(clock) ? law(clock, state) : ClockedGraph.NONE;
        }
        graph.setLaw(
            state, fixedLaws[clock] == ClockedGraph.NONE ? law(clock, state) : fixedLaws[clock]);
      }
    }
  }

  private boolean hasFixedArguments(int clock) {
    return space.net().transitions().get(clock).delay().orElseThrow().arguments().stream()
        .allMatch(argument -> argument.constantValue().isPresent());
  }

  private int law(int clock, int state) {
    Transition transition = space.net().transitions().get(clock);
    List<Expression> arguments = transition.delay().orElseThrow().arguments();
    CompiledNet compiled = space.packedNet().compiled();
    int[] marking = space.marking(state);
    double[] values = new double[arguments.size()];
    evaluators
        .computeIfAbsent(transition, t -> compiled.newEvaluator(arguments))
        .evaluate(marking, 0, values);
    return timingNumbers.computeIfAbsent(
        List.of(clock, DoubleBuffer.wrap(values)),
        key -> {
          timings.add(
              new Timing(transition, compiled.law(transition, values.clone(), marking), state));
          return timings.size() - 1;
        });
  }

  /** The states. */
  public StateSpace states() {
    return space;
  }

  /** The edges between the states. */
  public ClockedGraph graph() {
    return graph;
  }

  /** The delay distributions, by the numbers that the graph uses. */
  public List<Timing> timings() {
    return Collections.unmodifiableList(timings);
  }

  /**
   * The CTMC in which each state's clock is replaced by an exponential delay of the given rate.
   *
   * @param generator is that of the graph with those rates
   */
  public Ctmc chain(Generator generator, double[] clockRates) {
    return new ExploredCtmc(space, generator, cancellation, clockRates.clone());
  }
}
