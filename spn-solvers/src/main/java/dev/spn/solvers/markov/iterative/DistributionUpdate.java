package dev.spn.solvers.markov.iterative;

import dev.spn.api.service.Workers;
import dev.spn.solvers.markov.matrix.ParallelReduction;
import dev.spn.solvers.markov.matrix.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Applies {@link AndersonAcceleration} to an iteration on probability vectors: it normalizes each
 * iterate, keeps it positive, and measures the residuals and the steps.
 *
 * <p>It can also accelerate the logarithms of the probabilities. That costs more, but every state
 * counts alike, so the unlikely states between two likely regions keep their relative accuracy.
 */
final class DistributionUpdate {
  /** The sums that make up the {@link #norm} of a change. */
  private static final int ABSOLUTE = 0;

  private static final int WEIGHTED_CHANGE = 1;
  private static final int WEIGHTED_PROBABILITY = 2;
  private static final int MEAN_RELATIVE = 3;

  private static final int BLOCKS_PER_TASK = 16;

  /** The logarithm of a smaller probability is noise, and is not accelerated. */
  private static final double MIN_ACCELERATED = 1e-280;

  private static final float MAX_LOG_CORRECTION = 2;

  /** Ten digits are plenty for residuals and corrections, whose history has only seven. */
  private static final double SERIES_BELOW = 4e-3;

  /** A correction may take away at most this share of a probability. */
  private static final double MAX_DECREASE = 0.9;

  private final ParallelReduction loop;
  private final AndersonAcceleration anderson;
  private double @Nullable [] importance;
  private boolean logarithmic;

  DistributionUpdate(int size, int mostDepth, Workers workers) {
    loop = new ParallelReduction(size, AndersonAcceleration.CALLER_SUMS, BLOCKS_PER_TASK, workers);
    anderson = new AndersonAcceleration(size, mostDepth, workers);
  }

  /** Forgets the history. The importance is scaled so that its mean under x is near 1. */
  void restart(double @Nullable [] importance, boolean logarithmic, int depth) {
    this.importance = importance;
    this.logarithmic = logarithmic;
    anderson.restart(depth, logarithmic ? null : importance);
  }

  /** Frees the memory of the history. A restart must come before the next step. */
  void release() {
    anderson.release();
  }

  /** Normalizes the image g(x), replaces x by the residual, and returns the residual's norm. */
  double observe(double[] image, double[] x) {
    double scale = 1 / total(image);
    return norm(
        anderson.observe(
            x,
            (from, to, sums) -> {
              sums[ABSOLUTE] += subtract(image, scale, x, from, to);
              addWeighted(x, image, from, to, sums);
              if (logarithmic) {
                toLogarithms(image, x, from, to);
              }
            }));
  }

  /** Writes the next iterate over both the image and the residual; returns the step's norm. */
  double extrapolate(double[] image, double[] residual) {
    return norm(
        anderson.extrapolate(
            residual,
            (correction, from, to, sums) -> {
              sums[ABSOLUTE] +=
                  logarithmic
                      ? correctLogarithms(image, residual, correction, from, to)
                      : correct(image, residual, correction, from, to);
              addWeighted(residual, image, from, to, sums);
              System.arraycopy(image, from, residual, from, to - from);
            }));
  }

  /**
   * Replaces the residual that {@link #observe} left by an estimate of each state's error, and
   * returns the norm of that. The estimate is the larger of the amplified residual and the distance
   * from a second approximation, which need not be normalized.
   */
  double estimateErrors(double[] image, double[] residual, double amplification, double[] second) {
    double scale = 1 / total(second);
    return norm(
        loop.run(
            (from, to, sums) -> {
              for (int i = from; i < to; i++) {
                double difference = logarithmic ? -image[i] * expm1(-residual[i]) : residual[i];
                double byResidual = amplification * Math.abs(difference);
                double byDistance = Math.abs(second[i] * scale - image[i]);
                residual[i] = byResidual > byDistance ? byResidual : byDistance;
              }
              sums[ABSOLUTE] += absoluteSum(residual, from, to);
              addWeighted(residual, image, from, to, sums);
            }));
  }

