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
 * The first markings that can be reached from one, if any enabled timed transition may fire next.
 * For a Markovian net each of them can occur. For another, the delays may rule some out.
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

  /** The markings whose successors are all known, and those where the look ends on purpose. */
  private final BitSet expanded = new BitSet();

  private final BitSet targets = new BitSet();
  private final BitSet recurrent;

  /** Looks ahead from a marking. */
  public BoundedReachability(CompiledNet compiled, int[] start) {
    this(compiled, start, marking -> false);
  }

  /** Looks no further than the tangible markings that pass a test. */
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

  /** Whether every marking that it knows of can occur. */
  public boolean isExact() {
    return compiled.whyNotMarkovian().isEmpty();
  }

  /**
   * Whether delays vary enough that what it finds is likely to occur, though it may not be sure to.
   */
  public boolean hasContinuousDelay() {
    return compiled.net().transitions().stream()
        .filter(transition -> !transition.isImmediate())
        .anyMatch(
            transition ->
                FixedLaw.of(compiled, transition).map(DelayLaw::isContinuous).orElse(true));
  }

  /** Whether it knows every marking. */
  public boolean isComplete() {
    return expanded.cardinality() + targets.cardinality() == markings.size();
  }

  /** Whether it came to a marking that passes the test. */
  public boolean reachesTarget() {
    return !targets.isEmpty();
  }

  /** A marking of a closed class, which is never left and holds no end. */
  public Optional<int[]> closedMarking() {
    return recurrent.stream().filter(tangible::get).mapToObj(markings::get).findFirst();
  }

  /** Whether a marking can lead to a closed class that it is not in, as far as it knows. */
  public boolean isTransient(int[] marking) {
    Integer index = indices.get(new MarkingKey(marking));
    return index != null
        && !recurrent.get(index)
        && (isComplete() || (index == 0 && !recurrent.isEmpty()));
  }

  /**
   * The value that a query's reward always has, if it has just one; 0 for a transition that never
   * fires.
   */
  public OptionalDouble constantValue(EstimationProblem problem) {
    return constantValue(problem, expanded);
  }

  /** The same for the long run. */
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
        // The delays may keep the net from this marking. If not, the path that comes here says so.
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
