package dev.spn.sim.engine;

import dev.spn.sim.blueprint.Blueprint;
import dev.spn.sim.hybrid.Equations;
import dev.spn.sim.kernel.Kernel;
import dev.spn.sim.random.Algorithm;
import org.jspecify.annotations.Nullable;

/**
 * Makes the paths of one blueprint, which share its compiled kernel. It serves any number of
 * threads.
 */
public final class Engine {
  final Algorithm algorithm;
  final boolean hasKernel;
  final @Nullable Equations equations;
  final double tolerance;

  private final Blueprint blueprint;
  private @Nullable Kernel kernel;

  /** Paths that draw with this generator. */
  public Engine(Blueprint blueprint, Algorithm algorithm) {
    this(blueprint, algorithm, Equations.USUAL_TOLERANCE);
  }

  /** Paths that also integrate to this tolerance. */
  public Engine(Blueprint blueprint, Algorithm algorithm, double tolerance) {
    this.tolerance = tolerance;
    equations = blueprint.isHybrid() ? new Equations(blueprint) : null;
    this.blueprint = blueprint;
    this.algorithm = algorithm;
    hasKernel = Kernel.suits(blueprint);
  }

  /** Its blueprint. */
  public Blueprint blueprint() {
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
  synchronized Kernel kernel() {
    if (kernel == null) {
      kernel = Kernel.compile(blueprint);
    }
    return kernel;
  }
}
