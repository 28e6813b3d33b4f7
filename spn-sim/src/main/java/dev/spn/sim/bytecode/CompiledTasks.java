package dev.spn.sim.bytecode;

import dev.spn.sim.firing.FiringTables;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The firings and the {@linkplain FiringTables tasks} of one net, compiled to bytecode and bound to
 * one path. Each firing marks the tasks that it can affect, with constant masks, and each task has
 * its places and registers as constants.
 *
 * <p>It works on the interpreter's own marking, registers and worklist, in the interpreter's order.
 * So a path can change over at any event, and is the same to the last digit whether or when it
 * does.
 */
public abstract class CompiledTasks extends PathArrays {
  /** The code of more tasks outgrows the processor's caches, and is slower than the tables. */
  private static final int MAX_TASKS = 150;

  private static final int MAX_CACHED_CLASSES = 16;

  /**
   * The classes that were loaded last, by their bytes. The code holds no rate and no delay, so the
   * points of a sweep and the runs with other orders of ties share one that the JIT has compiled.
   */
  private static final Map<ByteBuffer, Template> LOADED = new LinkedHashMap<>();

  final TaskActions actions;

  /**
   * A bit for each task. An immediate transition's is clear only if its weight is 0 for a lack of
   * tokens in a {@linkplain AffectedTasks#isWatched watched} input.
   */
  final long[] mayBeEnabled;

  /** The class of a net, which all its paths share. */
  public static final class Template {
    private final Constructor<?> constructor;

    private Template(byte[] bytes) {
      try {
        constructor =
            MethodHandles.lookup()
                .defineHiddenClass(bytes, true)
                .lookupClass()
                .getDeclaredConstructors()[0];
      } catch (IllegalAccessException e) {
        throw new LinkageError("the compiled net cannot be loaded", e);
      }
    }

    /** The tasks of the path that has these arrays. */
    public CompiledTasks bind(PathArrays arrays, TaskActions actions) {
      try {
        return (CompiledTasks) constructor.newInstance(arrays, actions);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("the compiled net cannot be instantiated", e);
      }
    }
  }

  CompiledTasks(PathArrays arrays, TaskActions actions) {
    super(arrays.marking, arrays.values, arrays.rates, arrays.wasEnabled, arrays.waiting);
    this.actions = actions;
    mayBeEnabled = new long[waiting.length];
    Arrays.fill(mayBeEnabled, -1L);
  }

  /**
   * Whether a net runs faster compiled. A large one does not, nor does a hybrid or a stepped one,
   * whose time goes into the integration or to the caller.
   */
  public static boolean supports(FiringTables tables) {
    return !tables.isHybrid() && !tables.stepped && tables.allTasks.cardinality() <= MAX_TASKS;
  }

  /** Compiles a net that is not hybrid; empty if some method would be too long for the JIT. */
  public static Optional<Template> compile(FiringTables tables) {
    return new CompiledTasksWriter(tables).write().map(CompiledTasks::load);
  }

  private static synchronized Template load(byte[] bytes) {
    Template template = LOADED.computeIfAbsent(ByteBuffer.wrap(bytes), key -> new Template(bytes));
    if (LOADED.size() > MAX_CACHED_CLASSES) {
      LOADED.remove(LOADED.keySet().iterator().next());
    }
    return template;
  }

  /**
   * Moves the tokens of a firing, and marks the tasks that read them. It changes nothing and
   * returns false if an arc's weight is not exactly a number of tokens, or a place would overflow.
   */
  public abstract boolean moveTokens(int transition);

  /** Runs the waiting tasks that recompute a register, or examine a transition in any marking. */
  public abstract void runAnyMarkingTasks();

  /** Runs the waiting tasks that need a tangible marking. */
  public abstract void runTangibleTasks();
}
