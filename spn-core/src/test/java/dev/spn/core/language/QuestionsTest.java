package dev.spn.core.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Quantity;
import dev.spn.api.net.Query;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Source;
import dev.spn.core.Spn;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QuestionsTest {
  private static final Spn SPN = Spn.load();
  private static final String UNIT =
      """
      param T = 100
      place Up = 1, Down
      transition fail: Up -> Down @ exp(1)
      transition mend: Down -> Up @ exp(2)
      """;

  private static Measure measure(String formula) {
    return SPN.parse(UNIT + "measure m = " + formula).net().measures().get(0);
  }

  private static Query query(String formula) {
    return measure(formula).queries().get(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "variance(#Up)",
        "distribution(count([fail, mend], T))",
        "cdf(1 - total(#Up, T) / T, [0.1, 0.2])",
        "tail(lifetime(#Up > 0), range(0, T, 10))",
        "cdf(lifetime(#Up > 0), 5)",
        "quantile(60 * response(Up, Down), 0.99)",
        "mean(total(#Up, lifetime(#Down == 0)))",
        "variance(value(#Up, [1, 2]))",
        "until(#Up > 0, #Down > 0)",
        "until(#Up > 0, #Down > 0, T)",
        "until(#Up > 0, #Down > 0, [1, 2], inf)"
      })
  void aQuestionIsWrittenBackAsItWasRead(String formula) {
    assertThat(measure(formula).expression())
        .hasToString(SPN.formula(Source.of("m", formula)).toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "mean(lifetime(#Up > 0)); mttf(#Up > 0)",
        "mean(#Up); steady(#Up)",
        "mean(value(#Up, 2)); at(#Up, 2)",
        "mean(total(#Up, T) - 5 * count(fail, T)); accumulated(#Up, T) - 5 * firings(fail, T)"
      })
  void aMeanThatHasAKindOfItsOwnBecomesThatKind(String formula, String same) {
    assertThat(measure(formula).expression()).hasToString(measure(same).expression().toString());
  }

  @Test
  void theDistributionFunctionOfALifetimeIsItsUnreliabilityAlongX() {
    Measure measure = measure("cdf(lifetime(#Up > 0), [1, 2])");

    assertThat(measure.queries().get(0).kind()).isEqualTo(Query.Kind.UNRELIABILITY);
    assertThat(measure.queries().get(0).times()).containsExactly(1.0, 2.0);
    assertThat(measure.axis()).isEqualTo(Measure.Axis.LEVEL);
  }

  @Test
  void scalesAndShiftsAreMultipliedOut() {
    Quantity quantity = query("variance(3 - 2 * (total(#Up, T) + 10) / T)").quantity();

    assertThat(quantity.scale()).isCloseTo(-0.02, within(1e-17));
    assertThat(quantity.shift()).isCloseTo(2.8, within(1e-15));
  }

  @Test
  void aSingleNumberStandsAtEachPointOfAList() {
    Query levels = query("quantile(total(#Up, T), [0.1, 0.9])");
    Query starts = query("until(1, #Down > 0, [1, 2], inf)");

    assertThat(levels.times()).containsExactly(100.0, 100.0);
    assertThat(levels.levels()).containsExactly(0.1, 0.9);
    assertThat(starts.startTimes()).containsExactly(1.0, 2.0);
    assertThat(starts.times()).containsOnly(Double.POSITIVE_INFINITY).hasSize(2);
    assertThat(query("until(1, #Down > 0, 4)").startTimes()).containsExactly(0.0);
  }

  @Test
  void aComponentNamesItsOwnPlacesAndTransitions() {
    Net net =
        SPN.parse(
                """
                place Shared
                component Stage(place Out) {
                  place Jobs = 1
                  transition serve: Jobs -> Out @ exp(1)
                  measure stay = mean(response(Jobs, Out))
                  measure spread = variance(count(serve, 5))
                }
                instance A = Stage(Shared)
                """)
            .net();

    assertThat(net.measures())
        .extracting(each -> each.expression().toString())
        .containsExactly("mean(response(A.Jobs, Shared))", "variance(count(A.serve, 5))");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "lifetime(#Up > 0); write mean(lifetime(#Up > 0)), quantile(",
        "2 * count(fail, 1); which statistic",
        "steady(lifetime(#Up > 0)); write it in a statistic",
        "quantile(#Up, 95); for 95%, write 0.95",
        "quantile(#Up, 0); above 0 and below 1",
        "cdf(#Up); takes a quantity and a level",
        "cdf(total(#Up, [1, 2]), [1, 2]); a measure for each time",
        "mean(1 / lifetime(#Up > 0)); scaled and shifted by constants",
        "mean(#Up * lifetime(#Up > 0)); cannot depend on the marking",
        "variance(count(fail, 1) + count(mend, 1)); combines several quantities",
        "variance(count(fail, 1) / 0); no finite number",
        "distribution(total(#Up, 1)); whole-number quantity",
        "distribution(#Up) / steady(#Up); combines a distribution",
        "mean(response(#Up)); leave out the #",
        "mean(response(Upp)); no place is named",
        "mean(response()); one or more places",
        "until(#Up > 0); two conditions",
        "until(1, #Up > 0, 5, 2); wrong order",
        "until(1, #Up > 0, [1, 2], [3, 4]); only one of the times"
      })
  void aFaultyQuestionIsToldWhatToWrite(String formula, String message) {
    assertThatThrownBy(() -> measure(formula))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining(message);
  }
}
