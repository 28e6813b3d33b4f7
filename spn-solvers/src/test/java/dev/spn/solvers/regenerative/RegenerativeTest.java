package dev.spn.solvers.regenerative;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import dev.spn.solvers.Truth;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Expected values are closed forms, or come from nets whose delays are chains of exponential
 * phases.
 */
class RegenerativeTest {
  private static final Spn SPN = Spn.load();
  private static final Options MRGP = Options.builder().solver("mrgp").build();
  private static final String CYCLE =
      "place A = 1, B transition back: B -> A @ exp(2) transition go: A -> B @";
  private static final String RACE =
      "place A = 1, Won, Lost transition lose: A -> Lost @ exp(2) transition win: A -> Won @";

  private static Results solve(String net, String measure) {
    return SPN.solve(
        SPN.parse(net.replace("CYCLE", CYCLE).replace("RACE", RACE) + " measure m = " + measure),
        MRGP);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          CYCLE det(3) ; steady(#A) ; 3/3.5
          CYCLE weibull(0.5, 3) ; mtbf(#A == 1) ; 6.5
          CYCLE lognormal(0, 2) ; mut(#A == 1) ; exp(2)
          CYCLE normal(0, 1) ; mttf(#A == 1) ; sqrt(2/3.141592653589793)
          CYCLE empirical(0, 1, 8) ; throughput(go) ; 1/3.5
          CYCLE expolynomial(0, 1, 2, 1, 0) ; mdt(#B == 1) ; 2/3
          CYCLE det(1) transition again: A -> A @ exp(1) resets go ; mttf(#A == 1) ; exp(1) - 1
          CYCLE det(1) transition idle: A -> A @ exp(1e4) ; mttf(#A == 1) ; 1
          CYCLE det(1) place V transition out: A -> V @ exp(1) transition in: V -> A @ immediate ; mttf(#A == 1) ; exp(1) - 1
          CYCLE det(1) place V transition out: -> V @ exp(1) transition in: V -> @ immediate ; mttf(#A == 1) ; 1
          CYCLE det(1) place V transition out: -> V @ exp(4) transition x: V -> @ immediate resets go transition y: V -> @ immediate weight 3 ; mttf(#A == 1) ; exp(1) - 1
          CYCLE det(#C) place C = 2 capacity 3 transition up: -> C @ exp(5) ; mttf(#A == 1) ; 2
          CYCLE det(1/#C) place C = 1 transition off: C + A -> A @ exp(5) transition on: B -> B + C @ immediate unless C ; mut(#A == 1) ; 1
          CYCLE det(1) ; mttf(#A + #B == 1) > 1e300 ; 1
          RACE det(40) ; steady(#Won) ; exp(-80)
          RACE uniform(1, 3) ; steady(#Won) ; (exp(-2) - exp(-6))/4
          RACE gamma(0.3, 2) ; steady(#Won) ; 5^(-0.3)
          RACE det(1e-12) ; steady(#Lost) ; 2e-12 - 2e-24
          RACE det(1) transition tick: Won -> Won @ uniform(1, 2) ; throughput(tick) ; exp(-2)/1.5
          place A = 1, B, C transition a: A -> B @ det(1) transition b: B -> C @ det(2) transition c: C -> A @ immediate ; throughput(c) ; 1/3
          place U = 1, D transition f: U -> D @ exp(1e-4) transition test: (#D)*D -> (#D)*U @ det(100) ; steady(#D) ; 1 - (1 - exp(-0.01))/0.01
          """)
  void smallNetsMeetTheirClosedForms(String net, String measure, String formula) {
    double truth = SPN.parse("place P param p = " + formula).net().parameters().get(0).value();

    Estimate estimate = solve(net, measure).get("m");

    assertThat(estimate.value()).isCloseTo(truth, within(1e-9 * truth));
    assertThat(estimate.relativeError()).isLessThan(1e-9);
  }

  @Test
  void autoSolvesTheQueueWithAFixedServiceTime() {
    Model queue = Truth.example("md1k.spn");

    Results usual = SPN.solve(queue);

    assertThat(usual.solvers()).containsEntry("loss", "mrgp");
    Truth.assertHolds(usual.get("loss"), 0.06436189718550277);
    Truth.assertHolds(
        SPN.solve(queue.with("K", 20).with("lambda", 0.5)).get("loss"), 1.4177801610343692e-11);
    Truth.assertHolds(
        SPN.solve(queue.with("K", 200).with("lambda", 0.99)).get("inSystem"), 46.30469593172226);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          CYCLE det(1) transition other: -> @ uniform(1, 2) ; the delays of go and other are not exponential, and run at once in the marking {A=1}
          place A = 2 transition t: A -> @ det(1) servers 2 ; two servers of t
          CYCLE det(1) policy prs ; go has the policy prs
          CYCLE det(1) policy resample ; go has the policy resample
          CYCLE exp(1) policy pri ; go has the policy pri
          CYCLE det(1) when time > 1 ; depends on the time
          CYCLE det(#B) ; det(#B) of go takes no time
          CYCLE expolynomial(1, 1e300, 1, -1.5, 0) ; has a mean that is infinite
          place A = 1, B capacity 1 transition t: A -> B @ det(1) blocking after ; t blocks after its delay
          """)
  void otherNetsAreRefusedWithTheReason(String net, String reason) {
    assertThatThrownBy(() -> solve(net, "steady(#A)")).hasMessageContaining(reason);
  }

  @Test
  void aTimeBeyondFloatingPointIsNotGuessed() {
    assertThatThrownBy(
            () ->
                solve(
                    "CYCLE det(1) transition again: A -> A @ exp(1000) resets go", "mttf(#A == 1)"))
        .isInstanceOf(AnalysisException.class);
  }

  @Test
  void aLargeNetAgreesWithItsPhases() {
    String line =
        """
        place A capacity 14, B capacity 14, C capacity 14, D capacity 2
        transition a: -> A @ exp(0.9)  transition b: A -> B @ exp(1.1)
        transition d: C -> D @ exp(1.2)  transition e: D -> @ exp(3)
        measure n = steady(#A + #B + #C)  measure full = steady(#A == 14 && #C == 14)
        """;
    Results phases =
        SPN.solve(
            SPN.parse(
                line
                    + """
                    place Half transition first: -> Half @ exp(2) when #B > 0 && #C < 14 unless Half
                    transition c: B + Half -> C @ exp(2)
                    """));

    Results general = SPN.solve(SPN.parse(line + "transition c: B -> C @ erlang(2, 2)"));

    assertAgree(general.get("n"), phases.get("n"), "n");
    assertAgree(general.get("full"), phases.get("full"), "full");
  }

  /**
   * One transition gets two phases, and an immediate one takes the first back when it is disabled.
   */
  @Property(tries = 150, seed = "9")
  void randomNetsAgreeWithTheirPhases(@ForAll long seed) {
    Random random = new Random(seed);
    StringBuilder net =
        new StringBuilder("place P0 = 1 capacity 3, P1 = 2 capacity 2, P2 capacity 2\n");
    for (int t = 0, count = 3 + random.nextInt(5); t < count; t++) {
      net.append("transition t" + t + ": " + side(random) + " -> " + side(random))
          .append(
              t > 2 && random.nextInt(2) == 0
                  ? " @ immediate when #P" + random.nextInt(3) + " == 2"
                  : " @ exp(" + Math.exp(2 * random.nextGaussian()) + ")")
          .append('\n');
    }
    net.append(
        "measure a = steady(#P0) measure b = throughput(g) measure c = mttf(#P2 < 2) measure d ="
            + " throughput(t2)\n");
    String enabled = "#P1 > 0 && #P0 < 3";
    Model general = SPN.parse(net + "transition g: P1 -> P0 @ erlang(2, 3)");
    Model phases =
        SPN.parse(
            net
                + "place H transition h: -> H @ exp(3) when "
                + enabled
                + " unless H transition g: P1 + H -> P0 @ exp(3)"
                + " transition drop: H -> @ immediate priority 9 when !("
                + enabled
                + ")");
    Results expected;
    try {
      expected = SPN.solve(phases);
    } catch (AnalysisException e) {
      assertThatThrownBy(() -> SPN.solve(general)).hasMessageContaining("timeless trap");
      return;
    }

    Results actual = SPN.solve(general);

    for (String measure : List.of("a", "b", "c", "d")) {
      assertAgree(actual.get(measure), expected.get(measure), measure + " of\n" + net);
    }
  }

  private static String side(Random random) {
    return random.nextInt(4) == 0 ? "" : "P" + random.nextInt(3);
  }

  private static void assertAgree(Estimate actual, Estimate expected, String subject) {
    assertThat(actual.lower()).as(subject).isLessThanOrEqualTo(expected.upper());
    assertThat(actual.upper()).as(subject).isGreaterThanOrEqualTo(expected.lower());
    assertThat(actual.relativeError()).as(subject).isLessThan(1e-9);
  }
}
