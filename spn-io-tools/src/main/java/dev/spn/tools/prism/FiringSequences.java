package dev.spn.tools.prism;

import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.FiringRule;
import dev.spn.api.statespace.StateSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The sequences of a timed firing and the immediate ones after it that occur in a net, as a tree.
 * PRISM has no immediate transitions, so each such sequence becomes one command.
 */
final class FiringSequences {
  private static final int MAX_NODES = 20_000;
  private static final int MAX_LENGTH = 40;

  /** The transitions that may come next, in the net's order. */
  final Map<Transition, FiringSequences> next =
      new TreeMap<>(Comparator.comparingInt(Transition::index));

  /** Whether a sequence can end here, in a tangible marking. */
  boolean canEnd;

  /** Each timed transition alone. */
  static FiringSequences ofTimed(Net net) {
    FiringSequences root = new FiringSequences();
    net.transitions()
        .forEach(
            transition ->
                root.next.computeIfAbsent(transition, key -> new FiringSequences()).canEnd = true);
    return root;
  }

  /** Those that start in the states of a net. */
  static FiringSequences of(
      CompiledNet compiled, StateSpace space, PrismLanguage language, Cancellation cancellation) {
    Search search = new Search(compiled, language, cancellation);
    FiringSequences root = new FiringSequences();
    for (int state = 0; state < space.size(); state++) {
      search.follow(root, space.marking(state), new ArrayList<>());
    }
    return root;
  }

  private static final class Search {
    final List<Transition> transitions;
    final FiringRule rule;
    final PrismLanguage language;
    final Cancellation cancellation;
    int nodes;

    Search(CompiledNet compiled, PrismLanguage language, Cancellation cancellation) {
      transitions = compiled.net().transitions();
      rule = compiled.newRule();
      this.language = language;
      this.cancellation = cancellation;
    }

    /** The path holds the markings that the sequence has passed. */
    void follow(FiringSequences node, int[] marking, List<int[]> path) {
      cancellation.check();
      int[] enabled = new int[transitions.size()];
      double[] weights = new double[enabled.length];
      int count =
          path.isEmpty()
              ? rule.timed(marking, enabled, weights)
              : rule.immediates(marking, enabled, weights);
      node.canEnd |= count == 0 && !path.isEmpty();
      if (count > 0
          && (path.size() > MAX_LENGTH
              || path.stream().anyMatch(earlier -> Arrays.equals(earlier, marking)))) {
        throw language.refusal(
            "the immediate transition "
                + transitions.get(enabled[0])
                + ", which is in a loop of them, or fires after over "
                + MAX_LENGTH
                + " others");
      }
      path.add(marking);
      for (int i = 0; i < count; i++) {
        int[] successor = new int[marking.length];
        rule.fire(enabled[i], marking, successor);
        follow(
            node.next.computeIfAbsent(transitions.get(enabled[i]), this::newNode), successor, path);
      }
      path.remove(path.size() - 1);
    }

    private FiringSequences newNode(Transition transition) {
      if (++nodes > MAX_NODES) {
        throw language.refusal(
            "over " + MAX_NODES + " sequences of immediate transitions, such as " + transition);
      }
      return new FiringSequences();
    }
  }
}
