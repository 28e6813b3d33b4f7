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
 * The coverability graph of Karp and Miller (JCSS 3, 1969), in which a place that can be pumped
 * holds "any number". Only a place whose added tokens can never stop or change a firing is pumped,
 * so what a finished graph says of bounds and of dead transitions is exact.
 */
public final class KarpMillerGraph {
  private static final int ANY = 1 << 30;
  private static final long MOST_STEPS = 200_000_000;
  private static final long MOST_BYTES = 1 << 26;

  /** Whether it finished. Otherwise its bounds are only what is certainly reached. */
  public final boolean complete;

  private final PeriodicCheck check;
  private final FiringRule rule;
  private final BitSet pumpable = new BitSet();
  private final BitSet fired = new BitSet();
  private final int[] most;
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

  public KarpMillerGraph(CompiledNet compiled, Cancellation cancellation) {
    check = new PeriodicCheck(cancellation);
    Net net = compiled.net();
    rule = compiled.newRule();
    most = net.initialMarking();
    net.places().forEach(place -> pumpable.set(place.index(), place.capacity().isEmpty()));
    boolean hasRanks =
        net.transitions().stream()
                .map(t -> t.isImmediate() ? t.priority().constantValue() : OptionalDouble.empty())
                .distinct()
                .count()
            > 1;
    List<Expression> read = new ArrayList<>();
    boolean light = IntStream.of(most).allMatch(tokens -> tokens < ANY / 2);
    for (Transition transition : net.transitions()) {
      read.addAll(transition.expressions());
      transition.inhibitors().forEach(arc -> pumpable.clear(arc.place().index()));
      if (hasRanks && transition.isImmediate()) {
        transition.inputs().forEach(arc -> pumpable.clear(arc.place().index()));
      }
      light &= transition.inputs().stream().allMatch(arc -> arc.fixedWeight().orElse(0) < ANY / 2);
    }
    pumpable.andNot(new Expression.Operation(Operator.ADD, read).places());
    complete = light && !pumpable.isEmpty() && explore(net);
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
            || steps > MOST_STEPS
            || seen.size() * (4L * most.length + 120) > MOST_BYTES) {
          return false;
        }
        if (!seen.contains(IntBuffer.wrap(next)) && seen.add(IntBuffer.wrap(pumped(next, node)))) {
          Arrays.setAll(most, place -> Math.max(most[place], next[place]));
          open.push(new Node(next, node));
        }
      }
    }
    return true;
  }

  /** Null if a real count comes near the one that stands for any, or the time is up. */
  private int @Nullable [] successor(Node node, int transition) {
    int[] next = new int[most.length];
    try {
      check.after((double) (steps - checkedSteps));
      checkedSteps = steps;
      rule.fire(transition, node.marking, next);
    } catch (AnalysisException e) {
      return null;
    }
    steps += next.length;
    for (int place = 0; place < next.length; place++) {
      if (node.marking[place] == ANY) {
        next[place] = ANY;
      } else if (next[place] >= ANY / 2) {
        return null;
      }
    }
    return next;
  }

  private int[] pumped(int[] marking, Node parent) {
    for (Node earlier = parent; earlier != null; earlier = earlier.parent) {
      int[] before = earlier.marking;
      int place = 0;
      while (place < marking.length
          && (marking[place] == before[place]
              || (marking[place] > before[place] && pumpable.get(place)))) {
        place++;
      }
      steps += 1 + place;
      if (place == marking.length) {
        Arrays.setAll(marking, each -> marking[each] > before[each] ? ANY : marking[each]);
      }
    }
    return marking;
  }

  /** It may be infinite. */
  public double reached(Place place) {
    return most[place.index()] == ANY && pumpable.get(place.index()) && steps > 0
        ? Double.POSITIVE_INFINITY
        : most[place.index()];
  }

  public boolean fires(Transition transition) {
    return fired.get(transition.index());
  }
}
