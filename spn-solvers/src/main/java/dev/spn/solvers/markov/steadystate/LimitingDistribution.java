package dev.spn.solvers.markov.steadystate;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.markov.gth.GthElimination;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The limiting distribution of any chain: the stationary vector of each closed class, times the
 * chance of ending in that class.
 */
public final class LimitingDistribution implements StationaryVector {
  final ClassDecomposition parts;
  final List<@Nullable StationaryVector> classes = new ArrayList<>();
  final @Nullable StationaryVector absorption;

  private final double[] chances;
  private final double[] chanceErrors;

  /** Solves each irreducible part by this method. Call {@link #refine} before reading it. */
  public LimitingDistribution(
      ClassDecomposition parts, Function<Generator, StationaryVector> method) {
    this.parts = parts;
    for (Generator chain : parts.classes) {
      classes.add(chain == null ? null : method.apply(chain));
    }
    absorption = parts.absorption == null ? null : method.apply(parts.absorption);
    chances = new double[classes.size()];
    chanceErrors = new double[classes.size()];
  }

  @Override
  public boolean refine(double @Nullable [] importance, double target) {
    boolean changed = false;
    double share = absorption == null ? target : target / 3;
    double[][] weights = importance == null ? null : parts.byClass(importance);
    for (int i = 0; i < classes.size(); i++) {
      StationaryVector part = classes.get(i);
      changed |= part != null && part.refine(weights == null ? null : weights[i], share);
    }
    if (absorption != null) {
      changed |= absorption.refine(weights == null ? null : absorptionImportance(weights), share);
    }
    weighClasses();
    return changed;
  }

  @Override
  public boolean isExact() {
    return classes.stream().allMatch(part -> part == null || part.isExact())
        && (absorption == null || absorption.isExact());
  }

  /** What the errors claim. */
  public Accuracy accuracy() {
    return isExact() ? Accuracy.BOUNDED : Accuracy.ESTIMATED;
  }

  /** The classes that it is put together from. */
  public ClassDecomposition classes() {
    return parts;
  }

  /**
   * The importance of each state of the absorption chain. The chance of a class is the flow into it
   * over the flow into all classes, so both flows count.
   */
  private double[] absorptionImportance(double[][] weights) {
    double[] ofClass = new double[weights.length];
    double mean = 0;
    for (int i = 0; i < weights.length; i++) {
      StationaryVector part = classes.get(i);
      for (int number = 0; number < weights[i].length; number++) {
        ofClass[i] += weights[i][number] * (part == null ? 1 : part.probability(number));
      }
      mean += chances[i] * ofClass[i];
    }
    double ofAny = mean;
    return parts.absorbingRates(i -> ofClass[i] + ofAny);
  }

  private void weighClasses() {
    if (chances.length == 1) {
      chances[0] = 1;
      return;
    }
    Arrays.fill(chances, 0);
    Arrays.fill(chanceErrors, 0);

    if (absorption != null) {
      addAbsorptionChances(absorption, parts.startsTransient());
    }
    for (int state = 0; state < parts.size(); state++) {
      if (parts.classOf(state) != ClassDecomposition.TRANSIENT) {
        chances[parts.classOf(state)] += parts.initialProbability(state);
      }
    }
  }

  private void addAbsorptionChances(StationaryVector transients, double probability) {
    parts.forEachAbsorbingRate(
        (from, to, rate) -> {
          chances[parts.classOf(to)] += rate * transients.probability(parts.numberOf(from));
          chanceErrors[parts.classOf(to)] += rate * transients.error(parts.numberOf(from));
        });
    double flow = Arrays.stream(chances).sum();
    double flowError = Arrays.stream(chanceErrors).sum();
    if (!(flow > 1e-250)) {
      throw GthElimination.outOfRange();
    }
    for (int i = 0; i < chances.length; i++) {
      chances[i] /= flow;
      chanceErrors[i] = probability * (chanceErrors[i] + chances[i] * flowError) / flow;
      chances[i] *= probability;
    }
  }

  /** Whether a state is in a closed class. The others have the probability 0. */
  public boolean isRecurrent(int state) {
    return parts.classOf(state) != ClassDecomposition.TRANSIENT;
  }

  @Override
  public int size() {
    return parts.size();
  }

  @Override
  public double probability(int state) {
    if (!isRecurrent(state)) {
      return 0;
    }
    StationaryVector part = classes.get(parts.classOf(state));
    return chances[parts.classOf(state)]
        * (part == null ? 1 : part.probability(parts.numberOf(state)));
  }

  @Override
  public double error(int state) {
    if (!isRecurrent(state)) {
      return 0;
    }
    int index = parts.classOf(state);
    StationaryVector part = classes.get(index);
    int number = parts.numberOf(state);
    return part == null
        ? chanceErrors[index]
        : chances[index] * part.error(number) + chanceErrors[index] * part.probability(number);
  }
}
