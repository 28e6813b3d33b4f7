package dev.spn.cpn;

import static dev.spn.cpn.Models.assertClose;
import static dev.spn.cpn.Models.cutSets;
import static dev.spn.cpn.Models.probability;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.net.Model;
import dev.spn.api.source.ModelException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OpenPsaTest {
  private static Model tree(String gate, String law, String more) {
    return Models.read(
        "tree.xml",
        """
        <opsa-mef><define-fault-tree name="t">
        <define-gate name="top">%s</define-gate><define-basic-event name="a">%s</define-basic-event>%s
        </define-fault-tree></opsa-mef>
        """
            .formatted(gate, law, more));
  }

  private static Model law(String name, String arguments) {
    String numbers = arguments.replaceAll("(\\S+)", "<float value='$1'/>");
    return tree(
        "<basic-event name='a'/>",
        "<%s>%s<system-mission-time/></%1$s>".formatted(name, numbers),
        "");
  }

  @Test
  void theLawsHaveTheirClosedForms() {
    assertClose(probability(cutSets(law("exponential", "1e-20"), "time", "10")), 1e-19);
    assertClose(probability(cutSets(law("Weibull", "4 2 2"), "time", "10")), -Math.expm1(-4));
    assertClose(
        probability(cutSets(law("GLM", "0.5 0.1 0.3"), "time", "10")), 0.25 + 0.25 * Math.exp(-4));
    assertClose(
        probability(cutSets(law("periodic-test", "0.1 3 2"), "time", "10")), -Math.expm1(-0.2));
  }

  /** The same unit as a chain: up, failed and hidden, or in repair. */
  @Test
  void aTestedUnitWithRepairsMatchesSmallSteps() {
    double hidden = 0;
    double inRepair = 0;
    for (int step = 0; step < 1_000_000; step++) {
      if (step % 300_000 == 200_000) {
        inRepair += hidden;
        hidden = 0;
      }
      hidden += 1e-5 * 0.1 * (1 - hidden - inRepair);
      inRepair -= 1e-5 * 0.4 * inRepair;
    }

    assertThat(probability(cutSets(law("periodic-test", "0.1 0.4 3 2"), "time", "10")))
        .isCloseTo(hidden + inRepair, within(1e-5));
  }

  @Test
  void aLawOfTimeAsksForIt() {
    assertThatThrownBy(() -> cutSets(law("exponential", "1"))).hasMessageContaining("--time");
  }

  @Test
  void aHouseEventWithNoValueIsFalseAndBlanksAroundANameDoNotCount() {
    Model tree =
        tree(
            "<or><basic-event name=' a '/><house-event name='h'/></or>",
            "<float value='0.1'/>",
            "<define-house-event name='h '/>");

    assertClose(probability(cutSets(tree)), 0.1);
  }

  @Test
  void houseEventsSwitchAndParametersCanBeSet() {
    Model tree =
        tree(
            "<and><basic-event name='a'/><house-event name='h'/></and>",
            "<mul><int value='2'/><parameter name='p'/></mul>",
            "<define-parameter name='p'><float value='0.1'/></define-parameter>"
                + "<define-house-event name='h'><constant value='true'/></define-house-event>");

    assertClose(probability(cutSets(tree)), 0.2);
    assertClose(probability(cutSets(tree.with("p", 0.25))), 0.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          <event name='a'/>                             | <uniform-deviate/>   | ""                   | <uniform-deviate> is not supported
          <event name='a'/>                             | <float value='0.1'/> | <define-CCF-group/>  | <define-CCF-group> is not supported
          <event name='a'/>                             | <float value='0,1'/> | ""                   | decimal point
          <event name='a'/>                             | <float value='2'/>   | ""                   | from 0 to 1
          <or><gate name='top'/></or>                   | <float value='0.1'/> | ""                   | in terms of itself
          <event name='b'/>                             | <float value='0.1'/> | ""                   | no event is named
          <atleast min='2'><event name='a'/></atleast>  | <float value='0.1'/> | ""                   | from 1 to 1
          """)
  void aFaultIsNamedWithItsLine(String gate, String law, String more, String message) {
    assertThatThrownBy(() -> cutSets(tree(gate, law, more)))
        .isInstanceOf(ModelException.class)
        .hasMessageStartingWith("tree.xml:2:")
        .hasMessageContaining(message);
  }

  @Test
  void aTimeThatIsATestsButForRoundingComesBeforeThatTest() {
    for (String time : List.of("1.8", "2.1", "2.4")) {
      assertClose(
          probability(cutSets(law("periodic-test", "1 0.3 0"), "time", time)), -Math.expm1(-0.3));
    }
  }
}
