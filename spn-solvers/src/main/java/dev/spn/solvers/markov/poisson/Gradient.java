package dev.spn.solvers.markov.poisson;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * How a value follows small changes of a chain. It is a sum of parts, each of which weighs the
 * change of a rate by the time spent in its source, and by what the jump gains in a potential.
 */
public final class Gradient {
  private final List<Part> parts = new ArrayList<>();

  /** The changes of a chain's rates and of its initial distribution, for a unit of a parameter. */
  public interface Change {
    /** Visits each rate's derivative. */
    void forEachSlope(Generator.RateVisitor visitor);

    /** The derivatives of the initial probabilities of the first states; the others' are 0. */
    double[] initialSlopes();
  }

  /** Times by state, as a distribution or as mean sojourns, with their errors. */
  public static final class Weights {
    final double[] values;
    final double[] errors;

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
    double gain(int from, int to, int firstStage) {
      double gain = 0;
      for (int stage = firstStage; stage < stages.size(); stage++) {
        gain += stages.get(stage)[to] - stages.get(stage)[from];
      }
      return gain * scale;
    }

    double doubt(int from, int to) {
      return Math.abs(gain(from, to, stages.size() - 1)) + error * Math.abs(gain(from, to, 0));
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
      change.forEachSlope(
          (from, to, slope) -> {
            double gain = slope * part.gain(from, to, 0);
            sums[0] += part.weights.values[from] * gain;
            sums[1] +=
                part.weights.errors[from] * Math.abs(gain)
                    + part.weights.values[from] * Math.abs(slope) * part.doubt(from, to);
          });
      double[] slopes = change.initialSlopes();
      // The slopes add up to 0, so any state can be the one that the others are compared with.
      for (int state = 1; part.fromStart && state < slopes.length; state++) {
        sums[0] += slopes[state] * part.gain(0, state, 0);
        sums[1] += Math.abs(slopes[state]) * part.doubt(0, state);
      }
    }
    return Estimate.within(sums[0], sums[1], Accuracy.ESTIMATED);
  }
}
