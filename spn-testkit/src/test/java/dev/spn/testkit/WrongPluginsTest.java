package dev.spn.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.doAnswer;
import static org.mockito.Mockito.mock;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.plugin.Distribution;
import dev.spn.api.plugin.FiringPolicy;
import dev.spn.api.plugin.Importer;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Plugin;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.service.Context;
import dev.spn.core.Spn;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.mockito.AdditionalAnswers;
import org.opentest4j.TestAbortedException;

class WrongPluginsTest {
  private static final Plugins OURS = Spn.load().plugins();
  private static final List<String> HARD =
      List.of(
          "two closed classes",
          "a tiny probability",
          "a reward that cancels",
          "a nearly decomposable chain");

  /** The names of the checks that fail. */
  private static List<String> failures(Stream<DynamicTest> suite) {
    return suite
        .filter(
            test -> catchThrowable(() -> test.getExecutable().execute()) instanceof AssertionError)
        .map(DynamicTest::getDisplayName)
        .toList();
  }

  private static <P extends Plugin> P copy(Class<P> kind, String name) {
    return mock(kind, AdditionalAnswers.delegatesTo(OURS.find(kind, name).orElseThrow()));
  }

  /** The checks that GTH fails if its estimates are changed, and it gives these warnings. */
  private static List<String> failuresOfGthWith(
      UnaryOperator<Estimate> change, String... warnings) {
    Solver gth = OURS.find(Solver.class, "gth").orElseThrow();
    Solver wrong = copy(Solver.class, "gth");
    doAnswer(
            call -> {
              Context context = call.getArgument(2);
              Stream.of(warnings).forEach(context::warn);
              return Solution.of(
                  gth.solve(call.getArgument(0), call.getArgument(1), context).answers().stream()
                      .map(answer -> new Answer.Single(change.apply(answer.estimates().get(0))))
                      .toList());
            })
        .when(wrong)
        .solve(any(), any(), any());
    return failures(new SolverContract(wrong) {}.contract());
  }

  /** A confidence interval around the estimate plus a bias. */
  private static UnaryOperator<Estimate> sampled(double bias, double halfWidth) {
    return estimate -> Estimate.within(estimate.value() + bias, halfWidth, Accuracy.CONFIDENCE);
  }

  @Test
  void aWarningDoesNotExcuseAnIntervalThatMissesOnAHardNet() {
    assertThat(failuresOfGthWith(sampled(0.2, 0.1), "the precision was not reached"))
        .containsAll(HARD);
  }

  @Test
  void aWideIntervalThatHoldsTheTruthPassesOnAHardNet() {
    assertThat(failuresOfGthWith(sampled(0.2, 0.3), "the precision was not reached"))
        .doesNotContainAnyElementsOf(HARD);
  }

  @Test
  void aSimulationThatSeesNothingIsExcusedOnlyForARareEventAndOnlyIfItWarns() {
    UnaryOperator<Estimate> nothing = estimate -> Estimate.within(0, 0, Accuracy.CONFIDENCE);

    assertThat(failuresOfGthWith(nothing, "the event was never seen"))
        .contains("two closed classes")
        .doesNotContain("a tiny probability", "a nearly decomposable chain");
    assertThat(failuresOfGthWith(nothing))
        .contains("a tiny probability", "a nearly decomposable chain");
  }

  @Test
  void aSolverFailsIfItIsWrongInTheTenthDigitOrOnlyForTinyValues() {
    assertThat(failuresOfGthWith(estimate -> estimate)).isEmpty();
    assertThat(failuresOfGthWith(estimate -> Estimate.exact(estimate.value() * (1 + 1e-10))))
        .contains("a queue's length", "a mean time to failure");
    assertThat(failuresOfGthWith(estimate -> Estimate.exact(1 - (1 - estimate.value()))))
        .contains("a tiny probability")
        .doesNotContain("a queue's length");
  }

  @Test
  void aSolverFailsIfItsBoundsSayNothingOrItIsFarOffOrNaN() {
    assertThat(
            failuresOfGthWith(estimate -> Estimate.within(estimate.value(), 9, Accuracy.BOUNDED)))
        .contains("a throughput");
    assertThat(failuresOfGthWith(estimate -> Estimate.within(42, 0, Accuracy.APPROXIMATION)))
        .contains("a throughput");
    assertThat(failuresOfGthWith(estimate -> Estimate.exact(Double.NaN))).contains("a throughput");
  }

  @Test
  void aSolverFailsIfItTakesNothingOrIsNotListed() {
    Solver idle = copy(Solver.class, "gth");
    doAnswer(call -> "idle").when(idle).name();
    doAnswer(call -> new Offer.Refusal("no")).when(idle).assess(any(), any(), any());

    assertThat(failures(new SolverContract(idle) {}.contract()))
        .containsExactly(
            "ServiceLoader finds it, under a name of its own", "it takes at least one of these");
  }

  @Test
  void aFailureOrASkipNamesItsNetAndItsReason() {
    Solver picky = copy(Solver.class, "gth");
    doAnswer(call -> Solution.of(List.of(new Answer.Single(Estimate.exact(42)))))
        .when(picky)
        .solve(any(), any(), any());
    Map<String, Executable> checks = new HashMap<>();
    new SolverContract(picky) {}.contract()
        .forEach(test -> checks.put(test.getDisplayName(), test.getExecutable()));

    assertThat(catchThrowable(checks.get("a throughput")::execute))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll(
            "a throughput: the truth is 0.93", "place Jobs capacity 3", "throughput(serve)");
    assertThat(catchThrowable(checks.get("a value at a time")::execute))
        .isInstanceOf(TestAbortedException.class)
        .hasMessageContainingAll("a value at a time", "none with a time", "at(#Up, 0.5)");
    assertThat(catchThrowable(checks.get("auto is still right with it among the solvers")::execute))
        .hasMessageContainingAll("auto is still right", "a unit's availability", "steady(#Up)");
  }

  @Test
  void theOtherSuitesSeeAWrongMeanTraitOrValue() {
    FiringPolicy forgetful = copy(FiringPolicy.class, "pri");
    doAnswer(call -> false).when(forgetful).changesRemainder();
    Path queue = Path.of(System.getProperty("examples"), "queue.spn");

    assertThat(failures(new FiringPolicyContract(forgetful, 10) {}.contract()))
        .containsExactly("its traits agree with what it resumes");
    assertThat(
            failures(
                new DistributionContract(
                    OURS.find(Distribution.class, "exp").orElseThrow(), 2, 2) {}.contract()))
        .containsExactly("a delay in a net has the mean");
    assertThat(
            failures(
                new ImporterContract(
                    OURS.find(Importer.class, "spn").orElseThrow(),
                    queue,
                    "steady(#Jobs)",
                    1) {}.contract()))
        .contains("the sample has its value");
  }
}
