package dev.spn.core.selection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.AnalysisException.Reason;
import dev.spn.api.result.PartialOutcome;
import dev.spn.api.service.Context;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Which measures are tried again after a failure, and which failure is thrown. */
class SolverSelectionTest {
  private static final String QUEUE =
      """
      place Q
      transition a: -> Q @ exp(2)
      measure L = steady(#Q), X = throughput(a), T = at(#Q, 10)
      """;

  private static final AnalysisException LATE = failure(Reason.OUT_OF_TIME, "no run ended");

  private final List<List<String>> calls = new ArrayList<>();

  private static AnalysisException failure(Reason reason, String problem) {
    return new AnalysisException(reason, problem, "try again");
  }

  /** Solves with a solver whose first calls fail in these ways. */
  private Throwable solve(AnalysisException... failures) {
    Spn spn =
        Spn.load(
            new Solver() {
              @Override
              public String name() {
                return "failing";
              }

              @Override
              public String description() {
                return "for a test";
              }

              @Override
              public Offer assess(Net net, Measure measure, Context context) {
                return new Offer.Bid(1);
              }

              @Override
              public Solution solve(Net net, List<Measure> measures, Context context) {
                calls.add(measures.stream().map(Measure::name).toList());
                if (calls.size() <= failures.length) {
                  throw failures[calls.size() - 1];
                }
                return Solution.of(
                    measures.stream().map(each -> new Answer.Single(Estimate.exact(1))).toList());
              }
            });
    return catchThrowable(
        () -> spn.solve(spn.parse(QUEUE), Options.builder().solver("failing").build()));
  }

  @Test
  void withNoSteadyStateOnlyMeasuresWithATimeAreTriedAgain() {
    Throwable thrown = solve(failure(Reason.UNDEFINED, "the net has no steady state"), LATE);

    assertThat(calls).containsExactly(List.of("L", "X", "T"), List.of("T"));
    assertThat(thrown).hasMessageContaining("no steady state");
    assertThat(PartialOutcome.of(thrown).warnings()).isEmpty();
  }

  @Test
  void runningOutOfTimeInARetryDoesNotHideAFailureThatNamesNoMeasure() {
    assertThat(solve(failure(Reason.UNDEFINED, "a trap"), LATE, LATE))
        .hasMessageContaining("a trap");
  }

  @ParameterizedTest
  @EnumSource(names = {"UNDEFINED", "METHOD_FAILED", "OUT_OF_TIME", "UNSUPPORTED"})
  void theRefusalOfOneQueryBlocksNoOther(Reason reason) {
    Throwable thrown = solve(failure(reason, "steady(#Q) cannot be estimated"));

    assertThat(calls).hasSize(2);
    assertThat(PartialOutcome.of(thrown).results().orElseThrow().answers())
        .containsOnlyKeys("X", "T");
  }
}
