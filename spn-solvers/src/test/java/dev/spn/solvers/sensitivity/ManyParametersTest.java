package dev.spn.solvers.sensitivity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.spn.api.net.Model;
import dev.spn.api.result.Sensitivities;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A unit fails in many ways, whose rates add up to 1, and is repaired at the rate 3. */
class ManyParametersTest {
  private static final int WAYS = 100;
  private static final Spn SPN = Spn.load();

  private final AtomicInteger flattenings = new AtomicInteger();

  private static String each(String pattern, String separator) {
    return IntStream.range(0, WAYS)
        .mapToObj(i -> pattern.replace("$", "" + i))
        .collect(Collectors.joining(separator));
  }

  private Sensitivities differentiate(String text) {
    Model model =
        SPN.parse(
                each("param p$ = 1/" + WAYS, "\n")
                    + "\nplace Up = 1, Down transition mend: Down -> Up @ exp(3)\n"
                    + text)
            .withFlattening(
                inner ->
                    each -> {
                      flattenings.incrementAndGet();
                      return inner.flatten(each);
                    });
    return SPN.study(model, Options.defaults()).sensitivities();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theModelIsNotFlattenedAgainForEachParameter(boolean asOneSum) {
    Sensitivities found =
        differentiate(
            (asOneSum
                    ? "transition fail: Up -> Down @ exp(" + each("p$", " + ") + ")"
                    : each("transition fail$: Up -> Down @ exp(p$)", "\n"))
                + " measure A = steady(#Up) measure R = reliability(#Up == 1, 2)"
                + " measure X = throughput(mend)");

    assertThat(found.ranked()).hasSize(3 * WAYS);
    found
        .ranked()
        .forEach(
            row ->
                assertThat(row.derivative().value())
                    .isCloseTo(
                        switch (row.measure()) {
                          case "A" -> -3.0 / 16;
                          case "X" -> 9.0 / 16;
                          default -> -2 * Math.exp(-2);
                        },
                        withinPercentage(1e-6)));
    assertThat(flattenings).hasValue(3);
  }

  @Test
  void theFewThatActBeforeTheFlatNetAreFoundAmongTheRest() {
    Sensitivities found =
        differentiate(
            each("transition fail$: Up -> Down @ exp(p$)", "\n")
                + " param t = 1, later = 2 * t, spare = 0, room = 5"
                + " place Store capacity room transition rare: Up -> Down @ exp(spare * #Up)"
                + " measure U = at(#Down, later)");

    assertThat(found.skipped()).containsOnlyKeys("t", "later", "spare", "room");
    assertThat(found.skipped().get("t")).contains("time");
    assertThat(found.skipped().get("spare")).contains("is 0");
    assertThat(flattenings.get()).isLessThan(60);
  }
}
