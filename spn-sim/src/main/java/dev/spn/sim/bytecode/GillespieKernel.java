package dev.spn.sim.bytecode;

import dev.spn.sim.expression.ExpressionGraph;
import dev.spn.sim.expression.Node;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.firing.TransitionRule;
import java.lang.invoke.MethodHandles;
import java.util.stream.IntStream;

/**
 * Fires transitions for as long as nothing needs a closer look. It returns, just after a firing,
 * when its steps or its time would run out, the net is dead, a value is invalid, or a path ends in
 * failure.
 */
public abstract class GillespieKernel {
  /** The most firings in a burst. */
  public static final int MOST_STEPS = 1 << 14;

  /**
   * Each firing computes the whole net. Beyond this size, looking only at what changed is faster.
   */
  private static final int MOST_PARTS = 220;

  private static final int LARGEST_CHANGE = 1 << 15;

  /** Below this, no burst can overflow a place. */
  private static final int MOST_TOKENS = Integer.MAX_VALUE - MOST_STEPS * LARGEST_CHANGE;

  /** What each transition adds to each place, by rows. */
  final int[] changes;

  GillespieKernel(int[] changes) {
    this.changes = changes;
  }

  /** Whether a net can have one. */
  public static boolean suits(FiringTables blueprint) {
    if (blueprint.isHybrid()) {
      return false;
    }
    ExpressionGraph circuit = blueprint.circuit;
    long parts =
        blueprint.net().places().size()
            + 2L * blueprint.gauges.length
            + 2 * circuit.computed().count();
    for (TransitionRule rule : blueprint.rules) {
      if (rule.kind != TransitionRule.Kind.RACED
          || rule.varying != null
          || IntStream.of(rule.changes).anyMatch(change -> change > LARGEST_CHANGE)) {
        return false;
      }
      parts += 3 + (rule.inputs.length + rule.ceilings.length) / 2;
    }
    return parts <= MOST_PARTS
        && !blueprint.stepped
        && blueprint.rules.length > 0
        && !blueprint.readsClock()
        && circuit.computed().allMatch(register -> circuit.node(register) instanceof Node.Gate);
  }

  /** Compiles a net that {@linkplain #suits suits}. The class is unloaded with its instance. */
  public static GillespieKernel compile(FiringTables blueprint) {
    int places = blueprint.net().places().size();
    int[] changes = new int[blueprint.rules.length * places];
    for (TransitionRule rule : blueprint.rules) {
      for (int i = 0; i < rule.changes.length; i += 2) {
        changes[rule.transition.index() * places + rule.changes[i]] = rule.changes[i + 1];
      }
    }
    try {
      return (GillespieKernel)
          MethodHandles.lookup()
              .defineHiddenClass(new GillespieKernelWriter(blueprint).write(), true)
              .lookupClass()
              .getDeclaredConstructor(int[].class)
              .newInstance(changes);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the compiled net cannot be loaded", e);
    }
  }

  /** Whether a burst may start in this marking. */
  public static boolean isSafe(int[] marking) {
    for (int tokens : marking) {
      if (tokens > MOST_TOKENS) {
        return false;
      }
    }
    return true;
  }

  /** Runs a burst. */
  public abstract void run(KernelState burst);
}
