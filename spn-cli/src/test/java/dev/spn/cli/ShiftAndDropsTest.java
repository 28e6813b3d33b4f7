package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Drops;
import dev.spn.api.net.Model;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.net.PlaceBuilder;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Options;
import dev.spn.api.source.ModelException;
import dev.spn.core.Spn;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The clauses {@code shift} and {@code drops}, through every module that meets them. */
class ShiftAndDropsTest {
  private static final Spn SPN = Spn.load();
  private static final String SHIFTED_EXPONENTIAL =
      "place Up = 1, Down transition fail: Up -> Down @ exp(1) shift 2"
          + " transition mend: Down -> Up @ exp(1) measure A = steady(#Up)";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          lognormal(log(3), 0.5) shift 1.25 | 4.649445359200479
          exp(2) shift 3                    | 3.5
          exp(2) shift 0                    | 0.5
          det(1) policy prd shift 2 * #Up   | 3
          gamma(0.5, 2) shift 1             | 2
          empirical(1, 2, 6) shift 0.5      | 3.5
          """)
  void theShiftAddsToTheMean(String timing, double mean) {
    Model model =
        SPN.parse("place Up = 1 transition t: Up -> @ " + timing + " measure T = mttf(#Up)");
    Estimate simulated =
        SPN.simulate(model, Options.builder().confidence(0.9999).precision(0.05).build()).get("T");

    assertThat(SPN.solve(model).get("T").value()).isCloseTo(mean, withinPercentage(1e-6));
    assertThat(mean).isBetween(simulated.lower(), simulated.upper());
  }

  /** The MTTF is 1 - E[exp(-X)] for a shock of rate 1, and E[exp(-X)] is exp(-2) / 2. */
  @Test
  void aShiftedExponentialRacesWithItsWholeLaw() {
    Model model =
        SPN.parse(
            SHIFTED_EXPONENTIAL + " transition shock: Up -> Down @ exp(1) measure T = mttf(#Up)");

    assertThat(SPN.solve(model).get("T").value()).isCloseTo(1 - Math.exp(-2) / 2, within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gth", "fluid"})
  void markovianSolversRefuseAShiftedExponential(String solver) {
    Model model = SPN.parse(SHIFTED_EXPONENTIAL);

    assertThatThrownBy(() -> SPN.solve(model, Options.builder().solver(solver).build()))
        .isInstanceOf(AnalysisException.class)
        .hasMessageContaining("fail");
  }

  @ParameterizedTest
  @ValueSource(strings = {"m.PNPRO", "m.prism", "m.mtx"})
  void formatsWithoutShiftsRefuseOne(String file) {
    Model model = SPN.parse(SHIFTED_EXPONENTIAL);

    assertThatThrownBy(() -> SPN.write(model, folder.resolve(file))).hasMessageContaining("shift");
  }

  @ParameterizedTest
  @ValueSource(strings = {"m.spn", "m.cspn", "m.pnml"})
  void bothClausesSurviveComponentsColoursAndConversion(String file) {
    Model model =
        SPN.parse(
            """
            param shift = 2
            colour C = 1..2
            component Desk(drops) {
              place Q: C = all
              transition t(c: C): Q(c) -> @ exp(1) shift shift * c + drops servers inf drops oldest
            }
            instance A = Desk(0.5)
            """);
    SPN.write(model, folder.resolve(file));
    Transition second = SPN.read(folder.resolve(file)).with("shift", 3).net().transitions().get(1);

    assertThat(second.drops()).contains(Drops.OLDEST);
    assertThat(second.delay().orElseThrow().unshifted()).hasToString("exp(1)");
    assertThat(second.delay().orElseThrow().shift().orElseThrow().constantValue()).hasValue(6.5);
  }

  @Test
  void javaHasBothClauses() {
    NetBuilder net = new NetBuilder("n");
    PlaceBuilder jobs = net.place("Jobs");
    net.transition("t").from(jobs).shift(1.5).exp(2).infiniteServers().drops(Drops.RANDOM);
    Transition built = net.build().net().transitions().get(0);

    assertThat(built.delay().orElseThrow()).hasToString("exp(2) shift 1.5");
    assertThat(built.drops()).contains(Drops.RANDOM);
  }

  /** Each unit is down for its mean repair time, after a mean of 1 up. */
  @Test
  void theUnitsOfADiagramKeepTheirOwnShifts() {
    Model model =
        SPN.parse(
            """
            unit A, B { fail exp(1) repair exp(1) shift 2 }
            unit C { fail exp(1) repair exp(1) policy prd shift 3 }
            unit D { fail exp(1) repair exp(1) }
            system S = parallel(A, B, C, D)
            measure U = steady(!up(S))
            """);
    double down = 0.75 * 0.75 * 0.8 * 0.5;
    Estimate solved =
        SPN.solve(model, Options.builder().confidence(0.9999).precision(0.05).build()).get("U");

    assertThat(down).isBetween(solved.lower(), solved.upper());
    assertThat(
            (Double)
                SPN.study(model, Options.defaults()).analyse("cutsets").facts().get("probability"))
        .isCloseTo(down, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          exp(1) shift -1           | the shift of "t" is negative
          exp(1) shift 1 - 2 * #P   | cannot have the shift -1
          immediate shift 1         | no delay to shift
          exp(1) shift 1 shift 2    | a second "shift"
          det(1) drops first        | the clock to drop
          """)
  void aBadClauseIsNamed(String timing, String words) {
    assertThatThrownBy(() -> SPN.solve(SPN.parse("place P = 1 transition t: P -> @ " + timing)))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining(words);
  }
}
