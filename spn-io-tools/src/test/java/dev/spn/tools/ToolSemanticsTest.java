package dev.spn.tools;

import static dev.spn.tools.Samples.SPN;
import static dev.spn.tools.Samples.changed;
import static dev.spn.tools.Samples.measure;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.net.Model;
import dev.spn.api.service.Options;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where a tool's own reading of a file is not the obvious one. */
class ToolSemanticsTest {
  @TempDir Path folder;

  /** N tokens go from A to B, so many at a time, and come back one by one at the rate 1. */
  private Model pair(int tokens, String rateAndServers, int weight, String definitions)
      throws IOException {
    Files.writeString(folder.resolve("n.def"), "|1\n" + definitions + "\n|256\n%\n|\n");
    return SPN.read(
        Files.writeString(
            folder.resolve("n.net"),
            """
            |0|
            |
            f 2 2 0 2 0 0 0
            N %d 1 1 0
            K 3 1 1 0
            A -1 1 1 1 1 0
            B 0 1 1 1 1 0
            go %s 0 1 0 1 1 1 1 1 1 0
            %d 1 0 0
            1
            %<d 2 0 0
            0
            back 1.0 1 0 1 0 1 1 1 1 1 1 0
            1 2 0 0
            1
            1 1 0 0
            0
            """
                .formatted(tokens, rateAndServers, weight)));
  }

  @ParameterizedTest
  @CsvSource({"20000, 5", "20001, 3", "-20001, 3"})
  void anArcCountsTheMarkingParametersFromZero(int weight, double moved) throws IOException {
    assertThat(
            pair(5, "1.0 1", weight, "")
                .net()
                .transitions()
                .get(0)
                .inputs()
                .get(0)
                .weight()
                .constantValue())
        .hasValue(moved);
  }

  /** The chances of 2, 1 and 0 tokens in A are as 2 : 2 : 1, and as 1 : 3 : 3. */
  @ParameterizedTest
  @CsvSource({
    "ever #A*0.5;, 1.2",
    "when #A = 2 | #B = 2 : 3.0; ever 1.0;, 0.7142857142857143",
    "when #B = 2 o #A = 2 & ~(#B = 1) : 3.0; ever 1.0;, 0.7142857142857143"
  })
  void aDefFileHasItsOwnSpellingsOfARate(String rate, double mean) throws IOException {
    assertThat(measure(pair(2, "-510 1", 1, rate), "steady(#A)")).isCloseTo(mean, within(1e-12));
  }

  /** With one server the chances are as 64 : 8 : 1, and with two as 32 : 8 : 1. */
  @ParameterizedTest
  @CsvSource({
    "0.25, false",
    "2.5e-1, false",
    "lambda, false",
    "lambda * 1, true",
    "(lambda), true"
  })
  void onlyANumberOrARealConstantHasSeveralServers(String rate, boolean single) {
    Model model = changed("pumps.PNPRO", "delay=\"lambda\"", "delay=\"" + rate + "\"");

    assertThat(measure(model, "steady(#Up > 0)"))
        .isCloseTo(single ? 72.0 / 73 : 40.0 / 41, within(1e-12));
    assertThat(model.warnings().stream().anyMatch(warning -> warning.contains("one server")))
        .isEqualTo(single);
  }

  @Test
  void anIntegerTemplateAsARateHasOneServer() {
    assertThat(measure(changed("pumps.PNPRO", "delay=\"lambda\"", "delay=\"N\""), "steady(#Up)"))
        .isCloseTo(1, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "bind-model='RANGE' range-from='3' range-to='5'",
        "bind-model='MULTIPLE_VALUES' multiple-vals='3,4'"
      })
  void aTemplateWithNoOtherValueHasTheFirstOfItsSweep(String binding) {
    Model model =
        changed(
            "pumps.PNPRO",
            "last-binding=\"2\"",
            "",
            "</project>",
            "<measures gspn-name='pumps'><assignments><assignment varname='N' "
                + binding
                + "/></assignments></measures></project>");

    assertThat(model.net().initialMarking()).containsExactly(3, 0);
  }

  /** The expression gives the mean time to a first failure, where Up is 2 and Down is 0. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "If(!Down>1, 3, 4) | 3",
        "If(!Up>1 && Down==1, 3, 4) | 4",
        "max(Down, 1, Up) + min(5, Up, 4, 3) + max(Up) | 6",
        "10 + 5 % 3 | 12",
        "10 + 5 % 3.0 | 9",
        "10 + (Up/2 + 4) % 3 | 9",
        "10 + 5.0 % Up | 11",
        "10 + 7.0 % Up | 9",
        "10 + 19 % 7 % 3.0 | 9",
        "abs(Down - Up) + pow(Up, 3) | 10"
      })
  void anExpressionOfOrisHasTheValueThatOrisGivesIt(String expression, double value) {
    String text = Source.of(Samples.FOLDER.resolve("pumps.xpn")).text();
    String rate = "1/(" + expression.replace("&", "&amp;") + ")";
    Model model =
        SPN.read(
            Source.of("n.xpn", text.replaceFirst("lambda=\"[^\"]*\"", "lambda=\"" + rate + "\"")),
            Options.defaults());

    assertThat(measure(model, "mttf(#Down == 0)")).isCloseTo(value, within(1e-12));
  }

  @Test
  void timeNetHasCommentsAndMayWrapAMean() {
    Model model =
        changed(
            "pumps-timenet.xml",
            "</net>",
            "<comment id=\"9\" commentText=\"a note\"/></net>",
            "IF #Down > 0: 0.5; ELSE 1;",
            "EXP(0.5)");

    assertThat(measure(model, "steady(#Up > 0)")).isCloseTo(40.0 / 41, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "pumps.PNPRO | delay=\"lambda\" | delay=\"FN:f(1)\" | outside function",
        "pumps-coloured.PNPRO | type=\"EXP\" | type=\"GEN\" | must be a density",
        "pumps.net | repair 2.0 1 | repair 2.0 -3 | load-dependent",
        "pumps-timenet.xml | delay=\"MTTF\" | delay=\"WEIBULL(1, 2)\" | WEIBULL",
        "pumps.xpn | <feature id=\"transition.stochastic | <feature id=\"transition.timed |"
            + " transition.timed",
        "pumps.xpn | 3.type.exponential\" lambda=\"2 | 9.type.pareto | pareto"
      })
  void aDelayThatIsNotReadStopsOnlyWhatNeedsDelays(
      String file, String old, String replacement, String cause) throws IOException {
    Model model = changed(file, old, replacement);

    assertThat(SPN.study(model, Options.defaults()).stateSpace().counts().tangible())
        .isEqualTo(SPN.study(changed(file), Options.defaults()).stateSpace().counts().tangible());
    assertThat(SPN.write(model, folder.resolve("n.dot")))
        .anyMatch(warning -> warning.contains(cause));
    assertThat(Files.readString(folder.resolve("n.dot")))
        .contains("repair")
        .doesNotContain("exp(1)");
    assertThatThrownBy(() -> SPN.solve(model))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining(cause);
    assertThatThrownBy(() -> SPN.write(model, folder.resolve("n.spn"))).hasMessageContaining(cause);
  }
}
