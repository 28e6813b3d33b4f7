package dev.spn.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.Distribution;
import dev.spn.api.service.DelayLaw;
import dev.spn.api.source.Names;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Holds a distribution's samples to its mean, to its CDF and to its traits. */
public abstract class DistributionContract {
  private static final int SAMPLES = 20_000;

  /**
   * By the Dvoretzky-Kiefer-Wolfowitz inequality, the empirical CDF of a sound sampler is further
   * than this from the true one at most once in a million.
   */
  private static final double WIDEST_GAP = Math.sqrt(Math.log(2 / 1e-6) / (2 * SAMPLES));

  private final Distribution distribution;
  private final double mean;
  private final double[] arguments;

  /** The suite for a distribution, whose mean for these arguments is known in closed form. */
  protected DistributionContract(Distribution distribution, double mean, double... arguments) {
    this.distribution = distribution;
    this.mean = mean;
    this.arguments = arguments.clone();
  }

  /** The checks, which JUnit runs. */
  @TestFactory
  public final Stream<DynamicTest> contract() {
    Suite suite = new Suite(Distribution.class, distribution);
    suite.add(
        "a delay in a net has the mean",
        () -> {
          String timing =
              DoubleStream.of(arguments)
                  .mapToObj(Names::number)
                  .collect(Collectors.joining(", ", Names.spell(distribution.name()) + "(", ")"));
          String net = "place P = 1 measure m = mttf(#P == 1) transition t: P -> @ " + timing;
          Suite.about(
              net,
              () -> {
                Model model = suite.spn.parse(net);
                ClosedFormCase.assertHolds(
                    suite.spn.solve(model, ClosedFormCase.options().build()).get("m"), mean);
                ClosedFormCase.assertHolds(
                    suite.spn.simulate(model, ClosedFormCase.options().build()).get("m"), mean);
              });
        });
    suite.add(
        "it draws from the generator that it is given, and no other",
        () -> assertArrayEquals(sortedSample(), sortedSample()));
    suite.add(
        "a continuous law has no ties",
        () ->
            assertTrue(
                !law().isContinuous()
                    || DoubleStream.of(sortedSample()).distinct().count() > 0.999 * SAMPLES));
    suite.add("the samples follow the CDF", this::checkCdf);
    return suite.tests();
  }

  private DelayLaw law() {
    return distribution.law(arguments.clone());
  }

  private double[] sortedSample() {
    return DoubleStream.generate(law().sampler(new SplittableRandom(1)))
        .limit(SAMPLES)
        .sorted()
        .toArray();
  }

  private void checkCdf() {
    assumeTrue(law().cdf().isPresent(), "it has no CDF");
    DoubleUnaryOperator cdf = law().cdf().orElseThrow();
    DoubleUnaryOperator survival = law().survival().orElse(time -> 1 - cdf.applyAsDouble(time));
    assertEquals(0, cdf.applyAsDouble(-1), "the CDF before time 0");
    assertEquals(1, cdf.applyAsDouble(1e300), 1e-9, "the CDF at the end of time");
    double[] sample = sortedSample();
    for (int i = 0; i < SAMPLES; i++) {
      double at = cdf.applyAsDouble(sample[i]);
      double after = survival.applyAsDouble(sample[i]);
      assertEquals(1, at + after, 1e-9, "the CDF and the survival function together");
      double before = cdf.applyAsDouble(Math.nextDown(sample[i]));
      if (!(at >= (i + 1.0) / SAMPLES - WIDEST_GAP
          && before <= (double) i / SAMPLES + WIDEST_GAP)) {
        fail(
            "the CDF at "
                + sample[i]
                + " is "
                + at
                + ", but the samples say "
                + (i + 1.0) / SAMPLES);
      }
    }
  }
}
