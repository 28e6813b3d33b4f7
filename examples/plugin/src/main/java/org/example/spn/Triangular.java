package org.example.spn;

import dev.spn.api.plugin.Distribution;
import dev.spn.api.service.DelayLaw;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/** {@code triangular(min, mode, max)}, the usual form of an expert's three-point estimate. */
public final class Triangular implements Distribution {
  @Override
  public String name() {
    return "triangular";
  }

  @Override
  public String description() {
    return "a density that rises in a line to its mode, and falls in another";
  }

  @Override
  public List<String> parameters() {
    return List.of("min", "mode", "max");
  }

  @Override
  public Optional<String> whyInvalid(double... a) {
    return 0 <= a[0] && a[0] <= a[1] && a[1] <= a[2] && a[0] < a[2]
        ? Optional.empty()
        : Optional.of("it needs 0 <= min <= mode <= max, and min < max");
  }

  @Override
  public DelayLaw law(double... a) {
    return new Law(a[0], a[1], a[2]);
  }

  private record Law(double min, double mode, double max) implements DelayLaw {
    @Override
    public DoubleSupplier sampler(RandomGenerator random) {
      return () -> {
        double area = random.nextDouble() * (max - min);
        return area < mode - min
            ? min + Math.sqrt(area * (mode - min))
            : max - Math.sqrt((max - min - area) * (max - mode));
      };
    }

    @Override
    public Optional<DoubleUnaryOperator> cdf() {
      return Optional.of(
          t -> {
            if (t <= min || t >= max) {
              return t <= min ? 0 : 1;
            }
            return t < mode
                ? (t - min) * (t - min) / ((max - min) * (mode - min))
                : 1 - (max - t) * (max - t) / ((max - min) * (max - mode));
          });
    }
  }
}
