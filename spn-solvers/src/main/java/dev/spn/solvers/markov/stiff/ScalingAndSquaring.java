package dev.spn.solvers.markov.stiff;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.api.service.Workers;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientReward;
import dev.spn.solvers.markov.transients.TransientSolution;
import dev.spn.solvers.markov.uniformization.UniformizedMatrix;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;
import java.util.List;

/**
 * Finds P(h) for a short step h by uniformization, to full accuracy in every entry, and squares it
 * for P(2h), P(4h) and so on. Each time takes the steps of its binary digits. Nothing is
 * subtracted, and each row is scaled to add up to 1 after each squaring, or its rounding would
 * double each time. O(n³ log qt) time and O(n²) space.
 */
public final class ScalingAndSquaring {
  /** With at most half a jump expected in a step, the chance of more than these underflows. */
  public static final int TERMS = 150;

  /** Numbers on their way to underflow are slow, and are known only to be that small. */
  private static final double LEAST = 1e-295;

  private static final int ROWS_A_TASK = 8;

  private final TransientProblem problem;
  private final Context context;
  private final Workers workers;
  private final Cancellation cancellation;
  private final int size;
  private final double rate;
  private final double[] times;

  /** For each time, the distribution after the steps taken so far, and each course's integral. */
  private final double[][] distributions;

  private final double[][] integrals;
  private double step;
  private double[][] matrix;

  /** For each course that is an integral, that over one step from each state. */
  private final double[][] stepIntegrals;

  public ScalingAndSquaring(TransientProblem problem, Context context) {
    this.problem = problem;
    this.context = context;
    workers = context.service(Workers.class);
    cancellation = context.service(Cancellation.class);
    size = problem.chain().size();
    times = problem.times();
    Memory.require(
        8.0 * size * (2.0 * size + times.length),
        "squaring a matrix of " + size + " states",
        AnalysisException.Reason.METHOD_FAILED);
    rate = UniformizedMatrix.rate(problem.chain(), problem.horizon());
    step = Math.scalb(1.0, -Math.getExponent(rate) - 2);
    distributions = new double[times.length][];
    integrals = new double[times.length][problem.courses().size()];
    matrix = new double[size][];
    stepIntegrals = new double[problem.courses().size()][size];
  }

  public TransientSolution solve() {
    workers.run(size, this::fillRow);
    workers.run(
        times.length,
        i -> distributions[i] = advance(problem.initial(), times[i] % step, integrals[i]));
    int levels = 0;
    for (; step <= problem.horizon(); step *= 2, levels++) {
      workers.run(times.length, this::takeStepIfDue);
      if (2 * step <= problem.horizon()) {
        context.service(Progress.class).report(() -> "squaring: at time " + (float) step);
        square();
      }
    }
    return outcome(levels);
  }

  private void fillRow(int state) {
    double[] start = new double[size];
    start[state] = 1;
    double[] sums = new double[stepIntegrals.length];
    matrix[state] = advance(start, step, sums);
    for (int course = 0; course < sums.length; course++) {
      stepIntegrals[course][state] = sums[course];
    }
  }

  /** The distribution a short time later. It adds each course's integral over that time. */
  private double[] advance(double[] start, double time, double[] sums) {
    cancellation.check();
    double[] weights = new double[TERMS + 1];
    weights[0] = Math.exp(-rate * time);
    int count = 1;
    for (; count < TERMS && weights[count - 1] > LEAST; count++) {
      weights[count] = weights[count - 1] * rate * time / count;
    }
    double[] beyond = new double[count];
    for (int k = count - 2; k >= 0; k--) {
      beyond[k] = beyond[k + 1] + weights[k + 1];
    }
    UniformizedMatrix jumps = UniformizedMatrix.forward(problem.chain(), rate, List.of(), workers);
    double[] x = start.clone();
    double[] next = new double[size];
    double[] end = new double[size];
    double[] sojourns = new double[size];
    for (int k = 0; k < count; k++) {
      Vectors.addMultiple(end, weights[k], x);
      Vectors.addMultiple(sojourns, beyond[k] / rate, x);
      jumps.step(x, next);
      System.arraycopy(next, 0, x, 0, size);
    }
    for (int course = 0; course < sums.length; course++) {
      sums[course] += Vectors.dot(sojourns, problem.courses().get(course).reward());
    }
    return normalized(end);
  }

  private void takeStepIfDue(int index) {
    if (times[index] % (2 * step) >= step) {
      cancellation.check();
      for (int course = 0; course < stepIntegrals.length; course++) {
        integrals[index][course] += Vectors.dot(distributions[index], stepIntegrals[course]);
      }
      distributions[index] = times(distributions[index]);
    }
  }

  private void square() {
    for (double[] integral : stepIntegrals) {
      double[] first = integral.clone();
      Arrays.setAll(integral, state -> first[state] + Vectors.dot(matrix[state], first));
    }
    double[][] product = new double[size][];
    workers.run(
        (size - 1) / ROWS_A_TASK + 1,
        task -> {
          cancellation.check();
          int first = task * ROWS_A_TASK;
          int count = Math.min(ROWS_A_TASK, size - first);
          System.arraycopy(
              times(Arrays.copyOfRange(matrix, first, first + count)), 0, product, first, count);
        });
    matrix = product;
  }

  private double[] times(double[] row) {
    return times(new double[][] {row})[0];
  }

  /** Several rows at once share each row of the matrix while it is in the cache. */
  private double[][] times(double[][] rows) {
    double[][] products = new double[rows.length][size];
    for (int middle = 0; middle < size; middle++) {
      for (int i = 0; i < rows.length; i++) {
        if (rows[i][middle] != 0) {
          Vectors.addMultiple(products[i], rows[i][middle], matrix[middle]);
        }
      }
    }
    Arrays.setAll(products, i -> normalized(products[i]));
    return products;
  }

  private static double[] normalized(double[] row) {
    double total = Vectors.sum(row, 0, row.length);
    for (int state = 0; state < row.length; state++) {
      row[state] = row[state] < LEAST ? 0 : row[state] / total;
    }
    return row;
  }

  private TransientSolution outcome(int levels) {
    TransientSolution outcome = new TransientSolution(problem, Accuracy.BOUNDED);
    double lost =
        Math.min(1, Math.max(TransientProblem.UNDERFLOW, Math.scalb(1e-287 * size, levels)));
    for (int i = 0; i < problem.courses().size(); i++) {
      TransientReward course = problem.courses().get(i);
      for (int point = 0; point < course.times().length; point++) {
        int index = Arrays.binarySearch(times, course.times()[point]);
        double most = course.mostAt(times[index]);
        double value =
            course.isIntegral()
                ? integrals[index][i]
                : Vectors.dot(distributions[index], course.reward());
        outcome.set(i, point, value, rounding(levels, value / most) * value + lost * most);
      }
    }
    problem
        .distributionTime()
        .ifPresent(
            time ->
                outcome.setDistribution(
                    distributions[Arrays.binarySearch(times, time)], rounding(levels, 0), lost));
    return outcome;
  }

  /** Each level changes the rates by a few roundings. A decay to e^-x magnifies that x times. */
  private double rounding(int levels, double share) {
    return 4 * Vectors.ROUNDING * (levels + 8) * (size + 8 - Math.log(Math.max(share, LEAST)));
  }
}
