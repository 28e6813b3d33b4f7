package dev.spn.sim.path;

import dev.spn.sim.bytecode.CompiledTasks;
import dev.spn.sim.bytecode.GillespieKernel;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.hybrid.OdeSystem;
import dev.spn.sim.random.GeneratorKind;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Makes sample paths, which share the tables, the differential equations and the compiled code of
 * one net. It is thread-safe.
 */
public final class SamplePathFactory {
  /**
   * A shorter run would not make up for loading ASM. Waiting longer does not pay, since the JIT
   * would first compile the interpreter, and shape the shared code for it.
   */
  private static final long EVENTS_BEFORE_COMPILING = 16_000;

  final GeneratorKind generator;
  final boolean hasKernel;
  final @Nullable OdeSystem odeSystem;
  final double tolerance;

  private final FiringTables tables;
  private @Nullable GillespieKernel kernel;
  private long eventsUntilCompiling;
  private Optional<CompiledTasks.Template> compiled = Optional.empty();

  /** For paths that use this generator, and integrate to the default tolerance. */
  public SamplePathFactory(FiringTables tables, GeneratorKind generator) {
    this(tables, generator, OdeSystem.DEFAULT_TOLERANCE);
  }

  /** For paths that use this generator, and integrate to this relative tolerance. */
  public SamplePathFactory(FiringTables tables, GeneratorKind generator, double tolerance) {
    this(tables, generator, tolerance, EVENTS_BEFORE_COMPILING);
  }

  SamplePathFactory(
      FiringTables tables, GeneratorKind generator, double tolerance, long eventsBeforeCompiling) {
    eventsUntilCompiling = eventsBeforeCompiling;
    this.tolerance = tolerance;
    odeSystem = tables.isHybrid() ? new OdeSystem(tables) : null;
    this.tables = tables;
    this.generator = generator;
    hasKernel = GillespieKernel.supports(tables);
  }

  /** The tables that its paths run on. */
  public FiringTables tables() {
    return tables;
  }

  /**
   * A path for one thread. It must be {@linkplain SamplePath#restart restarted} before use.
   *
   * @param cancellationCheck runs after each millisecond or so of work, and may throw to end it
   */
  public SamplePath newPath(Runnable cancellationCheck) {
    return new SamplePath(this, cancellationCheck);
  }

  /**
   * Notes that a path has interpreted more events, and returns the compiled tasks once all paths
   * together have interpreted enough. When that is depends on the threads, but changes no path.
   */
  synchronized Optional<CompiledTasks.Template> compiledAfter(long events) {
    if (eventsUntilCompiling >= 0) {
      eventsUntilCompiling -= events;
      if (eventsUntilCompiling < 0 && CompiledTasks.supports(tables)) {
        compiled = CompiledTasks.compile(tables);
      }
    }
    return compiled;
  }

  /** The kernel, which is compiled when the first path proves long enough to need it. */
  synchronized GillespieKernel kernel() {
    if (kernel == null) {
      kernel = GillespieKernel.compile(tables);
    }
    return kernel;
  }
}
