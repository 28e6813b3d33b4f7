package dev.spn.sim;

import static dev.spn.sim.Models.SPN;
import static dev.spn.sim.Models.simulate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Options;
import dev.spn.api.source.ModelException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          place A = 3 transition t: A -> @ uniform(2, #A) measure m = at(#A, 99) | uniform(2, 1)
          place A = 3 transition t: A -> @ exp(#A - 1.5) measure m = at(#A, 99) | rate of "t" is negative
          place A transition t: -> A @ exp(1) transition u: A -> @ exp(40.5 - #A) when #A > 40 | rate of "u" is negative
          place A = 3 transition t: A -> @ immediate weight 1 / (#A - 1) | weight of "t" is infinite
          place A = 1 transition t: A -> @ det(1) weight #A - 2 | of "t" is negative
          place A = 3 transition t: (#A / 2)*A -> @ det(1) | weight 1.5
          place A = 3 transition t: A -> @ det(1) measure m = mttf(#A) | needs a truth value
          place A = 50 transition t: A -> @ exp(1) measure m = accumulated(1 / #A, 999) | is infinite in the marking {}
          """)
  void aFaultInSomeMarkingIsAnErrorInTheModel(String text, String cause) {
    assertThatThrownBy(() -> simulate(text))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          place B = 1, C transition ping: B -> C @ immediate transition pong: C -> B @ det(0) | zero-time loop: ping, pong
          place Q transition come: -> Q @ exp(1.1) transition go: Q -> @ exp(1) | no steady state
          place A transition t: -> 1e9*A @ det(1) measure m = at(#A, 9) | token overflow
          place A = 1 transition t: A -> A @ exp(1) measure m = mdt(#A == 1) | never fails
          """)
  void aNetWithNoAnswerIsRefusedWithTheReason(String text, String cause) {
    assertThatThrownBy(() -> simulate(text))
        .isInstanceOf(AnalysisException.class)
        .hasMessageContaining(cause);
  }

  /** A path checks the time every 8,192 events, and a loop is certain only after millions. */
  @ParameterizedTest
  @ValueSource(strings = {"steady(#A)", "at(#A, 100)", "mttf(#A < 2)"})
  void aTimeLimitThatComesInAZeroTimeLoopNamesIt(String measure) {
    String text =
        "place S = 1, A, B transition enter: S -> A @ det(1) transition ping: A -> B @ det(0)"
            + " transition pong: B -> A @ det(0) transition out: A -> 2*A @ exp(1) measure m = "
            + measure;
    AtomicInteger checks = new AtomicInteger();

    assertThatThrownBy(() -> Models.simulateUntil(context -> checks.incrementAndGet() > 40, text))
        .isInstanceOf(AnalysisException.class)
        .hasMessageContaining("ping, pong fired")
        .hasMessageContaining("if that is a zero-time loop");
  }

  /** Every replication fails, and the count of ticks in the message tells which one is reported. */
  @Test
  void anErrorDoesNotDependOnTheThreads() {
    Model model =
        SPN.parse(
            "place A = 3, N transition t: A -> @ exp(#A - 1.5) transition tick: -> N @ exp(1000)"
                + " measure m = at(#A, 99)");

    Throwable onOne =
        catchThrowable(() -> SPN.simulate(model, Options.builder().threads(1).build()));

    assertThat(onOne).hasMessageContaining("N=");
    assertThatThrownBy(() -> SPN.simulate(model, Options.builder().threads(3).build()))
        .hasMessage(onOne.getMessage());
  }

  @Test
  void aLongRowOfImmediateFiringsIsNoLoop() {
    assertThat(
            simulate(
                    "place A = 1e7 transition t: A -> @ immediate measure n = firings(t, 0), m = n")
                .get("n")
                .value())
        .isEqualTo(1e7);
  }

  @Test
  void aFailureThatCannotComeGivesInfinity() {
    assertThat(
            simulate(
                    "place A = 1, B transition t: A -> A @ uniform(1, 2) measure m = mttf(#B == 0)")
                .get("m"))
        .isEqualTo(Estimate.exact(Double.POSITIVE_INFINITY));
  }

  @Test
  void aFailureThatDoesNotComeInTimeGivesNoNumber() {
    Model model =
        SPN.parse(
            "place Q, B transition come: -> Q @ exp(1) transition go: Q -> @ exp(2) measure m ="
                + " mttf(#B == 0)");
    assertThatThrownBy(
            () -> SPN.simulate(model, Options.builder().maxTime(Duration.ofMillis(500)).build()))
        .isInstanceOf(AnalysisException.class)
        .hasMessageContaining("the failure had not come");
  }
}
