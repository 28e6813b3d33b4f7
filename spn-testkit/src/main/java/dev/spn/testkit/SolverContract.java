package dev.spn.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Holds a solver to small nets with answers in closed form. It may refuse any, and those are
 * skipped; it may give up on the hard ones. It may never give bounds that miss the truth.
 *
 * <pre>{@code
 * class MySolverTest extends SolverContract {
 *   MySolverTest() { super(new MySolver()); }
 * }
 * }</pre>
 */
public abstract class SolverContract {
  private static final Duration PATIENCE = Duration.ofSeconds(1);

  private final Solver solver;
  private final double roughness;

  /** The suite for this solver. An answer that it labels an approximation may be 5% off. */
  protected SolverContract(Solver solver) {
    this(solver, 0.05);
  }

  /** The suite for a solver whose approximations may have this relative error on the easy nets. */
  protected SolverContract(Solver solver, double roughness) {
    this.solver = solver;
    this.roughness = roughness;
  }

  /** The checks, which JUnit runs. */
  @TestFactory
  public final Stream<DynamicTest> contract() {
    Suite suite = new Suite(Solver.class, solver);
    for (Known known : Known.ALL) {
      suite.add(known.title(), () -> check(suite.spn, known));
    }
    suite.add(
        "it takes at least one of these",
        () ->
            assertTrue(
                Known.ALL.stream()
                    .anyMatch(known -> !known.isHard() && solve(suite.spn, known, 1).isPresent())));
    suite.add(
        "auto is still right with it among the solvers",
        () -> {
          for (Known known : Known.ALL) {
            Results results = suite.spn.solve(known.model(suite.spn), Known.options().build());
            Known.assertHolds(results.get("m"), known.truth());
            assertNotEquals(
                Accuracy.APPROXIMATION,
                results.get("m").accuracy(),
                "an approximation must not bid");
            results
                .warnings()
                .forEach(warning -> assertFalse(warning.contains(" failed: "), warning));
          }
        });
    return suite.tests();
  }

  private void check(Spn spn, Known known) {
    Optional<Results> taken = solve(spn, known, 1);
    assumeTrue(taken.isPresent(), "it does not take this");
    Estimate estimate = taken.get().get("m");
    boolean isStatistical = estimate.accuracy() == Accuracy.CONFIDENCE;
    boolean isRough = estimate.accuracy() == Accuracy.APPROXIMATION;
    if (known.isHard()) {
      assumeTrue(!isRough, "it claims no bounds");
      assumeTrue(!isStatistical || taken.get().warnings().isEmpty(), "it warns of its interval");
      Known.assertHolds(estimate, known.truth());
      return;
    }
    if (isRough) {
      assertEquals(
          known.truth(),
          estimate.value(),
          roughness * Math.abs(known.truth()),
          "the approximation is too far off");
    } else {
      Known.assertHolds(estimate, known.truth());
      assertTrue(
          estimate.relativeError() <= (isStatistical ? 0.05 : 1e-6),
          "the bounds are too wide: " + estimate);
    }
    assertEquals(
        Optional.of(estimate),
        solve(spn, known, 3).map(results -> results.get("m")),
        "no digit may depend on the threads");
  }

  private Optional<Results> solve(Spn spn, Known known, int threads) {
    Options.Builder options = Known.options().solver(solver.name()).threads(threads);
    if (known.isHard()) {
      return Suite.unlessRefused(
          () -> spn.solve(known.model(spn), options.maxTime(PATIENCE).build()));
    }
    try {
      return Optional.of(spn.solve(known.model(spn), options.build()));
    } catch (AnalysisException e) {
      assertEquals(AnalysisException.Reason.UNSUPPORTED, e.reason(), e.problem());
      return Optional.empty();
    }
  }
}
