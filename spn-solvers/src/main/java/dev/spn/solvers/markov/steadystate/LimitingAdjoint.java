package dev.spn.solvers.markov.steadystate;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.interval.Intervals;
import dev.spn.solvers.markov.adjoint.Gradient;
import dev.spn.solvers.markov.adjoint.PoissonEquation;
import dev.spn.solvers.markov.matrix.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Proved bounds on steady-state mean rewards, and their gradients, in any chain. Both come from
 * Poisson's equation, the adjoint of the balance equations, in each irreducible part. The mean
 * reward of a closed class is called its gain.
 */
public final class LimitingAdjoint {
  private final ClassDecomposition parts;
  private final LimitingDistribution distribution;
  private final List<@Nullable PoissonEquation> classes = new ArrayList<>();
  private final @Nullable PoissonEquation absorption;
  private final Gradient.Weights probabilities;

  /** For a distribution that has been refined. */
  public LimitingAdjoint(LimitingDistribution distribution, Context context) {
    this.distribution = distribution;
    parts = distribution.parts;
    for (int i = 0; i < parts.classes.size(); i++) {
      classes.add(poisson(parts.classes.get(i), distribution.classes.get(i), context));
    }
    absorption = poisson(parts.absorption, distribution.absorption, context);
    probabilities =
        new Gradient.Weights(distribution.size(), distribution::probability, distribution::error);
  }

  private static @Nullable PoissonEquation poisson(
      @Nullable Generator chain, @Nullable StationaryVector solution, Context context) {
    return chain == null || solution == null ? null : new PoissonEquation(chain, solution, context);
  }

  /** The long-run distribution. */
  public Gradient.Weights probabilities() {
    return probabilities;
  }

  /** Proved bounds on a reward's mean. Threads may call it at the same time. */
  public Estimate prove(double[] reward, double aim) {
    double[][] rewards = parts.byClass(reward);
    Estimate[] gains = new Estimate[rewards.length];
    for (int i = 0; i < gains.length; i++) {
      PoissonEquation part = classes.get(i);
      gains[i] =
          part == null
              ? Estimate.exact(rewards[i][0])
              : part.prove(rewards[i], absorption == null ? aim : aim / 3);
    }
    if (gains.length == 1) {
      return gains[0];
    }
    Estimate mean =
        absorption == null
            ? Estimate.exact(0)
            : weighted(
                parts.startsTransient(), proveGainAfterAbsorption(absorption, gains, aim / 3));

    for (int state = 0; state < parts.size(); state++) {
      if (parts.initialProbability(state) > 0 && distribution.isRecurrent(state)) {
        mean =
            Intervals.sum(
                mean, weighted(parts.initialProbability(state), gains[parts.classOf(state)]));
      }
    }
    return mean;
  }

  private static Estimate weighted(double chance, Estimate gain) {
    return Intervals.product(Estimate.within(chance, 8 * Math.ulp(chance), Accuracy.BOUNDED), gain);
  }

  private Estimate proveGainAfterAbsorption(
      PoissonEquation transients, Estimate[] gains, double aim) {
    double lower = transients.prove(parts.absorbingRates(i -> gains[i].lower()), aim).lower();
    Estimate upper = transients.prove(parts.absorbingRates(i -> gains[i].upper()), aim);
    return Intervals.ratio(
        new Estimate(
            Math.max(lower, upper.value()),
            lower,
            Math.max(lower, upper.upper()),
            Accuracy.BOUNDED),
        transients.prove(parts.absorbingRates(i -> 1), aim));
  }

  /** How a reward's mean follows the rates, while the reward stays as it is. */
  public Gradient gradient(double[] reward, double aim) {
    double[][] rewards = parts.byClass(reward);
    List<List<double[]>> biases = new ArrayList<>();
    for (int i = 0; i < rewards.length; i++) {
      PoissonEquation part = classes.get(i);
      biases.add(part == null ? List.of(new double[1]) : part.solve(rewards[i], aim));
    }
    Gradient gradient = new Gradient().add(probabilities, joined(biases), false, 1, 0);
    return rewards.length == 1 ? gradient : addChoiceOfClass(gradient, rewards, aim);
  }

  /**
   * Joins the classes' solutions of Poisson's equation into vectors over all states. Each is a sum
   * of stages, and the last stage estimates the error, so the last stages are aligned.
   */
  private List<double[]> joined(List<List<double[]>> biases) {
    if (parts.isIrreducible()) {
      return biases.get(0);
    }
    double[][] stages =
        new double[biases.stream().mapToInt(List::size).max().orElseThrow()][distribution.size()];
    for (int state = 0; state < distribution.size(); state++) {
      List<double[]> own =
          distribution.isRecurrent(state) ? biases.get(parts.classOf(state)) : List.of();
      for (int stage = 0; stage < own.size(); stage++) {
        stages[stages.length - own.size() + stage][state] = own.get(stage)[parts.numberOf(state)];
      }
    }
    return List.of(stages);
  }

  /**
   * Adds how the rates move the chances of the classes. A jump counts by what it changes in the
   * expected gain of the class that the chain ends in.
   */
  private Gradient addChoiceOfClass(Gradient gradient, double[][] rewards, double aim) {
    double[] gains = new double[rewards.length];
    double error = 0;
    for (int i = 0; i < gains.length; i++) {
      StationaryVector part = distribution.classes.get(i);
      Estimate gain =
          part == null
              ? Estimate.exact(rewards[i][0])
              : new Gradient.Weights(part.size(), part::probability, part::error).sum(rewards[i]);
      gains[i] = gain.value();
      error = Math.max(error, gain.error());
    }
    double spread = Vectors.most(gains) - Vectors.least(gains);
    StationaryVector transients = distribution.absorption;
    List<double[]> stages = new ArrayList<>();
    double[] weights = new double[distribution.size()];
    double relative = spread == 0 ? 0 : 2 * error / spread;
    if (absorption == null || transients == null) {
      stages.add(byState(i -> gains[i], number -> 0));
      stages.add(new double[weights.length]);
    } else {
      double[] flows =
          IntStream.range(0, transients.size()).mapToDouble(transients::probability).toArray();
      double total = Vectors.dot(flows, parts.absorbingRates(i -> 1));
      // The second round centres what the first rounds off, such as the 1e-20 of 1 - 1e-20.
      for (int round = 0; round < 2; round++) {
        double mean = Vectors.dot(flows, parts.absorbingRates(i -> gains[i])) / total;
        Arrays.setAll(gains, i -> gains[i] - mean);
      }
      stages.add(byState(i -> gains[i], number -> 0));
      for (double[] h : absorption.solve(parts.absorbingRates(i -> gains[i]), aim)) {
        stages.add(byState(i -> h[0], number -> h[number]));
      }
      weights = byState(i -> 0, number -> flows[number] * parts.startsTransient() / total);
      relative += 4 * aim;
    }
    double[] sojourns = weights;
    return gradient.add(
        new Gradient.Weights(weights.length, state -> sojourns[state], state -> 0),
        stages,
        true,
        1,
        relative);
  }

  private double[] byState(IntToDoubleFunction ofClass, IntToDoubleFunction ofTransient) {
    double[] values = new double[distribution.size()];
    Arrays.setAll(
        values,
        state ->
            distribution.isRecurrent(state)
                ? ofClass.applyAsDouble(parts.classOf(state))
                : ofTransient.applyAsDouble(parts.numberOf(state)));
    return values;
  }
}