  private double total(double[] x) {
    return loop.run((from, to, sums) -> sums[0] += Vectors.sum(x, from, to))[0];
  }

  /**
   * The size of a change of x: the largest of its 1-norm, its sum by importance relative to that of
   * x, and, for logarithms, the mean of its relative size in each state.
   */
  private static double norm(double[] sums) {
    return Math.max(
        Math.max(sums[ABSOLUTE], sums[MEAN_RELATIVE]),
        sums[WEIGHTED_PROBABILITY] > 0 ? sums[WEIGHTED_CHANGE] / sums[WEIGHTED_PROBABILITY] : 0);
  }

  private static double absoluteSum(double[] change, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += Math.abs(change[i]);
    }
    return sum;
  }

  /** Adds to all the sums of a norm but the absolute one. */
  private void addWeighted(double[] change, double[] x, int from, int to, double[] sums) {
    double[] weights = importance;
    for (int i = from; weights != null && i < to; i++) {
      sums[WEIGHTED_CHANGE] += weights[i] * Math.abs(change[i]);
      sums[WEIGHTED_PROBABILITY] += weights[i] * x[i];
    }
    for (int i = from; logarithmic && i < to; i++) {
      sums[MEAN_RELATIVE] +=
          x[i] < UnconvergedStates.UNDERFLOWED
              ? 0
              : Math.min(1, Math.abs(change[i]) / x[i]) / x.length;
    }
  }

  /** Scales the image, replaces x by the image less x, and returns the 1-norm of that. */
  private static double subtract(double[] image, double scale, double[] x, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      double value = image[i] * scale;
      double difference = value - x[i];
      image[i] = value;
      x[i] = difference;
      sum += Math.abs(difference);
    }
    return sum;
  }

  /** Turns each residual g(x) - x into log g(x) - log x. */
  private static void toLogarithms(double[] image, double[] residual, int from, int to) {
    for (int i = from; i < to; i++) {
      double share = image[i] > MIN_ACCELERATED ? residual[i] / image[i] : 0;
      residual[i] = -log1p(-Math.min(share, 1 - 1e-15));
    }
  }

  /**
   * Adds the correction to the image, as far as that stays positive. It replaces the residual by
   * the whole step from x, and returns the 1-norm of that.
   */
  private static double correct(
      double[] image, double[] residual, float[] correction, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      double change = correction[i];
      if (!(change >= -MAX_DECREASE * image[i])) {
        change = -MAX_DECREASE * image[i];
        correction[i] = (float) change;
      }
      image[i] += change;
      residual[i] += change;
      sum += Math.abs(residual[i]);
    }
    return sum;
  }

  /** The same where the residual and the correction are logarithms. The step is not. */
  private static double correctLogarithms(
      double[] image, double[] residual, float[] correction, int from, int to) {
    for (int i = from; i < to; i++) {
      correction[i] = Math.max(-MAX_LOG_CORRECTION, Math.min(MAX_LOG_CORRECTION, correction[i]));
      double change = image[i] * expm1(correction[i]);
      residual[i] = change - image[i] * expm1(-residual[i]);
      image[i] += change;
    }
    return absoluteSum(residual, from, to);
  }

  /** Like {@link Math#log1p}, to ten digits. That is a native call, and takes most of a step. */
  static double log1p(double v) {
    return Math.abs(v) < SERIES_BELOW
        ? v * (1 - v * (1.0 / 2 - v * (1.0 / 3 - v * (1.0 / 4))))
        : Math.log(1 + v);
  }

  /** Like {@link Math#expm1}, to ten digits, for the same reason. */
  static double expm1(double v) {
    return Math.abs(v) < SERIES_BELOW
        ? v * (1 + v * (1.0 / 2 + v * (1.0 / 6 + v * (1.0 / 24))))
        : Math.exp(v) - 1;
  }
}
