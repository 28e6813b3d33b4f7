package dev.spn.sim.bytecode;

import dev.spn.sim.expression.ExpressionGraph;
import dev.spn.sim.expression.Node;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.firing.TransitionRule;
import java.lang.invoke.MethodHandles;
import java.util.stream.IntStream;

/**
 * Gillespie's direct method for one small net of exponential transitions, compiled to bytecode.
 * Each firing recomputes all rates, with the marking in local variables.
 *
 * <p>It leaves everything unusual to the interpreter. It returns, in the marking just after a
 * firing, if the next one would pass the limit of firings or of time, if the net is dead, if a rate
 * or a reward is invalid, or if a failure may end the path.
 */
public abstract class GillespieKernel {
  /** The most firings in one call of {@link #run}. */
  public static final int MAX_FIRINGS = 1 << 14;

  /**
   * Each firing costs time in proportion to the size of the net. Above this size the interpreter,
   * which looks only at what changed, is faster.
   */
  private static final int MAX_SIZE = 220;

  private static final int MAX_CHANGE = 1 << 15;

  /** From at most this many tokens, no run can overflow a place, so the loop need not check. */
  private static final int MAX_TOKENS = Integer.MAX_VALUE - MAX_FIRINGS * MAX_CHANGE;

  /** What each transition adds to each place, with a row for each transition. */
  final int[] incidenceMatrix;

  GillespieKernel(int[] incidenceMatrix) {
    this.incidenceMatrix = incidenceMatrix;
  }

  /** Whether a net is small, and has only racing transitions with fixed arcs that read no time. */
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

  /**
   * Compiles a net that it {@linkplain #supports supports}. The class is unloaded with its
   * instance.
   */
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

  /** Whether a run may start in this marking. */
  public static boolean cannotOverflow(int[] marking) {
    for (int tokens : marking) {
      if (tokens > MAX_TOKENS) {
        return false;
      }
    }
    return true;
  }

  /** Fires transitions, and updates the state in place. */
  public abstract void run(KernelState state);
}
