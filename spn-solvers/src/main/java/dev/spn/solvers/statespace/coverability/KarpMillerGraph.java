package dev.spn.solvers.statespace.coverability;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.FiringRule;
import dev.spn.solvers.runtime.PeriodicCheck;
import java.nio.IntBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The coverability graph of Karp and Miller (JCSS 3, 1969), in which a place that a self-covering
 * sequence fills holds ω, "any number". Only a monotone place, whose added tokens can never stop or
 * change a firing, is given ω, so what a complete graph says of bounds and dead transitions is
 * exact. The graph can be huge, so time and memory have budgets.
 */
public final class KarpMillerGraph {

  /** Stands for ω. Real counts are kept below half of it, so that no firing confuses the two. */
  private static final int OMEGA = 1 << 30;

  private static final long MAX_STEPS = 200_000_000;
  private static final long MAX_BYTES = 1 << 26;

  private final boolean complete;

  private final PeriodicCheck check;
  private final FiringRule rule;
  private final BitSet monotone = new BitSet();
  private final BitSet fired = new BitSet();
  private final int[] maxTokens;
  private long steps;
  private long checkedSteps;

  private static final class Node {
    final int[] marking;
    final @Nullable Node parent;

    Node(int[] marking, @Nullable Node parent) {
      this.marking = marking;
      this.parent = parent;
    }
  }

  /** Builds as much of the graph as the budgets allow. */
  public KarpMillerGraph(CompiledNet compiled, Cancellation cancellation) {
    check = new PeriodicCheck(cancellation);
    Net net = compiled.net();
    rule = compiled.newRule();
    maxTokens = net.initialMarking();
    net.places().forEach(place -> monotone.set(place.index(), place.capacity().isEmpty()));
    boolean hasPriorities =
        net.transitions().stream()
                .map(t -> t.isImmediate() ? t.priority().constantValue() : OptionalDouble.empty())
                .distinct()
                .count()
            > 1;
    List<Expression> formulas = new ArrayList<>();
    boolean countsAreSmall = IntStream.of(maxTokens).allMatch(tokens -> tokens < OMEGA / 2);
    for (Transition transition : net.transitions()) {
      formulas.addAll(transition.expressions());
      transition.inhibitors().forEach(arc -> monotone.clear(arc.place().index()));
      if (hasPriorities && transition.isImmediate()) {
        transition.inputs().forEach(arc -> monotone.clear(arc.place().index()));
      }
      countsAreSmall &=
          transition.incidences().stream().allMatch(incidence -> incidence.least() < OMEGA / 2);
    }
    monotone.andNot(new Expression.Operation(Operator.ADD, formulas).places());
    complete = countsAreSmall && !monotone.isEmpty() && explore(net);
  }

  private boolean explore(Net net) {
    int[] enabled = new int[net.transitions().size()];
    double[] intensities = new double[enabled.length];
    Set<IntBuffer> seen = new HashSet<>(List.of(IntBuffer.wrap(net.initialMarking())));
    Deque<Node> open = new ArrayDeque<>(List.of(new Node(net.initialMarking(), null)));
    while (!open.isEmpty()) {
      Node node = open.pop();
      int count = rule.immediates(node.marking, enabled, intensities);
      count = count > 0 ? count : rule.timed(node.marking, enabled, intensities);
      steps += enabled.length;
      for (int i = 0; i < count; i++) {
        fired.set(enabled[i]);
        int[] next = successor(node, enabled[i]);
        if (next == null
            || steps > MAX_STEPS
            || seen.size() * (4L * maxTokens.length + 120) > MAX_BYTES) {
          return false;
        }
        if (!seen.contains(IntBuffer.wrap(next))
            && seen.add(IntBuffer.wrap(accelerate(next, node)))) {
          Arrays.setAll(maxTokens, place -> Math.max(maxTokens[place], next[place]));
          open.push(new Node(next, node));
        }
      }
    }
    return true;
  }

  /**
   * The marking after a firing; null if a real count comes near ω, or the time limit is reached.
   */
  private int @Nullable [] successor(Node node, int transition) {
    int[] next = new int[maxTokens.length];
    try {
      check.after((double) (steps - checkedSteps));
      checkedSteps = steps;
      rule.fire(transition, node.marking, next);
    } catch (AnalysisException e) {
      return null;
    }
    steps += next.length;
    for (int place = 0; place < next.length; place++) {
      if (node.marking[place] == OMEGA) {
        next[place] = OMEGA;
      } else if (next[place] >= OMEGA / 2) {
        return null;
      }
    }
    return next;
  }

  /** Sets ω, in place, wherever the marking exceeds an ancestor that it covers. */
  private int[] accelerate(int[] marking, Node parent) {
    for (Node earlier = parent; earlier != null; earlier = earlier.parent) {
      int[] before = earlier.marking;
      int place = 0;
      while (place < marking.length
          && (marking[place] == before[place]
              || (marking[place] > before[place] && monotone.get(place)))) {
        place++;
      }
      steps += 1 + place;
      if (place == marking.length) {
        Arrays.setAll(marking, each -> marking[each] > before[each] ? OMEGA : marking[each]);
      }
    }
    return marking;
  }

  /** Whether the graph was finished. If not, it shows only what is certainly reached. */
  public boolean isComplete() {
    return complete;
  }

  /** The most tokens that a place was seen to hold, which is infinite for ω. */
  public double reached(Place place) {
    return maxTokens[place.index()] == OMEGA && monotone.get(place.index()) && steps > 0
        ? Double.POSITIVE_INFINITY
        : maxTokens[place.index()];
  }

  /** Whether a transition was seen to fire. */
  public boolean fires(Transition transition) {
    return fired.get(transition.index());
  }
}
