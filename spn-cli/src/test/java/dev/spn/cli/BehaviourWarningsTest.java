package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.net.Model;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The warnings about what a net does are the same from the solvers and from the simulator. */
class BehaviourWarningsTest {
  private static final Spn SPN = Spn.load();

  private static final String GLITCH =
      """
      place Up = 1, Down
      transition glitch: Up -> Down @ exp(0.1)
      transition restart: Down -> Up @ immediate
      """;

  private static final String LEAK =
      """
      place Think = 6, Wait, Pool = 2, Db, Beat = 1
      transition submit: Think -> Wait @ exp(1) servers inf
      transition admit: Wait + Pool -> Db @ immediate
      transition query: Db -> Think + Pool @ exp(8)
      transition timeout: Db -> Think @ exp(0.5)
      transition beat: Beat -> Beat @ exp(1)
      """;

  private static final String BOOT =
      """
      place Off = 1, Up, Down, Beat = 1
      transition beat: Beat -> Beat @ exp(1)
      transition boot: Off -> Up @ exp(1)
      transition fail: Up -> Down @ exp(1)
      transition mend: Down -> Up @ exp(2)
      """;

  private static List<String> warnings(String text) {
    Model model = SPN.parse(text);
    List<String> solved = SPN.solve(model).warnings();
    assertThat(SPN.simulate(model, Options.builder().precision(0.1).build()).warnings())
        .isEqualTo(solved);
    return solved;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mttf(#Up)",
        "mtbf(#Up)",
        "1 - reliability(#Up, [1, 2])",
        "unreliability(#Up, 1) + steady(#Up)"
      })
  void aFailureInVanishingMarkingsAloneIsNamed(String measure) {
    assertThat(warnings(GLITCH + "measure m = " + measure))
        .singleElement()
        .asString()
        .contains("#Up fails only in vanishing markings", "give restart a delay");
  }

  @Test
  void vanishingMarkingsBesideRealFailuresRaiseNoAlarm() {
    assertThat(warnings(GLITCH.replace("immediate", "exp(100)") + "measure m = mttf(#Up)"))
        .isEmpty();
    assertThat(warnings(GLITCH + "transition die: Up -> @ exp(1) measure m = mttf(#Up)")).isEmpty();
    assertThat(warnings(GLITCH + "measure m = firings(restart, 10), a = steady(#Up)")).isEmpty();
    assertThat(
            warnings(
                "place Off = 1, Up transition on: Off -> Up @ immediate measure m = mttf(#Up)"))
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"measure X = throughput(query)", "measure w = steady(#Wait)", ""})
  void aLeakIsNamedByTheTransitionsThatItStops(String measure) {
    assertThat(warnings(LEAK + measure))
        .singleElement()
        .asString()
        .contains("submit, admit, query stop for good", "{Wait=6, Beat=1}");
  }

  @Test
  void aLeakIsFoundBesideMoreMarkingsThanAreSearched() {
    String queue =
        "place Q capacity 5000 transition a: -> Q @ exp(1) transition s: Q -> @ exp(1) measure X ="
            + " throughput(query)";
    assertThat(SPN.solve(SPN.parse(LEAK.replace("Think = 6", "Think = 1") + queue)).warnings())
        .singleElement()
        .asString()
        .contains("query stop for good");
  }

  @Test
  void sparesThatRunOutLeaveTheAvailabilityAtZero() {
    assertThat(
            warnings(
                BOOT.replace("mend: Down", "mend: Down + Spares")
                    + "place Spares = 3 measure A = steady(#Up)"))
        .singleElement()
        .asString()
        .contains("fail, mend stop for good");
  }

  @Test
  void aChoiceBetweenTwoClosedClassesRaisesNoAlarm() {
    assertThat(
            warnings(
                """
                place Toss = 1, Again, A, B
                transition again: Toss -> Again @ exp(1)
                transition back: Again -> Toss @ exp(1)
                transition left: Toss -> A @ exp(1)
                transition right: Toss -> B @ exp(1)
                transition a: A -> A @ exp(1)
                transition b: B -> B @ exp(1)
                measure left = steady(#A), X = throughput(b)
                """))
        .isEmpty();
  }

  @Test
  void eachAdviceOnALeakSilencesIt() {
    String asked = "measure X = throughput(query)";
    assertThat(warnings(LEAK.replace("Think @ exp(0.5)", "Think + Pool @ exp(0.5)") + asked))
        .isEmpty();
    assertThat(warnings(LEAK + "measure n = firings(query, 5)")).isEmpty();
    assertThat(warnings(LEAK.replace("Think = 6, Wait, Pool = 2", "Think, Wait = 6, Pool") + asked))
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "measure off = steady(#Off), boots = throughput(boot)",
        "place Retry transition no: Off -> Retry @ exp(1) transition again: Retry -> Off @ exp(1)"
      })
  void aStartUpRaisesNoAlarm(String more) {
    assertThat(warnings(BOOT + more)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"#Down", "10 * #Down + #Beat"})
  void sparesThatRunOutAreNamedWhateverValueTheyLeave(String reward) {
    assertThat(
            warnings(
                BOOT.replace("mend: Down", "mend: Down + Spares")
                    + "place Spares = 3 measure m = steady("
                    + reward
                    + ")"))
        .singleElement()
        .asString()
        .contains("fail, mend stop for good");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "transition early: Up -> Down @ exp(1) when #New > 0",
        "transition early: Up -> Down @ exp(#New)",
        "transition free: Down + New -> Up + New @ exp(1)",
        "place Sent transition send: Down + New -> Sent + New @ exp(1) transition back: Sent -> Up"
            + " @ exp(1)"
      })
  void aBranchThatIsSwitchedOffRaisesNoAlarm(String branch) {
    assertThat(
            warnings(
                BOOT
                    + "place New = 1 transition age: New -> @ exp(1) measure A = steady(#Up) "
                    + branch))
        .isEmpty();
  }

  @Test
  void aBranchThatLosesItsTokensIsNamed() {
    assertThat(
            warnings(
                BOOT
                    + """
                    place Tool = 1, Fixing
                    transition take: Down + Tool -> Fixing @ exp(1)
                    transition fix: Fixing -> Up + Tool @ exp(1)
                    transition lose: Fixing -> Up @ exp(1)
                    measure A = steady(#Up)
                    """))
        .singleElement()
        .asString()
        .contains("take, fix stop for good");
  }

  @Test
  void anEmptyMarkingIsPutInWords() {
    assertThat(
            SPN.solve(
                    SPN.parse(
                        """
                        place P = 1, Q capacity 1
                        transition work: P -> P @ exp(1)
                        transition lose: P -> @ exp(1)
                        transition come: -> Q @ exp(1)
                        transition go: Q -> @ exp(1000)
                        measure X = throughput(work)
                        """))
                .warnings())
        .singleElement()
        .asString()
        .contains("the marking with no tokens");
  }

  @Test
  void sensitivitiesHaveBothWarnings() {
    for (String text :
        List.of(
            LEAK + "measure X = throughput(query)", GLITCH + "measure R = reliability(#Up, 1)")) {
      Model model = SPN.parse("param r = 0.5 " + text.replaceAll("exp\\(0\\.\\d\\)", "exp(r)"));

      assertThat(SPN.study(model, Options.builder().build()).sensitivities().warnings())
          .hasSize(1)
          .isEqualTo(SPN.solve(model).warnings());
    }
  }
}
