package dev.spn.solvers.statespace.coverability;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.FiringRule;
import dev.spn.solvers.statespace.marking.MarkingTable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Proves a place unbounded by finding a self-covering sequence: firings that lead from a reachable
 * marking to a larger one, as in the coverability tree of Karp and Miller (1969). Inhibitor arcs,
 * guards, capacities and priorities can stop the repetition later, so it also checks, by interval
 * arithmetic, that no number of added tokens changes what fires.
 *
 * <p>It looks only along a few paths of a search tree, each of at most √n of the n markings, so it
 * costs little beside the search. Finding nothing proves nothing.
 */
public final class SelfCoveringSearch {
  private static final int PATHS = 8;
  private static final int MAX_PATH_LENGTH = 2048;
  private static final int MAX_ATTEMPTS_PER_PATH = 8;
  private static final int MAX_VANISHING = 1000;

  private final CompiledNet compiled;
  private final Net net;
  private final MarkingTable table;
  private final IntUnaryOperator parents;

  /** A firing, the marking that it starts from, and the firing before it. */
  private static final class Step {
    final int[] marking;
    final Transition transition;
    final @Nullable Step previous;

    Step(int[] marking, Transition transition, @Nullable Step previous) {
      this.marking = marking;
      this.transition = transition;
      this.previous = previous;
    }
  }

  /**
   * For the markings of a search. A marking's parent is the one from which it was first reached, or
   * negative if there is none.
   */
  public SelfCoveringSearch(CompiledNet compiled, MarkingTable table, IntUnaryOperator parents) {
    this.compiled = compiled;
    this.net = compiled.net();
    this.table = table;
    this.parents = parents;
  }

  /** The places that a self-covering sequence fills, and the error that describes it. */
  public record Proof(BitSet growing, AnalysisException error) {}

  /** Throws the error of the proof that {@link #find} gives, if there is one. */
  public void refuseIfUnbounded(int count) {
    Optional<Proof> proof = find(count);
    if (proof.isPresent()) {
      throw proof.get().error();
    }
  }

  /** Searches the paths that end in some of the newest of the first {@code count} markings. */
  public Optional<Proof> find(int count) {
    int length = Math.min(MAX_PATH_LENGTH, (int) Math.sqrt(count));
    for (int i = 0; i < PATHS; i++) {
      List<int[]> path = new ArrayList<>();
      int number = count - 1 - i * (count / (4 * PATHS));
      for (; number >= 0 && path.size() < length; number = parents.applyAsInt(number)) {
        path.add(table.marking(number));
      }
      Collections.reverse(path);
      Proof proof = search(path);
      if (proof != null) {
        return Optional.of(proof);
      }
    }
    return Optional.empty();
  }

  private @Nullable Proof search(List<int[]> path) {
    int attempts = 0;
    for (int length = 1; length < path.size(); length++) {
      // Every pair of a long path would cost more than the exploration.
      for (int end = path.size() - 1; end >= Math.max(length, path.size() - 16); end--) {
        if (covers(path.get(end), path.get(end - length))) {
          Proof proof = ifRepeatable(path.subList(end - length, end + 1));
          if (proof != null || ++attempts == MAX_ATTEMPTS_PER_PATH) {
            return proof;
          }
        }
      }
    }
    return null;
  }

  /**
   * Whether the later marking is at least the earlier, and larger only in places without a
   * capacity.
   */
  private boolean covers(int[] later, int[] earlier) {
    for (int place = 0; place < later.length; place++) {
      if (later[place] < earlier[place]
          || (later[place] > earlier[place] && net.places().get(place).capacity().isPresent())) {
        return false;
      }
    }
    return true;
  }

  /**
   * The proof, if the firings along a path from a marking to one that covers it can repeat for
   * ever.
   */
  private @Nullable Proof ifRepeatable(List<int[]> path) {
    BitSet growing = new BitSet();
    for (int place = 0; place < net.places().size(); place++) {
      growing.set(place, path.get(path.size() - 1)[place] > path.get(0)[place]);
    }
    FiringRule rule = compiled.newRule();
    List<Transition> firings = new ArrayList<>();
    for (int i = 1; i < path.size(); i++) {
      int at = firings.size();
      for (Step step = lastStep(rule, path.get(i - 1), path.get(i));
          step != null;
          step = step.previous) {
        if (!staysEnabled(step, growing) || !staysUnpreempted(step, growing)) {
          return null;
        }
        firings.add(at, step.transition);
      }
      if (firings.size() == at) {
        return null;
      }
    }
    return new Proof(growing, unbounded(growing, firings, path.get(0)));
  }

