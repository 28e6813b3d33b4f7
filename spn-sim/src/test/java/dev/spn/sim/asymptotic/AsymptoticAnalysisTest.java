package dev.spn.sim.asymptotic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.spn.api.net.Net;
import dev.spn.core.Spn;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AsymptoticAnalysisTest {
  private static final Spn SPN = Spn.load();

  private static Asymptote of(String formula) {
    Net net =
        SPN.parse(
                "place P = 3 var born = 0 transition t: P -> P @ exp(1) sets born = time measure m"
                    + " = steady("
                    + formula
                    + ")")
            .net();
    return AsymptoticAnalysis.inTime(
        net.measures().get(0).queries().get(0).reward(), net, net.initialMarking(), 1e-3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "time < 100 ? 1 : 2; 100; 0",
        "time > 5 && time < 1000*#P; 3000; 0",
        "min(1, 0.1 + time/1000); 900; 0",
        "abs(time - 1e5) < 10; 100010; 0",
        "time == 7; 7; 0",
        "time^2 > 1e8; 1e4; 0",
        "exp(-time/100) < 1e-20; 4605.17; 0",
        "time - born > 5; 0; 0",
        "time % 24 < 8; 0; 24",
        "time - 24*floor(time/24) < 8; 0; 24",
        "24*ceil(time/24) - time; 0; 24",
        "floor(time/24) % 7 < 5; 0; 168",
        "floor(time/10) == 2*floor(time/20); 0; 20",
        "(-1)^floor(time/50); 0; 100",
        "(time - 30) % (4*#P); 30; 12",
        "time % 0.3 + time % 0.2; 0; 0.6",
        "time % 168 < 120 && time % 8760 < 8000; 0; 61320",
        "min(3, floor(time/100)); 400; 0",
        "time % 24 < time/1000; 24000; 0"
      })
  void theLastChangeAndThePeriodAreFound(String formula, double lastChange, double period) {
    Asymptote found = of(formula);
    assertThat(found.neverSettles()).isFalse();
    assertThat(found.lastChange()).isCloseTo(lastChange, withinPercentage(1e-3));
    assertThat(CommonPeriod.of(found.periods())).isCloseTo(period, withinPercentage(1e-9));
  }

  /** Each comes within a thousandth of its limit at the given time. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "exp(-time); 6.9",
        "1 + exp(-time/1e4) * (time % 24 < 8); 6.9e4",
        "time / (1 + time); 999",
        "exp(time/100) / (1 + exp(time/100)); 690"
      })
  void aFormulaThatConvergesIsFollowedALittlePastItsTolerance(String formula, double close) {
    assertThat(of(formula).neverSettles()).isFalse();
    assertThat(of(formula).lastChange()).isBetween(close, 3.1 * close);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.1 + 1e-20*time",
        "log(1 + time)",
        "floor(time/1e6)",
        "time^2 % 7",
        "(time % 24 < 1) * time",
        "exp(time/1e9)",
        "max(1, sqrt(time))",
        "born"
      })
  void aFormulaThatNeverSettlesIsEndless(String formula) {
    assertThat(of(formula).neverSettles()).isTrue();
  }

  @Test
  void periodsWithNoCommonMultipleGetOneThatNearlyIs() {
    // 1393/985 is the first convergent of the root of 2 with a numerator past 1000.
    assertThat(CommonPeriod.of(List.of(1.0, Math.sqrt(2)))).isEqualTo(985 * Math.sqrt(2));
  }
}
