package dev.spn.core.distribution;

import dev.spn.api.service.DelayLaw;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Gamma;

/**
 * A density that is a sum of terms c x^n exp(-rate x), each on an interval, as GreatSPN and ORIS
 * write general delays. A term whose interval is a point is a fixed delay, with the term's value
 * there as its weight. The distribution function is in closed form, and delays are drawn by
 * inverting it.
 */
final class ExpolynomialLaw implements DelayLaw {
  /** Arguments must be finite, so an upper end of at least this stands for infinity. */
  private static final double UNBOUNDED = 1e300;

  private static final int PROBES = 200;

  private final List<Term> pieces = new ArrayList<>();
  private final List<Term> atoms = new ArrayList<>();

  private record Term(double from, double to, double c, double n, double rate) {
    double at(double x) {
      return c * Math.pow(x, n) * Math.exp(-rate * x);
    }

    double massAfter(double time) {
      return new Term(Math.max(from, time), to, c, n, rate).massUpTo(to);
    }

    double massUpTo(double time) {
      double end = Math.min(time, to);
      if (!(end > from)) {
        return 0;
      }
      if (rate == 0) {
        return c
            * (n == -1
                ? Math.log(end / from)
                : (Math.pow(end, n + 1) - Math.pow(from, n + 1)) / (n + 1));
      }
      if (rate < 0) {
        return c * (growingIntegral(end) - growingIntegral(from));
      }
      // Subtract in whichever tail of the gamma distribution is smaller, to avoid cancellation.
      double share =
          rate * from > n + 1
              ? tail(from) - tail(end)
              : (Double.isInfinite(rate * end) ? 1 : Gamma.regularizedGammaP(n + 1, rate * end))
                  - Gamma.regularizedGammaP(n + 1, rate * from);
      return c * Math.exp(Gamma.logGamma(n + 1) - (n + 1) * Math.log(rate)) * share;
    }

    private double tail(double x) {
      return Double.isInfinite(rate * x) ? 0 : Gamma.regularizedGammaQ(n + 1, rate * x);
    }

    /** The integral from 0 for a negative rate, by a series of positive terms. */
    private double growingIntegral(double x) {
      double sum = 0;
      double power = Math.pow(x, n + 1);
      for (int k = 0;
          Double.isFinite(sum) && (power > 1e-17 * sum || (k < -rate * x && power > 0));
          k++) {
        sum += power / (n + k + 1);
        power *= -rate * x / (k + 1);
      }
      return sum;
    }
  }

  ExpolynomialLaw(double[] arguments) {
    for (int i = 0; i + 4 < arguments.length; i += 5) {
      double to = arguments[i + 1] >= UNBOUNDED ? Double.POSITIVE_INFINITY : arguments[i + 1];
      Term term = new Term(arguments[i], to, arguments[i + 2], arguments[i + 3], arguments[i + 4]);
      (term.from == term.to ? atoms : pieces).add(term);
    }
  }

  Optional<String> whyInvalid() {
    for (Term term : Stream.concat(pieces.stream(), atoms.stream()).toList()) {
      if (term.from < 0 || term.to < term.from) {
        return Optional.of("an interval must rise, from 0 or later");
      }
      if (Math.abs(term.n) > 1e4 || (term.n <= -1 && (term.rate != 0 || term.from == 0))) {
        return Optional.of("the power " + Names.number(term.n) + " is out of range");
      }
    }
    double total = massUpTo(Double.POSITIVE_INFINITY);
    if (!(total > 0 && Double.isFinite(total))) {
      return Optional.of("the density has no finite, positive integral");
    }
    return atoms.stream().anyMatch(atom -> atom.at(atom.from) < 0) || dipsBelowZero()
        ? Optional.of("the density is negative in places")
        : Optional.empty();
  }

  private boolean dipsBelowZero() {
    for (Term negative : pieces.stream().filter(term -> term.c < 0).toList()) {
      double reach =
          negative.rate > 0 ? (40 + 2 * negative.n) / negative.rate : 1e3 * (1 + negative.from);
      double width = Double.isFinite(negative.to) ? negative.to - negative.from : reach;
      for (int i = 0; i < PROBES; i++) {
        double x = negative.from + width * (i + 0.5) / PROBES;
        double density =
            pieces.stream()
                .filter(term -> term.from <= x && x < term.to)
                .mapToDouble(term -> term.at(x))
                .sum();
        if (density < 1e-9 * negative.at(x)) {
          return true;
        }
      }
    }
    return false;
  }

  private double continuousMassUpTo(double time) {
    double mass = 0;
    for (Term term : pieces) {
      mass += term.massUpTo(time);
    }
    return mass;
  }

  private double massUpTo(double time) {
    double mass = continuousMassUpTo(time);
    for (Term atom : atoms) {
      mass += atom.from <= time ? atom.at(atom.from) : 0;
    }
    return mass;
  }

  @Override
  public DoubleSupplier sampler(RandomGenerator random) {
    double total = massUpTo(Double.POSITIVE_INFINITY);
    double continuousMass = continuousMassUpTo(Double.POSITIVE_INFINITY);
    BrentSolver solver = new BrentSolver(1e-13, Double.MIN_NORMAL, 0);
    return () -> {
      double mass = random.nextDouble() * total;
      if (mass < continuousMass) {
        return quantile(mass, solver);
      }
      double delay = 0;
      mass -= continuousMass;
      for (int i = 0; i < atoms.size() && mass >= 0; i++) {
        delay = atoms.get(i).from;
        mass -= atoms.get(i).at(delay);
      }
      return delay;
    };
  }

  private double quantile(double mass, BrentSolver solver) {
    double low = Double.POSITIVE_INFINITY;
    double high = 0;
    for (Term term : pieces) {
      low = Math.min(low, term.from);
      high =
          Math.max(
              high,
              Double.isFinite(term.to)
                  ? term.to
                  : term.rate > 0 ? term.from + (term.n + 1) / term.rate : 2 * term.from);
    }
    while (continuousMassUpTo(high) < mass && high < UNBOUNDED) {
      low = high;
      high *= 2;
    }
    return high >= UNBOUNDED
        ? high
        : solver.solve(10_000, x -> continuousMassUpTo(x) - mass, low, high);
  }

  @Override
  public boolean isContinuous() {
    return atoms.isEmpty();
  }

  @Override
  public Optional<DoubleUnaryOperator> cdf() {
    double total = massUpTo(Double.POSITIVE_INFINITY);
    return Optional.of(time -> Math.max(0, Math.min(1, massUpTo(time) / total)));
  }

  @Override
  public Optional<DoubleUnaryOperator> survival() {
    double total = massUpTo(Double.POSITIVE_INFINITY);
    return Optional.of(time -> Math.max(0, Math.min(1, massAfter(time) / total)));
  }

  private double massAfter(double time) {
    double mass = 0;
    for (Term term : pieces) {
      mass += term.massAfter(time);
    }
    for (Term atom : atoms) {
      mass += atom.from > time ? atom.at(atom.from) : 0;
    }
    return mass;
  }
}
