package dev.spn.solvers.markov.laplace;

import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.api.service.Workers;
import dev.spn.solvers.markov.lu.IterativeRefinement;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientReward;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * The Euler algorithm for inverting a Laplace transform (Abate and Whitt, ORSA J. Computing 7,
 * 1995). The trapezoidal rule on the Bromwich line Re s = A/2T gives a Fourier series, and Euler
 * summation speeds that up. One line serves all times t from T/2 up to T, with a discretization
 * error of about e^-A f(t + 2T).
 */
final class EulerInversion {
  /** The averagings of Euler summation. */
  private static final int ORDER = 16;

  private static final double MAX_ERROR = 1e-13;

  private final TransientProblem problem;
  private final double period;
  private final double real;
  private final Context context;

  /** For each point, the transform of each reward, and a bound on its error. */
  private final List<Complex[]> transforms = new ArrayList<>();

  private final List<double[]> errors = new ArrayList<>();

  /** An inverse, with the errors from cutting the series short and from rounding. */
  record Inverse(double value, double truncation, double rounding) {}

  /** For the period T and the damping A. */
  EulerInversion(TransientProblem problem, double period, double damping, Context context) {
    this.problem = problem;
    this.period = period;
    this.real = damping / (2 * period);
    this.context = context;
  }

  /** Evaluates the transforms at as many points as a series of so many terms needs. */
  void extend(int terms) {
    int known = transforms.size();
    int rewards = problem.rewards().size();
    while (transforms.size() < terms + ORDER) {
      transforms.add(new Complex[rewards]);
      errors.add(new double[rewards]);
    }
    context.service(Progress.class).report(() -> "transforms up to the time " + (float) period);
    context.service(Workers.class).run(transforms.size() - known, i -> solve(known + i));
  }

  private void solve(int point) {
    Cancellation cancellation = context.service(Cancellation.class);
    cancellation.check();
    Complex s = new Complex(real, Math.PI * point / period);
    double[] initial = problem.initial();
    double[] right = new double[2 * initial.length];
    Arrays.setAll(right, i -> i % 2 == 0 ? initial[i / 2] : 0);
    IterativeRefinement lu =
        IterativeRefinement.shifted(
            problem.chain().rates(), s.getReal(), s.getImaginary(), cancellation);
    double[] x = lu.solve(right);
    double[] ones = new double[initial.length];
    Arrays.fill(ones, 1);
    double size = absoluteMean(x, ones);
    if (!(mean(x, ones).multiply(s).subtract(1).abs() < MAX_ERROR * size * s.abs()
        && absoluteMean(lu.correction(), ones) < MAX_ERROR * size)) {
      throw IterativeRefinement.illConditioned();
    }
    for (int i = 0; i < problem.rewards().size(); i++) {
      TransientReward reward = problem.rewards().get(i);
      Complex divisor = reward.isIntegral() ? s : Complex.ONE;
      transforms.get(point)[i] = mean(x, reward.values()).divide(divisor);
      errors.get(point)[i] =
          (absoluteMean(lu.correction(), reward.values())
                  + 2 * Vectors.ROUNDING * absoluteMean(x, reward.values()))
              / divisor.abs();
    }
  }

  /**
   * The inner product of a complex vector, with the parts of each entry side by side, and a real
   * one.
   */
  private static Complex mean(double[] x, double[] values) {
    IntToDoubleFunction part =
        offset ->
            IntStream.range(0, values.length).mapToDouble(i -> x[2 * i + offset] * values[i]).sum();
    return new Complex(part.applyAsDouble(0), part.applyAsDouble(1));
  }

  private static double absoluteMean(double[] x, double[] values) {
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += (Math.abs(x[2 * i]) + Math.abs(x[2 * i + 1])) * values[i];
    }
    return sum;
  }

  /** A reward's value at a time, from all the points that are known. */
  Inverse invert(int reward, double time) {
    double angle = Math.PI * time / period;
    Complex z = new Complex(Math.cos(angle), Math.sin(angle));
    int count = transforms.size();
    Complex[] terms = new Complex[count];
    double rounding = 0;
    for (int k = 0; k < count; k++) {
      double weight = k == 0 ? 0.5 : 1;
      terms[k] = transforms.get(k)[reward].multiply(phase(k, time)).multiply(weight);
      rounding =
          Math.hypot(
              rounding, weight * errors.get(k)[reward] + 2 * Vectors.ROUNDING * terms[k].abs());
    }
    // The last few partial sums, less the part that they share, are averaged over and over.
    int first = count - ORDER - 3;
    double shared = IntStream.rangeClosed(0, first).mapToDouble(k -> terms[k].getReal()).sum();
    Complex[] sums = new Complex[ORDER + 3];
    Arrays.setAll(sums, i -> i == 0 ? Complex.ZERO : sums[i - 1].add(terms[first + i]));
    for (int round = 1; round <= ORDER; round++) {
      for (int i = 0; i < sums.length - round; i++) {
        sums[i] = sums[i + 1].subtract(z.multiply(sums[i])).divide(Complex.ONE.subtract(z));
      }
    }
    double scale = Math.exp(real * time) / period;
    double truncation = sums[2].subtract(sums[1]).abs() + sums[2].subtract(sums[0]).abs();
    double magnified = Math.pow(Math.sin(angle / 2), -ORDER);
    return new Inverse(
        scale * (shared + sums[2].getReal()), scale * truncation, 2 * scale * magnified * rounding);
  }

  /** exp(iπkt/T). It is computed from t - T, which is exact, so the angle has no rounding at T. */
  private Complex phase(int k, double time) {
    double angle = Math.PI * (k * ((time - period) / period) % 2);
    return new Complex(Math.cos(angle), Math.sin(angle)).multiply(k % 2 == 0 ? 1 : -1);
  }
}
