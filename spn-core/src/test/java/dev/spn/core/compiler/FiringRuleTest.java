package dev.spn.core.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Incidence;
import dev.spn.api.net.Transition;
import dev.spn.api.service.ClockMemory;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.FiringRule;
import dev.spn.api.source.ModelException;
import dev.spn.core.Spn;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FiringRuleTest {
  private static CompiledNet compile(String text) {
    Spn spn = Spn.load();
    return new TableCompiler(spn.plugins()).compile(spn.parse(text).net());
  }

  /** The rate of the only timed transition in the initial marking, or 0. */
  private static double rate(String text) {
    CompiledNet net = compile(text);
    double[] rates = new double[1];
    net.newRule().timed(net.net().initialMarking(), new int[1], rates);
    return rates[0];
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2*A -> @ exp(3) | 3",
        "2*A -> @ exp(3) servers inf | 9",
        "2*A -> @ exp(3) servers 2 | 6",
        "A + B -> @ exp(3) servers inf | 6",
        "-> A @ exp(3) servers inf | 3",
        "0*A -> @ exp(3) servers inf | 3",
        "(#B)*A -> @ exp(#B) servers inf | 6",
        "(#B - 2)*A -> @ exp(3) servers inf | 3",
        "A -> B @ exp(1) servers inf | 7",
        "8*A -> @ exp(3) | 0",
        "(4*#B)*A -> @ exp(3) | 0",
        "A -> @ exp(3) unless 3*B | 3",
        "A -> @ exp(3) unless 2*B | 0",
        "A -> @ exp(3) unless (#B)*B | 0",
        "A -> 2*B @ exp(3) | 0",
        "B -> 2*B @ exp(3) | 3",
        "A -> (#B)*B @ exp(3) | 0",
        "A -> @ exp(#B - 2) | 0",
        "A -> @ exp(3) when #B > 2 | 0",
        "(#B - 3)*A -> @ exp(#B - 3) when #B >= 3 | 0"
      })
  void theRateFollowsArcsServersAndConditions(String transition, double rate) {
    assertThat(rate("place A = 7, B = 2 capacity 3 transition t: " + transition)).isEqualTo(rate);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-> @ exp(1 - #A) | rate of \"t\" is negative (-1) in the marking {A=2}",
        "-> @ exp(#B / #B) | not a number",
        "-> @ exp(1 / #B) | infinite",
        "-> @ exp(1) when #B / #B > 0 | guard",
        "(#A / 4)*A -> @ exp(1) | weight 0.5",
        "-> (-#A)*B @ exp(1) | negative weight"
      })
  void aMeaninglessValueIsAnErrorWhereItCounts(String transition, String message) {
    assertThatThrownBy(() -> rate("place A = 2, B transition t: " + transition))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining(message);
  }

  @Test
  void theLargestMarkingIsAnEnablingDegreeLikeAnyOther() {
    assertThat(rate("place A = 2147483647 transition t: A -> @ exp(1) when #A > 0 servers inf"))
        .isEqualTo(2147483647);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2*B -> | 2 | | -2",
        "B -> B | 1 | | 0",
        "B -> 3*B | 1 | 3 | 2",
        "-> 7*B | 0 | -1 | 7",
        "-> B unless 3*B | 0 | 2 | 1",
        "-> 4*B unless 3*B | 0 | 1 | 4",
        "-> unless 0*B | 0 | -1 | 0",
        "-> unless (#A)*B | 0 | | 0",
        "2*B -> (#A)*B | 2 | |",
        "(#A)*B -> 2*B | 0 | |"
      })
  void anIncidenceHoldsWhatTheFixedArcsAndTheCapacitySay(
      String arcs, int least, Integer most, Integer change) {
    String[] parts = arcs.split("(?=unless)");
    String text = parts[0] + " @ exp(1) " + (parts.length > 1 ? parts[1] : "");

    Transition transition =
        compile("place A, B capacity 5 transition t: " + text).net().transitions().get(0);

    assertThat(transition.incidences()).hasSize(1);
    Incidence incidence = transition.incidences().get(0);
    assertThat(incidence.least()).isEqualTo(least);
    assertThat(incidence.most()).isEqualTo(most == null ? Integer.MAX_VALUE : most);
    assertThat(incidence.change())
        .isEqualTo(change == null ? OptionalInt.empty() : OptionalInt.of(change));
  }

  @Test
  void aRealMarkingIsNotRoundedByTheCompiledOrTheDefaultEvaluator() {
    CompiledNet compiled =
        compile("place A, B let s = #A + #B transition t: A -> @ exp(min(s, 9) * s / #B + time)");
    CompiledNet withDefaults =
        (CompiledNet)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {CompiledNet.class},
                InvocationHandler::invokeDefault);
    Expression rate = compiled.rate(compiled.net().transitions().get(0)).orElseThrow();

    for (CompiledNet net : List.of(compiled, withDefaults)) {
      double[] value = new double[1];
      net.newRealEvaluator(List.of(rate)).evaluate(new double[] {1.25, 0.25}, 0.5, value);
      assertThat(value).containsExactly(9.5);
    }
  }

  @Test
  void allWeightsAreReadBeforeTheFiring() {
    CompiledNet net =
        compile("place A = 5, B = 2 transition swap: (#A)*A + (#B)*B -> (#B)*A + (#A)*B @ exp(1)");
    int[] successor = new int[2];

    net.newRule().fire(0, net.net().initialMarking(), successor);

    assertThat(successor).containsExactly(2, 5);
  }

  @Test
  void theHighestPriorityWithAPositiveWeightIsListedAcrossManyTransitions() {
    String many =
        IntStream.range(0, 200)
            .mapToObj(
                i ->
                    "transition t"
                        + i
                        + ": A -> @ immediate priority "
                        + i / 70
                        + " weight "
                        + (i < 140 ? "2" : "#B"))
            .collect(Collectors.joining("\n"));
    int[] enabled = new int[200];

    int count =
        compile("place A = 1, B " + many)
            .newRule()
            .immediates(new int[] {1, 0}, enabled, new double[200]);

    assertThat(Arrays.copyOf(enabled, count)).containsExactly(IntStream.range(70, 140).toArray());
  }

  @Test
  void aLetIsComputedOnceHoweverOftenItIsUsed() {
    String doubling =
        IntStream.range(0, 100)
            .mapToObj(i -> "let a" + (i + 1) + " = a" + i + " + a" + i + "\n")
            .collect(Collectors.joining());

    assertThat(rate("place A = 1 let a0 = #A\n" + doubling + "transition t: A -> @ exp(a100)"))
        .isEqualTo(0x1p100);
  }

  @Test
  void aGuardSeesTheTime() {
    FiringRule rule = compile("place A transition t: -> A @ immediate when time >= 5").newRule();

    assertThat(rule.immediates(new int[1], new int[1], new double[1])).isZero();
    rule.setTime(5);
    assertThat(rule.immediates(new int[1], new int[1], new double[1])).isOne();
  }

  @ParameterizedTest
  @CsvSource({
    "exp(1) policy prs,",
    "exp(1) policy resample,",
    "det(1), not exponential",
    "exp(1) policy pri, pri",
    "exp(1) blocking after, blocked",
    "exp(time), time"
  })
  void onlyANetThatRemembersNothingIsMarkovian(String timing, String reason) {
    Optional<String> why =
        compile("place A capacity 1 transition t: -> A @ " + timing).whyNotMarkovian();

    assertThat(why.isPresent()).isEqualTo(reason != null);
    why.ifPresent(text -> assertThat(text).contains(reason));
  }

  @ParameterizedTest
  @CsvSource({"prd, -1", "prs, 2", "pri, 5", "resample, -1"})
  void eachPolicySaysWhatIsLeftOfAnInterruptedDelay(String policy, double left) {
    CompiledNet net = compile("place A transition t: -> A @ det(5) policy " + policy);
    ClockMemory memory = net.memory(net.net().transitions().get(0));

    assertThat(memory.resume(5, 2).orElse(-1)).isEqualTo(left);
    assertThat(memory.redrawsAfterEveryFiring()).isEqualTo(policy.equals("resample"));
  }
}
