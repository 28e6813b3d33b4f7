package dev.spn.sim.hybrid;

import dev.spn.api.net.Variable;
import dev.spn.sim.expression.ExpressionGraph;
import dev.spn.sim.expression.Node;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.firing.TransitionRule;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The ordinary differential equations of a hybrid net. The unknowns are the variables that have an
 * equation, then the integrals of the hazard rates, and then the integrals of the rewards that
 * depend on a variable. It is immutable.
 */
public final class OdeSystem {
  /** The relative error that a step may make. */
  public static final double DEFAULT_TOLERANCE = 1e-9;

  /** Below this fraction of its scale, a variable's error is held to an absolute bound. */
  private static final double NEGLIGIBLE = 1e-9;

  /** The register of each variable that is an unknown. */
  public final int[] variables;

  /** The transition of each hazard rate. */
  public final int[] hazards;

  /** The index of each reward that is integrated here. */
  public final int[] rewards;

  final FiringTables tables;
  final RightHandSide rightHandSide;

  /** The cell of each unknown's derivative. */
  final int[] derivativeCells;

  /** The register of each threshold, in ascending order. */
  final int[] thresholds;

  /** The cell of each threshold's argument. */
  final int[] argumentCells;

  /**
   * For a threshold that compares a variable itself with a level, the register of that level;
   * otherwise {@link TransitionRule#NONE}.
   */
  final int[] levelRegisters;

  /** For each cell, the cells of the time and of the variables that it depends on. */
  final BitSet[] dependencies;

  /** The unknowns whose derivative may have a pulse that a step could pass over. */
  final int[] mayPulse;

  /** For each unknown, the magnitude below which its tolerance is absolute. */
  final double[] absoluteScales;

  private final List<Variable> integrated;

  /** Collects the equations of a net. */
  public OdeSystem(FiringTables tables) {
    this.tables = tables;
    ExpressionGraph graph = tables.graph;
    integrated =
        tables.net().variables().stream().filter(each -> each.equation().isPresent()).toList();
    variables = integrated.stream().mapToInt(graph::register).toArray();
    hazards =
        IntStream.range(0, tables.rules.length).filter(t -> tables.rules[t].isHazard).toArray();
    rewards =
        IntStream.range(0, tables.rewards.length)
            .filter(
                r ->
                    tables.rewards[r].followsVariable()
                        && tables.rewards[r].problem().observesWholePath())
            .toArray();
    thresholds =
        graph
            .computed()
            .filter(register -> graph.node(register) instanceof Node.Threshold)
            .toArray();
    int[] slopes =
        Stream.of(
                integrated.stream().mapToInt(variable -> tables.derivatives[variable.index()]),
                IntStream.of(hazards).map(t -> tables.rules[t].rate),
                IntStream.of(rewards).map(r -> tables.rewards[r].register()))
            .flatMapToInt(Function.identity())
            .toArray();
    int[] tested =
        IntStream.range(0, thresholds.length).map(k -> threshold(k).argument()).toArray();
    rightHandSide =
        new RightHandSide(
            graph, variables, IntStream.concat(IntStream.of(slopes), IntStream.of(tested)));
    derivativeCells = IntStream.of(slopes).map(rightHandSide::cell).toArray();
    argumentCells = IntStream.of(tested).map(rightHandSide::cell).toArray();
    dependencies = rightHandSide.dependencies(variables.length);
    BitSet exponentials = rightHandSide.exponentials();
    mayPulse =
        IntStream.range(0, derivativeCells.length)
            .filter(i -> exponentials.get(derivativeCells[i]))
            .toArray();
    levelRegisters = IntStream.range(0, thresholds.length).map(this::levelRegister).toArray();
    absoluteScales = absoluteScales();
  }

  /**
   * A variable's scale is 1, or less if its initial value or a level that it is compared with is.
   */
  private double[] absoluteScales() {
    double[] all = new double[derivativeCells.length];
    Arrays.fill(all, NEGLIGIBLE);
    for (int i = 0; i < variables.length; i++) {
      lower(all, i, NEGLIGIBLE * integrated.get(i).initial().constantValue().orElseThrow());
    }
    for (int k = 0; k < thresholds.length; k++) {
      int limit = levelRegisters[k];
      if (limit != TransitionRule.NONE && tables.graph.node(limit) instanceof Node.Input input) {
        lower(all, testedVariable(k), 1e-3 * input.initial());
      }
    }
    Arrays.fill(all, variables.length, variables.length + hazards.length, 1e-3);
    return all;
  }

  private static void lower(double[] absoluteScales, int unknown, double size) {
    absoluteScales[unknown] =
        size == 0 ? absoluteScales[unknown] : Math.min(absoluteScales[unknown], Math.abs(size));
  }

  Node.Threshold threshold(int k) {
    return (Node.Threshold) tables.graph.node(thresholds[k]);
  }

  /** The unknown of the first variable that a threshold depends on. */
  int testedVariable(int k) {
    return dependencies[argumentCells[k]].nextSetBit(1) - 1;
  }

  private int levelRegister(int k) {
    ExpressionGraph graph = tables.graph;
    if (!threshold(k).isFloor()
        && graph.node(threshold(k).argument()) instanceof Node.Operation difference) {
      int variable = variables[testedVariable(k)];
      int other = difference.a() == variable ? difference.b() : difference.a();
      if (difference.operands().contains(variable) && !graph.variesWithTime(other)) {
        return other;
      }
    }
    return TransitionRule.NONE;
  }

  /** Names an unknown's derivative, for messages. */
  String describe(int unknown) {
    int hazard = unknown - variables.length;
    if (hazard < 0) {
      Variable variable = integrated.get(unknown);
      return "the equation der " + variable + " = " + variable.equation().orElseThrow();
    }
    return hazard < hazards.length
        ? "the rate of " + tables.rules[hazards[hazard]].transition
        : "the integrand of " + tables.rewards[rewards[hazard - hazards.length]].problem().query();
  }

  Variable variable(int unknown) {
    return integrated.get(unknown);
  }
}
