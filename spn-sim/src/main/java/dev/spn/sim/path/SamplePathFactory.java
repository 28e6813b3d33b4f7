package dev.spn.sim.path;

import dev.spn.sim.bytecode.GillespieKernel;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.hybrid.OdeSystem;
import dev.spn.sim.random.GeneratorKind;
import org.jspecify.annotations.Nullable;

/**
 * Makes the paths of one blueprint, which share its compiled kernel. It serves any number of
 * threads.
 */
public final class SamplePathFactory {
  final GeneratorKind generator;
  final boolean hasKernel;
  final @Nullable OdeSystem odeSystem;
  final double tolerance;

  private final FiringTables tables;
  private @Nullable GillespieKernel kernel;

  /** Paths that draw with this generator. */
  public SamplePathFactory(FiringTables tables, GeneratorKind generator) {
    this(tables, generator, OdeSystem.DEFAULT_TOLERANCE);
  }

  /** Paths that also integrate to this tolerance. */
  public SamplePathFactory(FiringTables tables, GeneratorKind generator, double tolerance) {
    this.tolerance = tolerance;
    odeSystem = tables.isHybrid() ? new OdeSystem(tables) : null;
    this.tables = tables;
    this.generator = generator;
    hasKernel = GillespieKernel.supports(tables);
  }

  /** Its blueprint. */
  public FiringTables tables() {
    return tables;
  }

  /**
   * A path for one thread, which is yet to be started.
   *
   * @param pulse runs every millisecond or so of work, and may throw to end it
   */
  public SamplePath newPath(Runnable cancellationCheck) {
    return new SamplePath(this, cancellationCheck);
  }

  /** It is compiled only for paths that prove long enough. */
  synchronized GillespieKernel kernel() {
    if (kernel == null) {
      kernel = GillespieKernel.compile(tables);
    }
    return kernel;
  }
}
