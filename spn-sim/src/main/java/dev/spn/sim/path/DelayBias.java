package dev.spn.sim.path;

import dev.spn.api.service.DelayLaw;
import java.util.function.DoubleSupplier;

/** Stands between a path and the draws of its continuous general delays. */
@FunctionalInterface
public interface DelayBias {
  /** The delay to use, which may be the one that the law's own sampler gives. */
  double draw(DelayLaw law, DoubleSupplier unbiased);
}
