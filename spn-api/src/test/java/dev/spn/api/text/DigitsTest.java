package dev.spn.api.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import java.math.BigDecimal;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DigitsTest {
  @ParameterizedTest
  @CsvSource({
    "6.35930416359, 1e-12, 6.359304164, ±5e-10",
    "6.35930416359, 2e-4, 6.359, ±6e-4",
    "0.9720000000000002, 1e-14, 0.972, ±2e-14",
    "5.99965001199969e-25, 1e-36, 5.999650012e-25, ±2e-36",
    "1234567, 400, 1.235e6, ±9e2",
    "1200, 0, 1200, 0",
    "1e-17, 3e-15, 0, ±4e-15",
    "0, 0, 0, 0",
    "Infinity, 0, Infinity, 0",
    "1, Infinity, ?, unbounded"
  })
  void onlyTheDigitsThatAreRightAreShown(
      double value, double error, String shown, String shownError) {
    Estimate estimate =
        error == 0 ? Estimate.exact(value) : Estimate.within(value, error, Accuracy.ESTIMATED);

    assertThat(Digits.of(estimate, 1e-9)).isEqualTo(new Digits(shown, shownError));
  }

  @Property(seed = "5")
  void theShownErrorCoversTheBoundsAndIsWithinTheLastDigit(@ForAll long seed) {
    Random random = new Random(seed);
    double value = random.nextGaussian() * Math.pow(10, random.nextInt(40) - 20);
    Estimate estimate =
        Estimate.within(
            value,
            Math.abs(value) * Math.pow(10, -2 - 11 * random.nextDouble()),
            Accuracy.ESTIMATED);

    Digits digits = Digits.of(estimate, 1e-9);

    BigDecimal shown = new BigDecimal(digits.value());
    double farthest =
        Math.max(shown.doubleValue() - estimate.lower(), estimate.upper() - shown.doubleValue());
    assertThat(farthest)
        .isLessThanOrEqualTo(1.01 * Double.parseDouble(digits.error().substring(1)));
    assertThat(farthest).isLessThanOrEqualTo(1.01 * shown.ulp().doubleValue());
  }
}
