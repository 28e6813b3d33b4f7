package dev.spn.solvers.markov.stiff;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.api.service.Workers;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientReward;
import dev.spn.solvers.markov.transients.TransientSolution;
import dev.spn.solvers.markov.uniformization.UniformizedMatrix;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;
import java.util.List;

/**
 * The matrix exponential by scaling and squaring. It finds P(h) for a short step h by
 * uniformization, to full accuracy in every entry, and squares it for P(2h), P(4h) and so on. Each
 * time is reached by the steps of its binary digits. Nothing is subtracted, and each row is scaled
 * to add up to 1 after each squaring, or its rounding would double each time. O(n³ log qt) time and
 * O(n²) space.
 */
public final class ScalingAndSquaring {
  /** With at most half a jump expected in a step, the chance of more than these underflows. */
  private static final int TERMS = 150;

  /** Smaller entries become 0, since arithmetic on subnormal numbers is slow. */
  private static final double FLUSH_BELOW = 1e-295;

  private static final int ROWS_PER_TASK = 8;

  private final TransientProblem problem;
  private final Context context;
  private final Workers workers;
  private final Cancellation cancellation;
  private final int size;
  private final double rate;
  private final double[] times;

  /** For each time, the distribution after the steps taken so far, and each reward's integral. */
  private final double[][] distributions;

  private final double[][] integrals;
  private double step;
  private double[][] matrix;

  /** For each reward, its integral over one step from each state. */
  private final double[][] stepIntegrals;

  private ScalingAndSquaring(TransientProblem problem, Context context) {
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
    integrals = new double[times.length][problem.rewards().size()];
    matrix = new double[size][];
    stepIntegrals = new double[problem.rewards().size()][size];
  }

  /** Whether the dense matrices of a chain with so many states fit in half of the heap. */
  public static boolean fits(double size) {
    return 24 * size * size <= Runtime.getRuntime().maxMemory() / 2.0;
  }

  /** The expected cost for these rising, positive times. */
  public static double cost(GeneratorOperator chain, double[] times) {
    double size = chain.size();
    double horizon = times[times.length - 1];
    double rate = UniformizedMatrix.rate(chain, horizon);
    double levels = Math.max(1, Math.getExponent(rate) + Math.getExponent(horizon) + 4);
    return (size + 8) * size * levels * (size + times.length)
        + TERMS * size * UniformizedMatrix.cost(chain);
  }

  /** Solves a problem, with no error but that of rounding. */
  public static TransientSolution solve(TransientProblem problem, Context context) {
    return new ScalingAndSquaring(problem, context).solve();
  }

  private TransientSolution solve() {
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
    return solution(levels);
  }

  private void fillRow(int state) {
    double[] start = new double[size];
    start[state] = 1;
    double[] sums = new double[stepIntegrals.length];
    matrix[state] = advance(start, step, sums);
    for (int reward = 0; reward < sums.length; reward++) {
      stepIntegrals[reward][state] = sums[reward];
    }
  }

  /** The distribution a short time later. It adds each reward's integral over that time. */
  private double[] advance(double[] start, double time, double[] sums) {
    cancellation.check();
    double[] weights = new double[TERMS + 1];
    weights[0] = Math.exp(-rate * time);
    int count = 1;
    for (; count < TERMS && weights[count - 1] > FLUSH_BELOW; count++) {
      weights[count] = weights[count - 1] * rate * time / count;
    }
    double[] beyond = new double[count];
    for (int k = count - 2; k >= 0; k--) {
      beyond[k] = beyond[k + 1] + weights[k + 1];
    }
    UniformizedMatrix uniformized =
        UniformizedMatrix.forward(problem.chain(), rate, List.of(), workers);
    double[] x = start.clone();
    double[] next = new double[size];
    double[] end = new double[size];
    double[] sojourns = new double[size];
    for (int k = 0; k < count; k++) {
      Vectors.addMultiple(end, weights[k], x);
      Vectors.addMultiple(sojourns, beyond[k] / rate, x);
      uniformized.step(x, next);
      System.arraycopy(next, 0, x, 0, size);
    }
    for (int reward = 0; reward < sums.length; reward++) {
      sums[reward] += Vectors.dot(sojourns, problem.rewards().get(reward).values());
    }
    return normalized(end);
  }

  /**
   * Advances the distribution for a time by the current step, if that is one of its binary digits.
   */
  private void takeStepIfDue(int index) {
    if (times[index] % (2 * step) >= step) {
      cancellation.check();
      for (int reward = 0; reward < stepIntegrals.length; reward++) {
        integrals[index][reward] += Vectors.dot(distributions[index], stepIntegrals[reward]);
      }
      distributions[index] = multiply(distributions[index]);
    }
  }

  private void square() {
    for (double[] integral : stepIntegrals) {
      double[] first = integral.clone();
      Arrays.setAll(integral, state -> first[state] + Vectors.dot(matrix[state], first));
    }
    double[][] product = new double[size][];
    workers.run(
        (size - 1) / ROWS_PER_TASK + 1,
        task -> {
          cancellation.check();
          int first = task * ROWS_PER_TASK;
          int count = Math.min(ROWS_PER_TASK, size - first);
          System.arraycopy(
              multiply(Arrays.copyOfRange(matrix, first, first + count)), 0, product, first, count);
        });
    matrix = product;
  }

  private double[] multiply(double[] row) {
    return multiply(new double[][] {row})[0];
  }

  /** Rows times the matrix. Several at once share each of its rows while that is in the cache. */
  private double[][] multiply(double[][] rows) {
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
      row[state] = row[state] < FLUSH_BELOW ? 0 : row[state] / total;
    }
    return row;
  }

  private TransientSolution solution(int levels) {
    TransientSolution solution = new TransientSolution(problem, Accuracy.BOUNDED);
    double lost =
        Math.min(1, Math.max(TransientProblem.UNDERFLOW, Math.scalb(1e-287 * size, levels)));
    for (int i = 0; i < problem.rewards().size(); i++) {
      TransientReward reward = problem.rewards().get(i);
      for (int point = 0; point < reward.times().length; point++) {
        int index = Arrays.binarySearch(times, reward.times()[point]);
        double bound = reward.boundAt(times[index]);
        double value =
            reward.isIntegral()
                ? integrals[index][i]
                : Vectors.dot(distributions[index], reward.values());
        solution.set(i, point, value, rounding(levels, value / bound) * value + lost * bound);
      }
    }
    problem
        .distributionTime()
        .ifPresent(
            time ->
                solution.setDistribution(
                    distributions[Arrays.binarySearch(times, time)], rounding(levels, 0), lost));
    return solution;
  }

  /**
   * The relative error of a value that is this share of its bound. Each squaring acts like a few
   * roundings of the rates, and a decay to e^-x magnifies that x times.
   */
  private double rounding(int levels, double share) {
    return 4
        * Vectors.ROUNDING
        * (levels + 8)
        * (size + 8 - Math.log(Math.max(share, FLUSH_BELOW)));
  }
}
