package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReportInBrowserIT {
  private static final int PHONE = 360;
  private static final int DESK = 1100;

  /** The pairs of texts in a picture that cover each other, and the texts that leave it. */
  private static final String COLLISIONS =
      """
      const faults = [];
      for (const svg of document.querySelectorAll('svg')) {
        const frame = svg.getBoundingClientRect();
        const texts = [...svg.querySelectorAll('text')].map(t => [t.textContent, t.getBoundingClientRect()]);
        texts.forEach(([name, a], i) => {
          if (a.left < frame.left || a.right > frame.right || a.top < frame.top || a.bottom > frame.bottom) faults.push(name);
          for (const [other, b] of texts.slice(0, i)) {
            if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2
                && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3) faults.push(name + ' over ' + other);
          }
        });
      }
      return faults;
      """;

  private static Browser browser;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    browser = new Browser();
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
    }
  }

  private Path open(String arguments, int width) {
    Path page = folder.resolve("report.html");
    Outcome run = Outcome.of("report " + arguments + " -o '" + page + "'");
    assertThat(run.status()).as(run.err()).isZero();
    browser.open(page, width);
    return page;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "manufacturing.spn -p k=2",
        "retrial.spn",
        "fms.spn",
        "plant.rbd",
        "mm1.spn --precision 0.1"
      })
  void thePageIsQuietAndLegibleAndHasTheNumbersOfTheJson(String model) {
    Path page = open("examples/" + model, DESK);

    assertThat(browser.console()).isEmpty();
    assertThat(browser.requests())
        .filteredOn(address -> !address.equals("data:,"))
        .containsExactly(page.toUri().toString());
    assertThat((List<?>) browser.evaluate(COLLISIONS)).isEmpty();
    assertSameNumbers(
        Browser.member(
            Browser.json(Outcome.of("solve examples/" + model + " --format json").out()),
            "measures"));
    browser.open(page, PHONE);
    assertThat(browser.evaluate("return document.documentElement.scrollWidth <= innerWidth"))
        .isEqualTo(true);
  }

  private static void assertSameNumbers(Object measures) {
    List<?> rows =
        (List<?>)
            browser.evaluate(
                "return [...document.querySelectorAll('#measures tr[data-measure]')].map(row =>"
                    + " ({...row.dataset, cells: [...row.cells].map(cell => cell.textContent)}))");
    Map<?, ?> all = (Map<?, ?>) measures;
    assertThat(rows.stream().map(row -> Browser.member(row, "measure")).collect(Collectors.toSet()))
        .isEqualTo(all.keySet());
    all.forEach(
        (name, measure) -> {
          List<?> points =
              Browser.member(measure, "points") instanceof List<?> curve ? curve : List.of(measure);
          List<?> shown =
              rows.stream().filter(row -> Browser.member(row, "measure").equals(name)).toList();
          assertThat(shown).hasSameSizeAs(points);
          for (int i = 0; i < points.size(); i++) {
            Object point = points.get(i);
            for (String key : List.of("value", "lower", "upper")) {
              assertThat(number(Browser.member(shown.get(i), key)))
                  .isEqualTo(number(Browser.member(point, key)));
            }
            List<?> cells = (List<?>) Browser.member(shown.get(i), "cells");
            assertThat(number(cells.get(1)))
                .isCloseTo(
                    number(Browser.member(point, "value")),
                    within(number(cells.get(2).toString().replace("±", ""))));
            assertThat(number(cells.get(5)))
                .isLessThanOrEqualTo(number(Browser.member(point, "lower")));
            assertThat(number(cells.get(6)))
                .isGreaterThanOrEqualTo(number(Browser.member(point, "upper")));
            assertThat(cells.subList(3, 5))
                .isEqualTo(
                    List.of(Browser.member(point, "accuracy"), Browser.member(measure, "solver")));
          }
        });
  }

  private static double number(Object text) {
    return Double.parseDouble(text.toString());
  }

  @Test
  void namesStayText() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("<b>.spn"),
            """
            net "</title><script>console.log(1)</script>"
            param "<img src=x>" = 2
            place "</script>" = 1, "a\\"b & <c>\\u0001"
            transition "</svg><p id=x>": "</script>" -> "a\\"b & <c>\\u0001" @ exp("<img src=x>")
            transition "]]><!--": "a\\"b & <c>\\u0001" -> "</script>" @ exp(1)
            measure "\\" onclick=\\"x" = at(#"</script>", [1, 2])
            measure "</td></table>" = steady(#"</script>")
            """);
    open("'" + model + "' --cross-check --precision 0.1 --over '<img src=x>=1,2'", DESK);

    assertThat(browser.console()).isEmpty();
    assertThat(
            browser.evaluate(
                "return document.querySelectorAll('script, img, b, c, #x, [onclick]').length"))
        .isEqualTo(0L);
    assertThat(browser.evaluate("return document.title"))
        .isEqualTo("</title><script>console.log(1)</script>");
    assertThat(browser.evaluate("return document.querySelector('#net svg').textContent").toString())
        .contains("</script>", "</svg><p id=x>", "]]><!--", "a\"b & <c>");
  }

  @Test
  void theBrowserDoesNoticeARequestAndAnError() throws IOException {
    browser.open(
        Files.writeString(
            folder.resolve("noisy.html"),
            "<img src='missing.png'><script>console.error('noise')</script>"),
        DESK);

    assertThat(browser.console()).anyMatch(line -> line.contains("noise"));
    assertThat(browser.requests()).anyMatch(address -> address.endsWith("missing.png"));
  }
}
