package dev.spn.sim.firing;

import dev.spn.api.net.Delay;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import dev.spn.sim.expression.ExpressionGraph;
import dev.spn.sim.expression.ExpressionGraphBuilder;
import dev.spn.sim.measure.EstimationProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A net and the rewards that are asked of it, as the tables that sample paths run on. It holds the
 * dependency graph that says what to do after each change.
 *
 * <p>That work is a set of numbered <em>tasks</em>, done in ascending order. They come in four
 * ranges: recompute a register; examine a transition in any marking; examine a transition in a
 * tangible marking; read a reward variable.
 */
public final class FiringTables {
  public final CompiledNet compiled;
  public final ExpressionGraph graph;
  public final TransitionRule[] rules;
  public final PackedRuleTable packedRules;
  public final RewardVariable[] rewards;
  public final TieBreaking ties;

  /** The racing transitions, and each transition's index among them or -1. */
  public final int[] racers;

  public final int[] racerIndex;

  /** The register of each continuous variable's derivative, or {@link TransitionRule#NONE}. */
  public final int[] derivatives;

  /** The tasks that depend on each register, one register after another. */
  public final int[] dependents;

  /** Where each register's tasks start in {@link #dependents}, and where the last one's end. */
  public final int[] firstDependent;

  /** Where the ranges of tasks start. Within one, a task is a transition's or a reward's index. */
  public final int firstAnyMarkingTask;

  public final int firstTangibleTask;
  public final int firstRewardTask;

  /** The tasks that exist. */
  public final BitSet allTasks = new BitSet();

  /** Whether a path may stop once every condition has failed, since nothing later is asked. */
  public final boolean endsAtFailure;

  /** Whether a caller steps the path, and may set parameters on the way. */
  public final boolean stepped;

  private final Map<EstimationProblem, Integer> rewardIndices = new HashMap<>();
  private final int[][] delayArguments;

  /** Tables for a path that a caller steps: its parameters can be set, and no failure ends it. */
  public static FiringTables forStepping(CompiledNet compiled, List<EstimationProblem> problems) {
    return new FiringTables(compiled, problems, TieBreaking.ranked(), true);
  }

  /** Tables for paths on which equal deadlines are settled by the model alone. */
  public static FiringTables of(CompiledNet compiled, List<EstimationProblem> problems) {
    return of(compiled, problems, TieBreaking.ranked());
  }

  /** Tables for paths whose equal deadlines are recorded, or settled in a given order. */
  public static FiringTables of(
      CompiledNet compiled, List<EstimationProblem> problems, TieBreaking ties) {
    return new FiringTables(compiled, problems, ties, false);
  }