  /**
   * Finds firings from one marking to the next that pass only through vanishing markings, and
   * returns the last of them; null if it finds none within its budget.
   */
  private @Nullable Step lastStep(FiringRule rule, int[] from, int[] to) {
    int[] enabled = new int[net.transitions().size()];
    double[] intensities = new double[enabled.length];
    Deque<Step> open = new ArrayDeque<>();
    int count = rule.immediates(from, enabled, intensities);
    count = count > 0 ? count : rule.timed(from, enabled, intensities);
    for (int i = 0; i < count; i++) {
      open.add(new Step(from, net.transitions().get(enabled[i]), null));
    }
    Set<String> seen = new HashSet<>();
    while (!open.isEmpty() && seen.size() < MAX_VANISHING) {
      Step step = open.remove();
      int[] next = new int[from.length];
      rule.fire(step.transition.index(), step.marking, next);
      if (Arrays.equals(next, to)) {
        return step;
      }
      count = rule.immediates(next, enabled, intensities);
      if (count > 0 && seen.add(Arrays.toString(next))) {
        for (int i = 0; i < count; i++) {
          open.add(new Step(next, net.transitions().get(enabled[i]), step));
        }
      }
    }
    return null;
  }

  /**
   * Whether a firing stays enabled, and has the same effect, however far the growing places fill.
   */
  private boolean staysEnabled(Step step, BitSet growing) {
    Transition transition = step.transition;
    for (List<Arc> arcs :
        List.of(transition.inputs(), transition.outputs(), transition.inhibitors())) {
      if (arcs.stream().anyMatch(arc -> arc.weight().places().intersects(growing))) {
        return false;
      }
    }
    Optional<Expression> intensity =
        transition.isImmediate() ? Optional.of(transition.weight()) : compiled.rate(transition);
    return transition.inhibitors().stream().noneMatch(arc -> growing.get(arc.place().index()))
        && Stream.concat(transition.guard().stream(), intensity.stream())
            .allMatch(condition -> range(condition, step.marking, growing).lower() > 0);
  }

  /**
   * Whether no immediate transition of a higher priority becomes enabled as the growing places
   * fill.
   */
  private boolean staysUnpreempted(Step step, BitSet growing) {
    for (Transition other : net.transitions()) {
      boolean outranks =
          other.isImmediate()
              && (!step.transition.isImmediate() || priority(other) > priority(step.transition));
      if (outranks && !staysDisabled(other, step.marking, growing)) {
        return false;
      }
    }
    return true;
  }

  private static boolean staysDisabled(Transition transition, int[] marking, BitSet growing) {
    boolean unaffected =
        transition.expressions().stream().noneMatch(e -> e.places().intersects(growing));
    for (Arc arc : transition.inputs()) {
      int place = arc.place().index();
      if (!growing.get(place)
          && marking[place] < range(arc.weight(), marking, growing).lower() - 0.5) {
        return true;
      }
      unaffected &= !growing.get(place);
    }
    for (Arc arc : transition.inhibitors()) {
      if (marking[arc.place().index()] >= range(arc.weight(), marking, growing).upper()) {
        return true;
      }
    }
    return unaffected
        || transition
            .guard()
            .map(guard -> range(guard, marking, growing))
            .filter(r -> r.lower() == 0 && r.upper() == 0)
            .isPresent();
  }

  /** The values that an expression takes as the growing places fill. */
  private static Estimate range(Expression expression, int[] marking, BitSet growing) {
    return expression.estimate(
        leaf -> {
          int place = ((Expression.Tokens) leaf).place();
          double most = growing.get(place) ? Double.POSITIVE_INFINITY : marking[place];
          return new Estimate(marking[place], marking[place], most, Accuracy.BOUNDED);
        });
  }

  private static long priority(Transition transition) {
    return Math.round(transition.priority().constantValue().orElseThrow());
  }

  private AnalysisException unbounded(BitSet growing, List<Transition> firings, int[] start) {
    List<String> places =
        growing.stream().mapToObj(place -> net.places().get(place).toString()).toList();
    String sequence =
        firings.stream().limit(12).map(Transition::toString).collect(Collectors.joining(", "));
    return new AnalysisException(
        AnalysisException.Reason.TOO_LARGE,
        (places.size() == 1
                ? "the place " + places.get(0) + " is"
                : "the places " + String.join(", ", places) + " are")
            + " unbounded, so the state space is infinite: from the marking "
            + net.describe(start)
            + ", firing "
            + sequence
            + (firings.size() > 12 ? ", ..." : "")
            + " adds tokens and can be repeated for ever",
        "set a capacity that is seldom reached, as in: place " + places.get(0) + " capacity 100");
  }
}
