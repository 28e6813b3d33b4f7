package dev.spn.sim.reachability;

import dev.spn.api.net.Expression;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.DelayLaw;
import dev.spn.api.service.FiringRule;
import dev.spn.api.source.ModelException;
import dev.spn.sim.measure.EstimationProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A breadth-first search of the first markings that can be reached from one, if any enabled timed
 * transition may fire next. In a Markovian net all of them can occur; in another, the delays may
 * rule some out. Nothing is explored if the transitions read the time.
 */
public final class BoundedReachability {
  private static final int MAX_MARKINGS = 20_000;
  private static final long MAX_WORK = 10_000_000;

  private final CompiledNet compiled;
  private final List<int[]> markings = new ArrayList<>();
  private final Map<MarkingKey, Integer> indices = new HashMap<>();
  private final ClosedClassSearch graph = new ClosedClassSearch();
  private final List<int[]> enabled = new ArrayList<>();
  private final BitSet tangible = new BitSet();

  /** The markings whose successors are all known. */
  private final BitSet expanded = new BitSet();

  /** The markings at which the search stops on purpose. */
  private final BitSet targets = new BitSet();

  /** The markings of the closed classes that were explored in full. */
  private final BitSet recurrent;

  /** Searches from a marking. */
  public BoundedReachability(CompiledNet compiled, int[] start) {
    this(compiled, start, marking -> false);
  }

  /** Searches from a marking, but not past the tangible markings that are targets. */
  public BoundedReachability(CompiledNet compiled, int[] start, Predicate<int[]> isTarget) {
    this.compiled = compiled;
    indexOf(start.clone());
    if (compiled.net().transitions().stream()
        .flatMap(t -> t.expressions().stream())
        .noneMatch(Expression::readsTime)) {
      explore(isTarget);
    }
    recurrent = graph.closedClasses(markings.size());
    recurrent.and(expanded);
  }

  /** Whether every marking that it finds can occur, as in a Markov chain. */
  public boolean isExact() {
    return compiled.whyNotMarkovian().isEmpty();
  }

  /**
   * Whether some delay is continuous or varies, which makes it likely, though not certain, that the
   * markings that it finds can occur.
   */
  public boolean hasContinuousDelay() {
    return compiled.net().transitions().stream()
        .filter(transition -> !transition.isImmediate())
        .anyMatch(
            transition ->
                FixedLaw.of(compiled, transition).map(DelayLaw::isContinuous).orElse(true));
  }

  /** Whether it has found every reachable marking. */
  public boolean isComplete() {
    return expanded.cardinality() + targets.cardinality() == markings.size();
  }

  /** Whether it has found a target. */
  public boolean reachesTarget() {
    return !targets.isEmpty();
  }

  /** A tangible marking of a closed class that holds no target, if it has found one. */
  public Optional<int[]> closedMarking() {
    return recurrent.stream().filter(tangible::get).mapToObj(markings::get).findFirst();
  }

  /** Whether a marking is known to lead to a closed class that it is not in. */
  public boolean isTransient(int[] marking) {
    Integer index = indices.get(new MarkingKey(marking));
    return index != null
        && !recurrent.get(index)
        && (isComplete() || (index == 0 && !recurrent.isEmpty()));
  }

  /**
   * A reward's value, if it is the same in all reachable tangible markings; 0 for a count of
   * transitions that are never enabled.
   */
  public OptionalDouble constantValue(EstimationProblem problem) {
    return constantValue(problem, expanded);
  }

  /** Like {@link #constantValue}, but over the markings that can recur. */
  public OptionalDouble constantLongRunValue(EstimationProblem problem) {
    return constantValue(problem, isExact() ? recurrent : expanded);
  }

  private OptionalDouble constantValue(EstimationProblem problem, BitSet among) {
    Optional<Expression> reward = problem.reward();
    if (reward.isPresent() && reward.get().constantValue().isPresent()) {
      return reward.get().constantValue();
    }
    if (!isComplete()) {
      return OptionalDouble.empty();
    }
    if (reward.isEmpty()) {
      BitSet counted = new BitSet();
      problem.countedTransitions().forEach(transition -> counted.set(transition.index()));
      boolean fires =
          among.stream().flatMap(index -> IntStream.of(enabled.get(index))).anyMatch(counted::get);
      return fires ? OptionalDouble.empty() : OptionalDouble.of(0);
    }
    if (problem.rewardReadsTime()) {
      return OptionalDouble.empty();
    }
    CompiledNet.Evaluator evaluator = compiled.newEvaluator(List.of(reward.get()));
    double[] value = new double[1];
    double[] distinct =
        among.stream()
            .filter(tangible::get)
            .mapToDouble(
                index -> {
                  evaluator.evaluate(markings.get(index), 0, value);
                  return value[0];
                })
            .distinct()
            .limit(2)
            .toArray();
    return distinct.length == 1 ? OptionalDouble.of(distinct[0]) : OptionalDouble.empty();
  }

  private void explore(Predicate<int[]> isTarget) {
    FiringRule rule = compiled.newRule();
    int[] transitions = new int[compiled.net().transitions().size()];
    double[] intensities = new double[transitions.length];
    long work = 0;
    for (int from = 0; from < Math.min(markings.size(), MAX_MARKINGS); from++) {
      int[] marking = markings.get(from);
      try {
        int count = rule.immediates(marking, transitions, intensities);
        tangible.set(from, count == 0);
        if (count == 0 && isTarget.test(marking)) {
          targets.set(from);
        } else if (count == 0) {
          count = rule.timed(marking, transitions, intensities);
        }
        work += transitions.length + (long) count * marking.length;
        if (work > MAX_WORK) {
          return;
        }
        for (int i = 0; i < count; i++) {
          int[] successor = new int[marking.length];
          rule.fire(transitions[i], marking, successor);
          graph.addEdge(from, indexOf(successor));
        }
        enabled.add(Arrays.copyOf(transitions, count));
        expanded.set(from, !targets.get(from));
      } catch (ModelException | AnalysisException e) {
        // The delays may make this marking unreachable. If not, a path that reaches it reports
        // this.
        return;
      }
    }
  }

  private int indexOf(int[] marking) {
    return indices.computeIfAbsent(
        new MarkingKey(marking),
        key -> {
          markings.add(marking);
          return markings.size() - 1;
        });
  }
}
