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
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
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
      suite.add(known, () -> check(suite.spn, known));
    }
    suite.add("it takes at least one of these", () -> checkTakesOne(suite.spn));
    suite.add(
        "auto is still right with it among the solvers",
        () -> {
          for (Known known : Known.ALL) {
            Suite.about(known, () -> checkAuto(suite.spn, known));
          }
        });
    return suite.tests();
  }

  private void checkTakesOne(Spn spn) throws Throwable {
    List<Known> easy = Known.ALL.stream().filter(known -> !known.isHard()).toList();
    List<String> refusals = new ArrayList<>();
    for (int i = 0; i == refusals.size(); i++) {
      assertTrue(i < easy.size(), () -> "it refuses them all\n" + String.join("\n", refusals));
      Known known = easy.get(i);
      Suite.about(
          known, () -> solve(spn, known, 1, why -> refusals.add(known.title() + ": " + why)));
    }
  }

  private static void checkAuto(Spn spn, Known known) {
    Results results = spn.solve(known.model(spn), Known.options().build());
    Known.assertHolds(results.get("m"), known.truth());
    assertNotEquals(
        Accuracy.APPROXIMATION, results.get("m").accuracy(), "an approximation must not bid");
    results.warnings().forEach(warning -> assertFalse(warning.contains(" failed: "), warning));
  }

  private void check(Spn spn, Known known) {
    Results taken = solve(spn, known, 1, Suite::skip).orElseThrow();
    Estimate estimate = taken.get("m");
    boolean isStatistical = estimate.accuracy() == Accuracy.CONFIDENCE;
    boolean isRough = estimate.accuracy() == Accuracy.APPROXIMATION;
    if (known.isHard()) {
      assumeTrue(!isRough, "it claims no bounds");
      assumeTrue(
          !isStatistical || taken.warnings().isEmpty(),
          "it warns of its interval: " + taken.warnings());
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
        solve(spn, known, 3, Assertions::fail).map(results -> results.get("m")),
        "no digit may depend on the threads");
  }

  private Optional<Results> solve(Spn spn, Known known, int threads, Consumer<String> refusal) {
    Options.Builder options = Known.options().solver(solver.name()).threads(threads);
    if (known.isHard()) {
      return Suite.unlessRefused(
          () -> spn.solve(known.model(spn), options.maxTime(PATIENCE).build()), refusal);
    }
    try {
      return Optional.of(spn.solve(known.model(spn), options.build()));
    } catch (AnalysisException e) {
      if (e.reason() != AnalysisException.Reason.UNSUPPORTED) {
        throw e;
      }
      refusal.accept(e.problem());
      return Optional.empty();
    }
  }
}
