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
  final GeneratorKind algorithm;
  final boolean hasKernel;
  final @Nullable OdeSystem equations;
  final double tolerance;

  private final FiringTables blueprint;
  private @Nullable GillespieKernel kernel;

  /** Paths that draw with this generator. */
  public SamplePathFactory(FiringTables blueprint, GeneratorKind algorithm) {
    this(blueprint, algorithm, OdeSystem.USUAL_TOLERANCE);
  }

  /** Paths that also integrate to this tolerance. */
  public SamplePathFactory(FiringTables blueprint, GeneratorKind algorithm, double tolerance) {
    this.tolerance = tolerance;
    equations = blueprint.isHybrid() ? new OdeSystem(blueprint) : null;
    this.blueprint = blueprint;
    this.algorithm = algorithm;
    hasKernel = GillespieKernel.suits(blueprint);
  }

  /** Its blueprint. */
  public FiringTables blueprint() {
    return blueprint;
  }

  /**
   * A path for one thread, which is yet to be started.
   *
   * @param pulse runs every millisecond or so of work, and may throw to end it
   */
  public SamplePath newPath(Runnable pulse) {
    return new SamplePath(this, pulse);
  }

  /** It is compiled only for paths that prove long enough. */
  synchronized GillespieKernel kernel() {
    if (kernel == null) {
      kernel = GillespieKernel.compile(blueprint);
    }
    return kernel;
  }
}
