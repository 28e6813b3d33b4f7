package dev.spn.api.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.source.Location;
import dev.spn.api.source.Source;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalCommasTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          max(0,5, 0,2)              | write 0.5 with
          max(0,5,0,2)               | a decimal point
          min(#P,0,5)                | write 0.5 with
          max(1,5 * x, y)            | write 1.5 with
          at(#Up, [1,000])           | write 1000 with no thousands mark, or put
          at(#Up, [1,000,000])       | write 1000000 with
          at(#Up, [8,760])           | write 8760 with no thousands mark, or 8.760 with
          at(#Up, [17,520])          | write 17520 with
          at(#Up, [43,800])          | write 43800 with
          at(#Up, [87,600])          | write 87600 with
          at(#Up, [175,200])         | write 175200 with
          at(#Up, [86,400])          | write 86400 with
          empirical(1,5,2,5,3,5)     | a decimal point
          at(#Up, [1,500, 8,760])    | write 1500 with
          at(#Up, [0,5,1,1,5])       | a decimal point
          weibull(2,000)             | write 2000 with
          lognormal(0,05)            | write 0.05 with
          empirical(1,5, 2,5e-1)     | write 1.5 with
          Pump(0,2, Fitter)          | write 0.2 with
          """)
  void aCommaThatLooksLikePartOfANumberIsNamedUntilItHasASpace(String text, String advice) {
    assertThat(DecimalCommas.inFormulas(text, Location.NONE))
        .singleElement()
        .asString()
        .contains(advice);
    assertThat(DecimalCommas.inFormulas(text.replace(",", ", "), Location.NONE)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "at(#Up, [1,5,10])",
        "at(#Up, [0,5])",
        "at(#Up, [1,100])",
        "at(#Up, [24,168])",
        "at(#Up, [10,100])",
        "at(#Up, [50,100])",
        "at(#Up, [100,200])",
        "at(#Up, [24,720])",
        "at(#Up, [30,365])",
        "at(#Up, [13,260])",
        "at(#Up, [700,800])",
        "empirical(1,5,2,4,3,5)",
        "at(#Up, [100,200,500,1000])",
        "at(#Up, [0.5,1, 2])",
        "at(#Up, [1,2,5, 10,20,50])",
        "at(#Up, [1,2,\n 5,10])",
        "at(#Up, [1,2, // early\n 5,10])",
        "at(#Up>=2,10)",
        "at(#Up, range(0,100, 5))",
        "max(0,1-#P)",
        "max(#P-1,0,#Q)",
        "min(#P1,2, x)",
        "uniform(0,5)",
        "weibull(2,500)",
        "empirical(3,1,3,2)",
        "expolynomial(0,1,1,0,0, 1,2,1,0,0)",
        "let d(1,2) = 3, d(2,1) = #P(1,2)",
        "colour C = {1,2, 3}",
        "f(\"1,000\", x) // max(0,5, 0,2)"
      })
  void anOrdinaryListIsLeftAlone(String text) {
    assertThat(DecimalCommas.inFormulas(text, Location.NONE)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          l=1,000        | 1
          l=1:10,000     | 1
          l=0,01,0,02    | 1
          l=0,1,0,2      | 1
          l=0,5, 1,5     | 1
          n=0,1          | 0
          n=1,2,3        | 0
          n=8,4,2        | 0
          n=10,100       | 0
          l=0.1,0.05,1   | 0
          l=1e-3,1e-2    | 0
          """)
  void theValuesOfASweepAreAListWithoutBrackets(String text, int warnings) {
    assertThat(DecimalCommas.inList(text)).hasSize(warnings);
  }

  @Test
  void theWarningNamesItsLineAndColumn() {
    Source source = Source.of("m.spn", "param a = 1\r\nparam b = max(0,5, a)");

    assertThat(DecimalCommas.inFormulas(source.text(), new Location(source, 1, 1, 0)))
        .singleElement()
        .asString()
        .startsWith("m.spn:2:15: ");
  }
}
