package dev.spn.solvers.markov.adjoint;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The derivative of a mean with respect to any change of a chain's rates, by the adjoint method. It
 * is a sum of parts. Each weighs the derivative of a rate by the time spent in its source, and by
 * the difference across it of a potential, the h of Poisson's equation.
 */
public final class Gradient {
  private final List<Part> parts = new ArrayList<>();

  /** The derivatives of a chain's rates and of its initial distribution by one parameter. */
  public interface Change {
    /** Visits each rate's derivative. */
    void forEachRateDerivative(Generator.RateVisitor visitor);

    /** The derivatives of the initial probabilities of the first states; the others' are 0. */
    double[] initialDerivatives();
  }

  /** The time spent in each state, as a probability or as a mean sojourn, with its error. */
  public static final class Weights {
    private final double[] values;
    private final double[] errors;

    /** For so many states. */
    public Weights(int size, IntToDoubleFunction value, IntToDoubleFunction error) {
      values = IntStream.range(0, size).mapToDouble(value).toArray();
      errors = IntStream.range(0, size).mapToDouble(error).toArray();
    }

    /** The weighted sum of values of either sign. */
    public Estimate sum(double[] terms) {
      double error = 0;
      for (int state = 0; state < terms.length; state++) {
        error += (errors[state] + 16 * Vectors.ROUNDING * values[state]) * Math.abs(terms[state]);
      }
      return Estimate.within(Vectors.dot(values, terms), error, Accuracy.ESTIMATED);
    }
  }

  private record Part(
      Weights weights, List<double[]> stages, boolean fromStart, double scale, double error) {
    double difference(int from, int to, int firstStage) {
      double difference = 0;
      for (int stage = firstStage; stage < stages.size(); stage++) {
        difference += stages.get(stage)[to] - stages.get(stage)[from];
      }
      return difference * scale;
    }

    double differenceError(int from, int to) {
      return Math.abs(difference(from, to, stages.size() - 1))
          + error * Math.abs(difference(from, to, 0));
    }
  }

  /**
   * Adds a part.
   *
   * @param stages the potential, as {@link PoissonEquation#solve} gives it
   * @param fromStart whether the potential of the initial state counts too
   * @param scale a factor of the potential, which is applied to its differences
   * @param error the relative error of that factor
   */
  public Gradient add(
      Weights weights, List<double[]> stages, boolean fromStart, double scale, double error) {
    parts.add(new Part(weights, stages, fromStart, scale, error + 64 * Vectors.ROUNDING));
    return this;
  }

  /** The derivative along a change. */
  public Estimate along(Change change) {
    double[] sums = new double[2];
    for (Part part : parts) {
      change.forEachRateDerivative(
          (from, to, slope) -> {
            double difference = slope * part.difference(from, to, 0);
            sums[0] += part.weights.values[from] * difference;
            sums[1] +=
                part.weights.errors[from] * Math.abs(difference)
                    + part.weights.values[from] * Math.abs(slope) * part.differenceError(from, to);
          });
      double[] slopes = change.initialDerivatives();
      // The slopes add up to 0, so any state can be the one that the others are compared with.
      for (int state = 1; part.fromStart && state < slopes.length; state++) {
        sums[0] += slopes[state] * part.difference(0, state, 0);
        sums[1] += Math.abs(slopes[state]) * part.differenceError(0, state);
      }
    }
    return Estimate.within(sums[0], sums[1], Accuracy.ESTIMATED);
  }
}
