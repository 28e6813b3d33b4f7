package dev.spn.sim.hybrid;

import dev.spn.api.net.Query;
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
 * A blueprint's system of differential equations. Its unknowns are the variables that have an
 * equation, then the integrals of the hazards, and then those of the gauges that evolve. It is
 * immutable.
 */
public final class OdeSystem {
  /** The relative error that a step may make. */
  public static final double USUAL_TOLERANCE = 1e-9;

  /** Below this share of its scale, a variable's error is held to an absolute bound. */
  private static final double NEGLIGIBLE = 1e-9;

  /** The register of each variable that is an unknown. */
  public final int[] variables;

  /** The transition of each hazard. */
  public final int[] hazards;

  /** The number of each gauge that is integrated here. */
  public final int[] gauges;

  final FiringTables blueprint;
  final RightHandSide program;

  /** The cell of each unknown's derivative. */
  final int[] sources;

  /** The register of each threshold, in rising order, and the cell of its argument. */
  final int[] thresholds;

  final int[] arguments;

  /**
   * The register that each threshold compares a bare variable with, or {@link TransitionRule#NONE}.
   */
  final int[] limits;

  /** For each cell, the time and the variables that it follows. */
  final BitSet[] reach;

  /** The unknowns whose derivative may have a pulse that a step could pass over. */
  final int[] pulsed;

  /** The size below which each unknown's error is not relative. */
  final double[] floors;

  private final List<Variable> moving;

  /** Those of a blueprint. */
  public OdeSystem(FiringTables blueprint) {
    this.blueprint = blueprint;
    ExpressionGraph circuit = blueprint.circuit;
    moving =
        blueprint.net().variables().stream().filter(each -> each.equation().isPresent()).toList();
    variables = moving.stream().mapToInt(circuit::register).toArray();
    hazards =
        IntStream.range(0, blueprint.rules.length)
            .filter(t -> blueprint.rules[t].isHazard)
            .toArray();
    gauges =
        IntStream.range(0, blueprint.gauges.length)
            .filter(
                g ->
                    blueprint.gauges[g].evolves()
                        && blueprint.gauges[g].query().kind() != Query.Kind.AT)
            .toArray();
    thresholds =
        circuit
            .computed()
            .filter(register -> circuit.node(register) instanceof Node.Threshold)
            .toArray();
    int[] slopes =
        Stream.of(
                moving.stream().mapToInt(variable -> blueprint.slopes[variable.index()]),
                IntStream.of(hazards).map(t -> blueprint.rules[t].rate),
                IntStream.of(gauges).map(g -> blueprint.gauges[g].register()))
            .flatMapToInt(Function.identity())
            .toArray();
    int[] tested =
        IntStream.range(0, thresholds.length).map(k -> threshold(k).argument()).toArray();
    program =
        new RightHandSide(
            circuit, variables, IntStream.concat(IntStream.of(slopes), IntStream.of(tested)));
    sources = IntStream.of(slopes).map(program::cell).toArray();
    arguments = IntStream.of(tested).map(program::cell).toArray();
    reach = program.reach(variables.length);
    BitSet pulses = program.pulses();
    pulsed = IntStream.range(0, sources.length).filter(i -> pulses.get(sources[i])).toArray();
    limits = IntStream.range(0, thresholds.length).map(this::limit).toArray();
    floors = floors();
  }

  /** A variable's scale is 1, or less if it starts or is tested at far less. */
  private double[] floors() {
    double[] all = new double[sources.length];
    Arrays.fill(all, NEGLIGIBLE);
    for (int i = 0; i < variables.length; i++) {
      lower(all, i, NEGLIGIBLE * moving.get(i).initial().constantValue().orElseThrow());
    }
    for (int k = 0; k < thresholds.length; k++) {
      int limit = limits[k];
      if (limit != TransitionRule.NONE
          && blueprint.circuit.node(limit) instanceof Node.Input input) {
        lower(all, tested(k), 1e-3 * input.initial());
      }
    }
    Arrays.fill(all, variables.length, variables.length + hazards.length, 1e-3);
    return all;
  }

  private static void lower(double[] floors, int unknown, double size) {
    floors[unknown] = size == 0 ? floors[unknown] : Math.min(floors[unknown], Math.abs(size));
  }

  Node.Threshold threshold(int k) {
    return (Node.Threshold) blueprint.circuit.node(thresholds[k]);
  }

  /** The first variable that a threshold follows, as an unknown. */
  int tested(int k) {
    return reach[arguments[k]].nextSetBit(1) - 1;
  }

  private int limit(int k) {
    ExpressionGraph circuit = blueprint.circuit;
    if (!threshold(k).rounds()
        && circuit.node(threshold(k).argument()) instanceof Node.Gate difference) {
      int variable = variables[tested(k)];
      int other = difference.a() == variable ? difference.b() : difference.a();
      if (difference.operands().contains(variable) && !circuit.flows(other)) {
        return other;
      }
    }
    return TransitionRule.NONE;
  }

  /** What an unknown's derivative is, in words. */
  String describe(int unknown) {
    int hazard = unknown - variables.length;
    if (hazard < 0) {
      Variable variable = moving.get(unknown);
      return "the equation der " + variable + " = " + variable.equation().orElseThrow();
    }
    return hazard < hazards.length
        ? "the rate of " + blueprint.rules[hazards[hazard]].transition
        : "the integrand of " + blueprint.gauges[gauges[hazard - hazards.length]].query();
  }

  Variable variable(int unknown) {
    return moving.get(unknown);
  }
}
