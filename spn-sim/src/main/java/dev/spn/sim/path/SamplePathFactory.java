package dev.spn.sim.path;

import dev.spn.sim.bytecode.GillespieKernel;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.hybrid.OdeSystem;
import dev.spn.sim.random.GeneratorKind;
import org.jspecify.annotations.Nullable;

/**
 * Makes sample paths, which share the tables, the differential equations and the compiled kernel of
 * one net. It is thread-safe.
 */
public final class SamplePathFactory {
  final GeneratorKind generator;
  final boolean hasKernel;
  final @Nullable OdeSystem odeSystem;
  final double tolerance;

  private final FiringTables tables;
  private @Nullable GillespieKernel kernel;

  /** For paths that use this generator, and integrate to the default tolerance. */
  public SamplePathFactory(FiringTables tables, GeneratorKind generator) {
    this(tables, generator, OdeSystem.DEFAULT_TOLERANCE);
  }

  /** For paths that use this generator, and integrate to this relative tolerance. */
  public SamplePathFactory(FiringTables tables, GeneratorKind generator, double tolerance) {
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

  /** The kernel, which is compiled when the first path proves long enough to need it. */
  synchronized GillespieKernel kernel() {
    if (kernel == null) {
      kernel = GillespieKernel.compile(tables);
    }
    return kernel;
  }
}