  private FiringTables(
      CompiledNet compiled, List<EstimationProblem> problems, TieBreaking ties, boolean stepped) {
    this.ties = ties;
    this.compiled = compiled;
    this.stepped = stepped;
    Net net = compiled.net();
    ExpressionGraphBuilder builder = new ExpressionGraphBuilder(net, stepped);
    net.parameters().forEach(builder::add);
    BitSet outputs = new BitSet();
    rules = new TransitionRule[net.transitions().size()];
    delayArguments = new int[rules.length][];
    for (Transition transition : net.transitions()) {
      TransitionRule rule = new TransitionRule(compiled, transition, builder);
      List<Expression> arguments =
          rule.rate == TransitionRule.NONE
              ? transition.delay().map(Delay::arguments).orElse(List.of())
              : List.of();
      rules[transition.index()] = rule;
      delayArguments[transition.index()] = arguments.stream().mapToInt(builder::add).toArray();
      IntStream.concat(rule.registers(), IntStream.of(delayArguments[transition.index()]))
          .forEach(outputs::set);
      IntStream.of(rule.assignments).forEach(outputs::set);
    }
    derivatives =
        net.variables().stream()
            .mapToInt(variable -> variable.equation().map(builder::add).orElse(TransitionRule.NONE))
            .toArray();
    IntStream.of(derivatives).filter(slope -> slope != TransitionRule.NONE).forEach(outputs::set);
    List<RewardVariable> list = new ArrayList<>();
    for (EstimationProblem problem : problems) {
      if (problem.reward().isPresent()) {
        int register = builder.add(problem.reward().get());
        outputs.set(register);
        rewardIndices.put(problem, list.size());
        list.add(
            new RewardVariable(
                problem,
                register,
                problem.observesFailures(),
                builder.variesWithTime(register),
                builder.followsVariable(register)));
      }
    }
    rewards = list.toArray(new RewardVariable[0]);
    graph = builder.build(outputs);
    firstAnyMarkingTask = graph.size();
    firstTangibleTask = firstAnyMarkingTask + rules.length;
    firstRewardTask = firstTangibleTask + rules.length;
    endsAtFailure =
        !stepped
            && !problems.isEmpty()
            && problems.stream().allMatch(EstimationProblem::endsAtFailure);
    packedRules = new PackedRuleTable(rules);
    racers =
        IntStream.range(0, rules.length)
            .filter(t -> rules[t].kind == TransitionRule.Kind.RACING)
            .toArray();
    racerIndex =
        IntStream.range(0, rules.length)
            .map(t -> Math.max(-1, Arrays.binarySearch(racers, t)))
            .toArray();
    int[][] lists = dependentTasks();
    dependents = Stream.of(lists).flatMapToInt(IntStream::of).toArray();
    firstDependent = new int[lists.length + 1];
    for (int register = 0; register < lists.length; register++) {
      firstDependent[register + 1] = firstDependent[register] + lists[register].length;
    }
  }

  /** Whether anything has to be recomputed whenever time has passed. */
  public boolean readsTime() {
    int time = graph.time();
    // Assignments and the arguments of delays are read on demand, so no task depends on them.
    return firstDependent[time + 1] > firstDependent[time]
        || Stream.concat(Stream.of(rules).map(rule -> rule.assignments), Stream.of(delayArguments))
            .flatMapToInt(IntStream::of)
            .anyMatch(register -> register == time);
  }

  /** Whether the net has a continuous variable, or a rate that changes between events. */
  public boolean isHybrid() {
    return derivatives.length > 0 || Stream.of(rules).anyMatch(rule -> rule.isHazard);
  }

  private int[][] dependentTasks() {
    List<List<Integer>> lists = new ArrayList<>();
    for (int register = 0; register < graph.size(); register++) {
      lists.add(new ArrayList<>(graph.readers(register)));
    }
    graph.computed().forEach(allTasks::set);
    boolean hasImmediates =
        Stream.of(rules).anyMatch(rule -> rule.kind == TransitionRule.Kind.IMMEDIATE);
    for (int t = 0; t < rules.length; t++) {
      List<Integer> own = new ArrayList<>();
      if (hasImmediates && rules[t].kind != TransitionRule.Kind.RACING) {
        own.add(firstAnyMarkingTask + t);
      }
      if (rules[t].kind != TransitionRule.Kind.IMMEDIATE) {
        own.add(firstTangibleTask + t);
      }
      own.forEach(allTasks::set);
      rules[t].registers().forEach(register -> lists.get(register).addAll(own));
    }
    for (int reward = 0; reward < rewards.length; reward++) {
      allTasks.set(firstRewardTask + reward);
      lists.get(rewards[reward].register()).add(firstRewardTask + reward);
    }
    return lists.stream()
        .map(list -> list.stream().mapToInt(Integer::intValue).distinct().toArray())
        .toArray(int[][]::new);
  }

  /** The tasks that depend on a register. */
  public IntStream readers(int register) {
    return Arrays.stream(dependents, firstDependent[register], firstDependent[register + 1]);
  }

  /** The net. */
  public Net net() {
    return compiled.net();
  }

  /** The position in {@link #rewards} of a problem that has a reward. */
  public int rewardIndex(EstimationProblem problem) {
    return Objects.requireNonNull(rewardIndices.get(problem));
  }

  /** The registers of the arguments of a delay that is not exponential. */
  public int[] delayArguments(int transition) {
    return delayArguments[transition];
  }
}
