package dev.spn.sim.path;

import dev.spn.api.service.DelayLaw;
import java.util.function.DoubleSupplier;

/** Replaces a path's draws of continuous general delays, for importance sampling. */
@FunctionalInterface
public interface DelayBias {
  /** The delay to use. It may be the one that the law's own sampler gives. */
  double draw(DelayLaw law, DoubleSupplier unbiased);
}
