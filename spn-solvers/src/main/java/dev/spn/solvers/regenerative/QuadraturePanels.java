package dev.spn.solvers.regenerative;

import dev.spn.api.service.Cancellation;
import dev.spn.api.service.DelayLaw;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.jspecify.annotations.Nullable;

/**
 * Composite Gauss-Legendre quadrature over a delay's distribution. The panels, within each of which
 * it is smooth, are found from the CDF alone, by halving, so they close in on every jump and
 * corner.
 */
final class QuadraturePanels {
  private static final int DEGREE = 16;
  private static final int MAX_PANELS = 1 << 20;
  private static final double MIN_TIME = 1e-290;
  private static final double MIN_CHANCE = 1e-290;

  /** The share of a tail by which it may differ from a polynomial on a panel. */
  private static final double SMOOTH = 1e-11;

  /** Up to this share, a difference that halving leaves in both halves is the CDF's own noise. */
  private static final double MAX_NOISE = 1e-7;

  /** The cosines of the multiples of π over the degree, once round. */
  private static final double[] COSINES =
      IntStream.range(0, 2 * DEGREE).mapToDouble(i -> Math.cos(Math.PI * i / DEGREE)).toArray();

  private final DoubleUnaryOperator cdf;
  private final @Nullable DoubleUnaryOperator survival;
  private final Map<AccuracyLevel, GaussIntegrator> rules;
  private final Cancellation cancellation;
  private final List<Double> ends = new ArrayList<>();
  private final double scale;

  /** Receives the points of a quadrature. */
  @FunctionalInterface
  interface Points {
    void visit(double time, double weight);
  }

  /** For a law that has a CDF. */
  QuadraturePanels(
      DelayLaw law, Map<AccuracyLevel, GaussIntegrator> rules, Cancellation cancellation) {
    this.cancellation = cancellation;
    this.cdf = law.cdf().orElseThrow();
    this.survival = law.survival().orElse(null);
    this.rules = rules;
    double typical = 1;
    double half = survival(0, AccuracyLevel.FINE) / 2;
    while (typical > MIN_TIME && survival(typical, AccuracyLevel.FINE) <= half) {
      typical /= 2;
    }
    while (typical < 1 / MIN_TIME && survival(2 * typical, AccuracyLevel.FINE) > half) {
      typical *= 2;
    }
    // No round number, so that no corner hides at the end of a panel.
    scale = typical * Math.PI / 4;
    double from = 0;
    for (double to = scale;
        to < 1 / MIN_TIME && survival(from, AccuracyLevel.FINE) > MIN_CHANCE;
        to *= 2) {
      divide(from, to, roughness(from, to));
      from = to;
    }
  }

  /** What keeps the law from being integrated, as the rest of a sentence about it. */
  Optional<String> fault() {
    double mean = mean(AccuracyLevel.FINE);
    if (mean == 0 || scale <= MIN_TIME) {
      return Optional.of("takes no time; make the transition immediate there");
    }
    if (ends.size() >= MAX_PANELS || Double.isNaN(mean)) {
      return Optional.of("has a CDF that is too rough to integrate");
    }
    double far = end() / 1024;
    boolean endless =
        survival(end(), AccuracyLevel.FINE) > MIN_CHANCE
            || (survival(far, AccuracyLevel.FINE) < 1e-100
                && far * survival(far, AccuracyLevel.FINE) > 1e-16 * mean);
    return endless || Math.abs(mean(AccuracyLevel.ROUGH) - mean) > 1e-5 * mean
        ? Optional.of("has a mean that is infinite, or lies too far out in its tail")
        : Optional.empty();
  }

  private void divide(double from, double to, double roughness) {
    cancellation.check();
    double width = to - from;
    if (!(roughness > SMOOTH)
        || width <= 4 * Math.ulp(to)
        || width < 1e-18 * scale
        || ends.size() >= MAX_PANELS) {
      ends.add(to);
      return;
    }
    double middle = from + width / 2;
    double first = roughness(from, middle);
    double second = roughness(middle, to);
    // A jump or a corner lies in one half only.
    if (Math.max(first, second) < MAX_NOISE && Math.min(first, second) > roughness / 8) {
      ends.add(to);
    } else {
      divide(from, middle, first);
      divide(middle, to, second);
    }
  }

  /**
   * The last Chebyshev coefficients of the smaller tail, as a share of it; 0 if rounding explains
   * them. Where a narrow delay's CDF is steep, the rounding of the time, or of its logarithm, is
   * far more than that of the chance, and no halving would remove it.
   */
  private double roughness(double from, double to) {
    boolean early = cdf(to) < 0.5;
    double[] values = new double[DEGREE + 1];
    for (int i = 0; i <= DEGREE; i++) {
      double time = i == 0 ? to : from + (to - from) * (1 + COSINES[i]) / 2;
      values[i] = early ? cdf(time) : survival(time, AccuracyLevel.FINE);
    }
    double rest = 0;
    for (int order = DEGREE - 2; order <= DEGREE; order++) {
      double sum = 0;
      for (int i = 0; i <= DEGREE; i++) {
        sum += (i % DEGREE == 0 ? 0.5 : 1) * values[i] * COSINES[i * order % COSINES.length];
      }
      rest += Math.abs(sum) * 2 / DEGREE;
    }
    double risePerUlp = Math.abs(values[0] - values[DEGREE]) * (Math.ulp(to) / (to - from));
    double rounding = 2 * (2 + Math.abs(Math.log(to))) * risePerUlp;
    return rest <= rounding + MIN_CHANCE || (rest < 1e-13 && to - from < to / 64)
        ? 0
        : rest / Math.max(values[0], values[DEGREE]);
  }

  /** The chance that the delay is at most so long. */
  double cdf(double time) {
    return cdf.applyAsDouble(time);
  }

  /** The chance that it is longer. */
  double survival(double time, AccuracyLevel level) {
    if (survival != null) {
      return survival.applyAsDouble(time);
    }
    double rest = 1 - cdf(time);
    return Math.max(0, rest < 1e-6 ? rest - level.cdfPerturbation : rest);
  }

  /** A time that no delay outlasts. */
  double end() {
    return ends.isEmpty() ? 0 : ends.get(ends.size() - 1);
  }

  /** About the time that the delay outlasts with this chance. */
  double upperQuantile(double chance) {
    return ends.stream()
        .filter(time -> survival(time, AccuracyLevel.FINE) <= chance)
        .findFirst()
        .orElse(end());
  }

  double mean(AccuracyLevel level) {
    return meanBeyond(0, level);
  }

  /** The mean of the part of the delay that comes after a time. */
  double meanBeyond(double start, AccuracyLevel level) {
    double[] sum = new double[1];
    integrate(start, end(), 0, level, (time, weight) -> sum[0] += weight * survival(time, level));
    return sum[0];
  }

  /**
   * Visits points that also resolve the Poisson probabilities of events at a rate, which may be 0.
   */
  void integrate(double start, double stop, double rate, AccuracyLevel level, Points points) {
    GaussIntegrator rule = Objects.requireNonNull(rules.get(level));
    double from = start;
    for (int panel = 0; from < stop; panel++) {
      double end = panel < ends.size() ? Math.min(stop, ends.get(panel)) : stop;
      while (from < end) {
        cancellation.check();
        double to = Math.min(end, from + (1 + Math.sqrt(rate * from)) / rate);
        for (int i = 0; i < rule.getNumberOfPoints(); i++) {
          points.visit(
              from + (to - from) * (1 + rule.getPoint(i)) / 2, (to - from) * rule.getWeight(i) / 2);
        }
        from = to;
      }
    }
  }
}
