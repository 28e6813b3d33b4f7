package org.example;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;

/** Estimates a measure by simulation. */
final class Estimator {
  private Estimator() {}

  static Estimate estimate(String model, String measure) {
    Spn spn = Spn.load();
    return spn.simulate(spn.parse(model), Options.builder().confidence(0.9999).build())
        .get(measure);
  }
}
