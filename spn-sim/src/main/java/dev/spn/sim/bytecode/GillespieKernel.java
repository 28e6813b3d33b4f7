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
  public static final int MAX_FIRINGS = 1 << 14;

  /**
   * Each firing computes the whole net. Beyond this size, looking only at what changed is faster.
   */
  private static final int MAX_SIZE = 220;

  private static final int MAX_CHANGE = 1 << 15;

  /** Below this, no burst can overflow a place. */
  private static final int MAX_TOKENS = Integer.MAX_VALUE - MAX_FIRINGS * MAX_CHANGE;

  /** What each transition adds to each place, by rows. */
  final int[] incidenceMatrix;

  GillespieKernel(int[] changes) {
    this.incidenceMatrix = changes;
  }

  /** Whether a net can have one. */
  public static boolean supports(FiringTables tables) {
    if (tables.isHybrid()) {
      return false;
    }
    ExpressionGraph graph = tables.graph;
    long size =
        tables.net().places().size() + 2L * tables.rewards.length + 2 * graph.computed().count();
    for (TransitionRule rule : tables.rules) {
      if (rule.kind != TransitionRule.Kind.RACING
          || rule.varying != null
          || IntStream.of(rule.changes).anyMatch(change -> change > MAX_CHANGE)) {
        return false;
      }
      size += 3 + (rule.inputs.length + rule.ceilings.length) / 2;
    }
    return size <= MAX_SIZE
        && !tables.stepped
        && tables.rules.length > 0
        && !tables.readsTime()
        && graph.computed().allMatch(register -> graph.node(register) instanceof Node.Operation);
  }

  /** Compiles a net that {@linkplain #suits suits}. The class is unloaded with its instance. */
  public static GillespieKernel compile(FiringTables tables) {
    int places = tables.net().places().size();
    int[] changes = new int[tables.rules.length * places];
    for (TransitionRule rule : tables.rules) {
      for (int i = 0; i < rule.changes.length; i += 2) {
        changes[rule.transition.index() * places + rule.changes[i]] = rule.changes[i + 1];
      }
    }
    try {
      return (GillespieKernel)
          MethodHandles.lookup()
              .defineHiddenClass(new GillespieKernelWriter(tables).write(), true)
              .lookupClass()
              .getDeclaredConstructor(int[].class)
              .newInstance(changes);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the compiled net cannot be loaded", e);
    }
  }

  /** Whether a burst may start in this marking. */
  public static boolean cannotOverflow(int[] marking) {
    for (int tokens : marking) {
      if (tokens > MAX_TOKENS) {
        return false;
      }
    }
    return true;
  }

  /** Runs a burst. */
  public abstract void run(KernelState state);
}
