package org.example;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.util.List;

/** Solves and simulates one model. */
final class CrossCheck {
  private CrossCheck() {}

  static List<Estimate> of(String text, String measure) {
    Spn spn = Spn.load();
    Model model = spn.parse(text);
    Options sure = Options.builder().confidence(0.9999).build();
    return List.of(spn.solve(model).get(measure), spn.simulate(model, sure).get(measure));
  }
}
