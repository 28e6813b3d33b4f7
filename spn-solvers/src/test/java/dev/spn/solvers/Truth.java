package dev.spn.solvers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.core.Spn;
import java.nio.file.Path;

/** Holds estimates against values that are known. */
public final class Truth {
  private Truth() {}

  /** The bounds hold the truth, rounded as it is, and are within the default tolerance. */
  public static void assertHolds(Estimate estimate, double truth) {
    assertHolds(estimate, truth, 1e-9);
  }

  /** The bounds hold the truth, rounded as it is, and are within this relative error. */
  public static void assertHolds(Estimate estimate, double truth, double tolerance) {
    double rounding = 1e-13 * Math.abs(truth);
    assertThat(truth)
        .as("%s", estimate)
        .isBetween(estimate.lower() - rounding, estimate.upper() + rounding);
    assertThat(estimate.relativeError()).as("%s", estimate).isLessThanOrEqualTo(tolerance);
  }

  /** One of the project's examples. */
  public static Model example(String file) {
    return Spn.load().read(Path.of(System.getProperty("examples"), file));
  }
}
