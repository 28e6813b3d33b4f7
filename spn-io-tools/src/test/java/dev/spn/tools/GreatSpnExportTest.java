package dev.spn.tools;

import static dev.spn.tools.Samples.SPN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What GreatSPN's editor hands on unharmed to its solver DSPN-Tool, and what that reads. */
class GreatSpnExportTest {
  private static final String QUEUE =
      "param n = 2 place P = n, Q transition back: Q -> P @ exp(1) transition t: P -> Q @ ";

  @TempDir Path folder;
  private List<String> warnings;
  private String text;

  static Stream<Path> models() {
    return Stream.concat(
        Samples.exports("capacities", "guards", "arcs", "rates", "immediates"),
        Samples.examples(
            "queue.spn",
            "fms.spn",
            "manufacturing.spn",
            "retrial.spn",
            "k-of-n.spn",
            "repair-shop.cspn"));
  }

  private Path write(Model model) throws IOException {
    Path file = folder.resolve("out.PNPRO");
    warnings = SPN.write(model, file);
    text = Files.readString(file);
    return file;
  }

  private List<String> found(String pattern) {
    return Pattern.compile(pattern).matcher(text).results().map(each -> each.group(1)).toList();
  }

  private List<String> attributes(String names) {
    return found(" (?:" + names + ")=\"([^\"]*)\"");
  }

  private List<String> constants(String type) {
    return found("<constant name=\"(\\w+)\".* consttype=\"" + type + "\"");
  }

  @ParameterizedTest
  @MethodSource("models")
  void aProjectReadsBackWithTheSameMeansAndThroughputs(Path file) throws IOException {
    Model model = SPN.read(file);

    assertThat(defaults(SPN.read(write(model)))).containsExactly(defaults(model), within(1e-8));
  }

  private static double[] defaults(Model model) {
    Results results = SPN.solve(model.only());
    return model.net().defaultMeasures().stream()
        .mapToDouble(measure -> results.get(measure.name()).value())
        .toArray();
  }

  @ParameterizedTest
  @MethodSource("models")
  void aProjectHasOnlyWhatTheSolverReads(Path file) throws IOException {
    write(SPN.read(file));
    List<String> integers = constants("INTEGER");

    assertThat(attributes("marking"))
        .isNotEmpty()
        .allMatch(marking -> marking.matches("\\d+") || integers.contains(marking));
    assertThat(attributes("mult"))
        .allMatch(mult -> mult.matches("[1-9]\\d*|.*#.*") || integers.contains(mult));
    assertThat(attributes("nservers|priority")).allMatch(count -> count.matches("\\d+|Infinite"));
    assertThat(attributes("guard|mult")).noneMatch(each -> each.matches(".*(&amp;|[|!]).*"));
    assertThat(attributes("delay|weight|guard|mult|expr"))
        .noneMatch(each -> each.matches(".*(\\dE-?\\d|(Floor|Ceil|Abs|Exp|Sqrt)\\[).*"));
    assertThat(attributes("guard|mult|expr"))
        .flatMap(each -> List.of(each.split("[^\\w.#]+")))
        .noneMatch(word -> word.contains(".") || constants("REAL").contains(word));
    assertThat(text).contains("<mc4cslta/>").doesNotContain("<greatspn");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "#P >= n",
        "#P > 0.5",
        "1.5 >= #P",
        "#P == 1.5 || #Q != 1",
        "#P < n / 4",
        "floor((#P - 3) / 2)",
        "ceil(#P / -n) + abs(#P - 1)"
      })
  void aMeasureIsOfIntegersAndKeepsItsValue(String reward) throws IOException {
    Model model = SPN.parse(QUEUE + "exp(2) measure m = steady(" + reward + ")");

    Results results = SPN.solve(SPN.read(write(model)));

    assertThat(attributes("expr")).singleElement().asString().doesNotContain(".");
    assertThat(results.get(results.net().measures().get(0).name()).value())
        .isCloseTo(SPN.solve(model).get("m").value(), within(1e-10));
  }

  @Test
  void aParameterOfAMarkingsFormulaIsANumberEverywhere() throws IOException {
    write(
        SPN.parse(
            "param k = 2, n = 1, mu = 3 place P = 6*k, Q = n transition t: k*P -> Q @ exp(mu)"));

    assertThat(attributes("marking")).containsExactly("12", "n");
    assertThat(attributes("mult")).containsExactly("2", "1");
    assertThat(constants("\\w+")).containsExactly("n", "mu");
    assertThat(warnings).singleElement().asString().contains("numbers in place of k;");
  }

  @Test
  void aNetThatEverySolverTakesGetsNoWarning() throws IOException {
    write(SPN.parse(QUEUE + "exp(1/4) servers inf measure m = steady(#P >= n)"));

    assertThat(attributes("delay|nservers")).containsExactly("1", "1", "0.25", "Infinite");
    assertThat(warnings).isEmpty();
  }

  @Test
  void anIntegerConstantIsNeverALoneFixedDelay() throws IOException {
    write(SPN.parse(QUEUE + "det(n)"));

    assertThat(attributes("delay")).contains("I[1.0 * n]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "exp(2 * #P); solve the file with MC4CSLTA",
        "exp(n); solve the file with MC4CSLTA",
        "exp(1) when #Q < 1; solve the file with MC4CSLTA",
        "det(1); solve the file with MC4CSLTA",
        "det(1 + #Q); cannot read a general delay that depends on the marking in t",
        "immediate weight #P when #Q < 1; cannot read a weight that depends on the marking in t",
        "exp(1) when #Q / #P < 1; cannot read the comparison of real numbers #Q / #P < 1 in t",
        "exp(ceil(0.3 * #P)); cannot read the rounding of the real number 0.3 * #P in t"
      })
  void whatASolverWouldMisreadIsWarnedOf(String timing, String warning) throws IOException {
    write(SPN.parse(QUEUE + timing));

    assertThat(warnings).anyMatch(each -> each.contains(warning));
  }

  @ParameterizedTest
  @CsvSource({"throughput(t)", "steady(#P / n > 0.4)", "steady(#P / 2)", "mttf(#P > 0)"})
  void aMeasureThatTheSolverWouldGetWrongIsLeftOut(String measure) throws IOException {
    write(SPN.parse(QUEUE + "det(1) measure m = " + measure + " measure x = throughput(back)"));

    assertThat(attributes("expr")).containsExactly("X{back}");
    assertThat(warnings).anyMatch(each -> each.startsWith("the measure m is left out"));
  }
}
