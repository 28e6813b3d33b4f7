package dev.spn.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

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
 * skipped; it may give up on the hard ones. Bounds that it gives must hold the truth, however wide
 * they are and whatever it warns of. The one exception is a simulation that never sees the rare
 * event of a hard net: if it answers 0 and warns, that net is skipped too.
 *
 * <pre>{@code
 * class MySolverTest extends SolverContract {
 *   MySolverTest() { super(new MySolver()); }
 * }
 * }</pre>
 */
public abstract class SolverContract {
  private static final Duration HARD_CASE_TIME_LIMIT = Duration.ofSeconds(1);

  private static final List<ClosedFormCase> QUESTIONS =
      Stream.concat(ClosedFormCase.ALL.stream(), ClosedFormCase.STATISTICS.stream()).toList();

  private final Solver solver;
  private final double approximationTolerance;

  /** The suite for this solver. An answer that it labels an approximation may be 5% off. */
  protected SolverContract(Solver solver) {
    this(solver, 0.05);
  }

  /** The suite for a solver whose approximations may have this relative error on the easy nets. */
  protected SolverContract(Solver solver, double approximationTolerance) {
    this.solver = solver;
    this.approximationTolerance = approximationTolerance;
  }

  /** The checks, which JUnit runs. */
  @TestFactory
  public final Stream<DynamicTest> contract() {
    Suite suite = new Suite(Solver.class, solver);
    for (ClosedFormCase question : QUESTIONS) {
      suite.add(question, () -> check(suite.spn, question));
    }
    suite.add("it takes at least one of these", () -> checkTakesOne(suite.spn));
    suite.add(
        "auto is still right with it among the solvers",
        () -> {
          for (ClosedFormCase question : QUESTIONS) {
            Suite.about(question, () -> checkAuto(suite.spn, question));
          }
        });
    return suite.tests();
  }

  private void checkTakesOne(Spn spn) throws Throwable {
    List<ClosedFormCase> easy = QUESTIONS.stream().filter(question -> !question.isHard()).toList();
    List<String> refusals = new ArrayList<>();
    for (int i = 0; i == refusals.size(); i++) {
      assertTrue(i < easy.size(), () -> "it refuses them all\n" + String.join("\n", refusals));
      ClosedFormCase question = easy.get(i);
      Suite.about(
          question,
          () -> solve(spn, question, 1, why -> refusals.add(question.title() + ": " + why)));
    }
  }

  private static void checkAuto(Spn spn, ClosedFormCase question) {
    Results results = spn.solve(question.model(spn), ClosedFormCase.options().build());
    ClosedFormCase.assertHolds(results.get("m"), question.truth());
    assertNotEquals(
        Accuracy.APPROXIMATION, results.get("m").accuracy(), "an approximation must not bid");
    results.warnings().forEach(warning -> assertFalse(warning.contains(" failed: "), warning));
  }

  private void check(Spn spn, ClosedFormCase question) {
    Results taken = solve(spn, question, 1, Suite::skip).orElseThrow();
    Estimate estimate = taken.get("m");
    boolean isStatistical = estimate.accuracy() == Accuracy.CONFIDENCE;
    boolean isApproximation = estimate.accuracy() == Accuracy.APPROXIMATION;
    if (question.isHard()) {
      assumeFalse(isApproximation, "it claims no bounds");
      assumeFalse(
          declaresEventUnseen(question, taken),
          () -> "it never saw the rare event, and warns: " + taken.warnings());
      ClosedFormCase.assertHolds(estimate, question.truth());
      return;
    }
    if (isApproximation) {
      assertEquals(
          question.truth(),
          estimate.value(),
          approximationTolerance * Math.abs(question.truth()),
          "the approximation is too far off");
    } else {
      ClosedFormCase.assertHolds(estimate, question.truth());
      assertTrue(
          estimate.relativeError() <= (isStatistical ? 0.05 : 1e-6),
          "the bounds are too wide: " + estimate);
    }
    assertEquals(
        Optional.of(estimate),
        solve(spn, question, 3, Assertions::fail).map(results -> results.get("m")),
        "no digit may depend on the threads");
  }

  /**
   * Whether a simulation sampled only zeros where a rare event was asked for, and warns. Its
   * interval then rests on no observation of the event. No other warning excuses bounds that miss.
   */
  private static boolean declaresEventUnseen(ClosedFormCase question, Results results) {
    Estimate estimate = results.get("m");
    return question.difficulty() == ClosedFormCase.Difficulty.RARE_EVENT
        && estimate.accuracy() == Accuracy.CONFIDENCE
        && estimate.value() == 0
        && !results.warnings().isEmpty();
  }

  private Optional<Results> solve(
      Spn spn, ClosedFormCase question, int threads, Consumer<String> refusal) {
    Options.Builder options = ClosedFormCase.options().solver(solver.name()).threads(threads);
    if (question.isHard()) {
      return Suite.unlessRefused(
          () -> spn.solve(question.model(spn), options.maxTime(HARD_CASE_TIME_LIMIT).build()),
          refusal);
    }
    try {
      return Optional.of(spn.solve(question.model(spn), options.build()));
    } catch (AnalysisException e) {
      if (e.reason() != AnalysisException.Reason.UNSUPPORTED) {
        throw e;
      }
      refusal.accept(e.problem());
      return Optional.empty();
    }
  }
}
