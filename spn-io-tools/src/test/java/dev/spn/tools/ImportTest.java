package dev.spn.tools;

import static dev.spn.tools.Samples.SPN;
import static dev.spn.tools.Samples.changed;
import static dev.spn.tools.Samples.measure;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Delay;
import dev.spn.api.net.Model;
import dev.spn.api.net.Transition;
import dev.spn.api.plugin.Distribution;
import dev.spn.api.service.Options;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImportTest {
  private static final String REPAIR = "type=\"EXP\" delay=\"when #Down > 0: 2.0; ever 0;\"";
  private static final String ORIS_REPAIR = "\"3.type.exponential\" lambda=\"2\"";

  @TempDir Path folder;

  /** With failures at 1/4 each and repairs at 2, the states' chances are as 32 : 8 : 1. */
  @ParameterizedTest
  @CsvSource({"pumps.PNPRO", "pumps-coloured.PNPRO", "pumps.net", "pumps-timenet.xml", "pumps.xpn"})
  void everyToolsDefaultsGiveTheSameAvailability(String file) {
    assertThat(measure(SPN.read(Samples.FOLDER.resolve(file)), "steady(#Up > 0)"))
        .isCloseTo(40.0 / 41, within(1e-12));
  }

  @Test
  void aPairOpensFromItsDefFileToo() throws IOException {
    String net = Files.readString(Samples.FOLDER.resolve("pumps.net"));
    Files.writeString(folder.resolve("pair.net"), net.replace("repair 2.0", "repair -510"));
    Path definitions =
        Files.writeString(
            folder.resolve("pair.def"), "|2\nwhen (#Down > 0): 2; ever 0;\n|256\n%\n|\n");

    assertThat(measure(SPN.read(definitions), "steady(#Up > 0)"))
        .isCloseTo(40.0 / 41, within(1e-12));
  }

  @Test
  void theFilesOwnMeasuresAreComputed() {
    assertThat(SPN.solve(changed("pumps.PNPRO")).get("2X{repair}-E{#Down}").value())
        .isCloseTo(26.0 / 41, within(1e-12));
    assertThat(SPN.solve(changed("pumps-timenet.xml")).get("bothIfAny").value())
        .isCloseTo(0.8, within(1e-12));
  }

  @Test
  void assumptionsAndMeasuresLeftOutAreWarnings() {
    assertThat(
            String.join(
                "\n", changed("pumps.PNPRO", "E{#Down}", "E{#Down / (#Up > 0)}").warnings()))
        .contains("infinitely many: fail", "N = 2", "conditional measure");
  }

  @Test
  void aTemplateWithNoValueAsksForOne() {
    Model model = changed("pumps.PNPRO", "last-binding=\"2\"", "");

    assertThatThrownBy(model::net).hasMessageContaining("-p N=");
    assertThat(measure(model.with("N", 1), "steady(#Up)")).isCloseTo(8.0 / 9, within(1e-12));
  }

  @Test
  void aRateOfTheMarkingIsNotMultipliedByTheServers() {
    assertThat(
            measure(
                changed("pumps.PNPRO", "delay=\"lambda\"", "delay=\"lambda * #Up\""),
                "steady(#Up > 0)"))
        .isCloseTo(40.0 / 41, within(1e-12));
  }

  @Test
  void aQuotientOfIntegersIsWholeInAMarkingAndRealInARate() {
    Model model =
        changed(
            "pumps.PNPRO",
            "marking=\"N\"",
            "marking=\"(2*N + 1)/2\"",
            "delay=\"lambda\"",
            "delay=\"1/4\"");

    // Such a rate has one server, so the chances are as 64 : 8 : 1.
    assertThat(measure(model, "steady(#Up > 0)")).isCloseTo(72.0 / 73, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"1/4, 1", "1.0/4, 0"})
  void aQuotientOfIntegersInARealConstantIsRealWithAWarning(String value, int warnings) {
    Model model = changed("pumps.PNPRO", "value=\"0.25\"", "value=\"" + value + "\"");

    assertThat(measure(model, "lambda")).isEqualTo(0.25);
    assertThat(model.warnings()).filteredOn(each -> each.contains("quotient")).hasSize(warnings);
  }

  @Test
  void theNumberOfColoursMayBeAParameter() {
    Model model =
        changed(
            "pumps-coloured.PNPRO",
            "p{1..1}",
            "p{1..K}",
            "<color-var",
            "<template name=\"K\" type=\"INTEGER\"/><color-var",
            "&lt;All&gt; - &lt;x++&gt;",
            "&lt;x&gt;");

    assertThat(measure(model.with("K", 2), "steady(#Up == 3)"))
        .isCloseTo(1 / (1 + 3.0 / 8 + 6.0 / 64 + 6.0 / 512), within(1e-12));
  }

  @Test
  void anOlderPairHasColoursGuardsAndRatesInItsDefFile() throws IOException {
    Files.writeString(
        folder.resolve("ring.def"),
        "|1\n"
            + "when (#P = 1): 3; ever 1;\n"
            + "|256\n"
            + "%\n"
            + "|\n"
            + "(C c 1 1 (@c\n"
            + "o A,B\n"
            + "))\n"
            + "(A c 1 1 (@c\n"
            + "{a}\n"
            + "))\n"
            + "(B c 1 1 (@c\n"
            + "b{1-2}\n"
            + "))\n"
            + "(M m 1 1 (@m\n"
            + "<S A>\n"
            + "))\n");
    Path net =
        Files.writeString(
            folder.resolve("ring.net"),
            "|0|\n"
                + "note\n"
                + "|\n"
                + "f 0 1 0 1 0 0 0\n"
                + "P -10004 1 1 1 1 0 1 1 C\n"
                + "step|tag -510 0 0 1 0 1 1 1 1 1 1 0 1 1 [d(x) = A or x <> b2]\n"
                + "1 1 0 0 0.0 0.0 <x>\n"
                + "1\n"
                + "1 1 0 0 0.0 0.0 <!x>\n"
                + "0\n");

    assertThat(measure(SPN.read(net), "mttf(#P(b2) == 0)")).isCloseTo(2.0 / 3, within(1e-12));
  }

  /** The mean is the integral of what the distribution function leaves. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "I[3] | 3",
        "Uniform[1, 4] | 2.5",
        "Erlang[2, 3] | 1.5",
        "0.3*I[3] + 0.7*I[5] | 4.4",
        "Triangular[1, N + 1] | 2",
        "TruncatedExp[1, 2] | 0.8646647",
        "Pareto[2, 5] | 2.5",
        "0.5*Erlang[2, 3] + Fract[1,4]*R[0, 2] | 1.25",
        "Pow[x, 2] * Exp[-3*x] | 1",
        "Pow[x - 2, 2] * Exp[-3*(x - 2)] * R[2, 50] | 3"
      })
  void aDensityHasItsMean(String density, double mean) {
    assertThat(
            meanOfRepair(changed("pumps.PNPRO", REPAIR, "type=\"GEN\" delay=\"" + density + "\"")))
        .isCloseTo(mean, within(1e-4));
  }

  @Test
  void aPiecewiseDensityOfOrisHasItsMean() {
    String pieces =
        "\"5.type.expolynomial\" efts=\"0;1\" lfts=\"1;inf\" expressions=\"2 x^1;Exp[1 - 1 x]\"";

    assertThat(meanOfRepair(changed("pumps.xpn", ORIS_REPAIR, pieces)))
        .isCloseTo((2.0 / 3 + 2) / 2, within(1e-4));
  }

  private static double meanOfRepair(Model model) {
    Delay delay =
        model.net().transitions().stream()
            .filter(each -> each.name().equals("repair"))
            .findFirst()
            .flatMap(Transition::delay)
            .orElseThrow();
    double[] arguments =
        delay.arguments().stream()
            .mapToDouble(each -> each.constantValue().orElseThrow())
            .toArray();
    DoubleUnaryOperator cdf =
        SPN.plugins()
            .find(Distribution.class, delay.distribution())
            .orElseThrow()
            .law(arguments)
            .cdf()
            .orElseThrow();
    return IntStream.range(0, 60_000)
            .mapToDouble(i -> 1 - cdf.applyAsDouble((i + 0.5) / 1000))
            .sum()
        / 1000;
  }

  /** A loop at rate 1/4 restarts a delay of 4, which then takes 4(e - 1) on average. */
  @Test
  void inOrisALoopOnAnInputPlaceRestartsAClock() {
    Model model =
        changed(
            "pumps.xpn",
            ORIS_REPAIR,
            "\"2.type.deterministic\" value=\"4\"",
            "marking=\"2\"",
            "marking=\"1\"",
            "to=\"down\"",
            "to=\"up\"",
            "from=\"down\"",
            "from=\"up\"",
            "Up=2-Down",
            "");

    Estimate time =
        SPN.simulate(
                model.withMeasure("m", SPN.formula(Source.of("m", "mttf(#Up == 1)"))),
                Options.builder().confidence(0.9999).build())
            .get("m");

    assertThat(4 * (Math.E - 1)).isBetween(time.lower(), time.upper());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "pumps.PNPRO | name=\"Down\" | name=\"Down\" type=\"CONTINUOUS\" | fluid place Down",
        "pumps.PNPRO | delay=\"lambda\" | delay=\"FN:f(1)\" | outside function",
        "pumps.PNPRO | delay=\"lambda\" | delay=\"lamda\" | did you mean \"lambda\"",
        "pumps.PNPRO | 0.25 | 0,25 | decimal comma",
        "pumps.PNPRO | </project> | <gspn name=\"other\"/></project> | --net: pumps, other",
        "pumps.PNPRO | type=\"EXP\" delay=\"lambda\" | type=\"GEN\" delay=\"Sqrt[x]\" | density is"
            + " not read",
        "pumps-coloured.PNPRO | 1&lt;x&gt; | #Down | whole multiset",
        "pumps-coloured.PNPRO | 1&lt;x&gt; | 1 | names no colour, but the tokens of",
        "pumps.net | repair 2.0 1 | repair 2.0 -3 | load-dependent",
        "pumps.net | repair 2.0 | repair -510 | .def file",
        "pumps.net | -1 2 0 0 | 1 7 0 0 | no place with the number 7",
        "pumps-timenet.xml | \"eDSPN\" | \"SCPN\" | SCPN",
        "pumps-timenet.xml | toNode=\"0.3\" | toNode=\"9\" | no place or transition has that id",
        "pumps.xpn | <feature id=\"transition.stochastic\" | <feature id=\"transition.preemptive\""
            + " | transition.preemptive",
        "pumps.xpn | <arc from=\"bend\" to=\"down\"/> | <note/> | ends at a joint"
      })
  void whatCannotBeHonouredIsNamedWithItsFile(
      String file, String old, String replacement, String cause) {
    assertThatThrownBy(() -> changed(file, old, replacement).net())
        .isInstanceOf(ModelException.class)
        .hasMessageStartingWith("unnamed")
        .hasMessageContaining(cause);
  }

  @Test
  void aLongSumIsReadAndADeepOneIsRefused() {
    assertThat(
            changed("pumps-timenet.xml", "\"N\" type", "\"N" + "+0".repeat(20_000) + "\" type")
                .net()
                .initialMarking())
        .containsExactly(2, 0);
    assertThatThrownBy(
            () -> changed("pumps-timenet.xml", "\"N\" type", "\"" + "(".repeat(20_000) + "\" type"))
        .hasMessageContaining("nested more than");
  }

  @Test
  void aDroppedRemainderAndIgnoredServersAreWarnedOf() {
    assertThat(changed("pumps.PNPRO", "P{ #Up > 0 }", "E{ #Up / N }").warnings())
        .anyMatch(warning -> warning.contains("remainder"));
    assertThat(
            changed(
                    "pumps.PNPRO",
                    "type=\"EXP\" delay=\"lambda\"",
                    "type=\"GEN\" delay=\"I[4]\" nservers=\"2\"")
                .warnings())
        .anyMatch(warning -> warning.contains("one server"));
  }
}
