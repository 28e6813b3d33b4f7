package dev.spn.solvers.markov.distribution;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.service.Cancellation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds quantiles from a distribution function that is continuous and rising between its atoms.
 * Each round evaluates it once, at a cluster of levels around the secant estimate of every
 * quantile, so that a list of them costs as much as one. The bounds of a quantile are levels at
 * which the bounds of the probability lie wholly on one side.
 */
public final class QuantileSearch {
  private static final int MAX_ROUNDS = 60;

  /** A level is tried at these distances from an estimate, as shares of the bracket. */
  private static final double[] OFFSETS = {0.2, 0.03, 3e-3, 3e-4, 1e-5, 3e-7, 1e-8};

  private final RandomVariable variable;
  private final double[] atoms;
  private final double scale;
  private final ChainMethods methods;

  /**
   * The search for the level at which P(X ≤ x) reaches {@code below}, and P(X &gt; x) {@code
   * above}.
   */
  private final class Bracket {
    final double below;
    final double above;
    double low;
    double high;

    /** The {@link #excess} at the ends, as far as it is known. */
    double atLow = Double.NaN;

    double atHigh = Double.NaN;
    Accuracy accuracy = Accuracy.BOUNDED;
    int idleRounds;

    Bracket(double below, double above) {
      this.below = below;
      this.above = above;
      low = atoms[0];
      high = atoms[atoms.length - 1];
    }

    /** The smaller of the two probabilities is the one that keeps its digits. */
    boolean usesTail() {
      return above < below;
    }

    /** The logarithm of how far the level is past the quantile; it is nearly linear in a tail. */
    double excess(double probability) {
      return usesTail() ? Math.log(above / probability) : Math.log(probability / below);
    }

    /** Takes in P(X ≤ level), or P(X &lt; level) unless {@code inclusive}, or its complement. */
    void observe(double level, Estimate probability, boolean inclusive) {
      boolean isShort = usesTail() ? probability.lower() > above : probability.upper() < below;
      boolean isPast = usesTail() ? probability.upper() <= above : probability.lower() >= below;
      if (isShort && level >= low && level <= high) {
        atLow = inclusive ? excess(probability.value()) : atLow;
        low = level;
      } else if (isPast && level >= low && level <= high) {
        atHigh = excess(probability.value());
        high = level;
      }
      accuracy = accuracy.weaker(probability.accuracy());
    }

    boolean isDone() {
      return low == high
          || idleRounds == 2
          || (Double.isFinite(high)
              && high - low <= 20 * methods.aim() * Math.max(Math.abs(low), Math.abs(high)));
    }

    DoubleStream levels() {
      if (Double.isInfinite(high)) {
        double reach =
            low > 0
                ? 4 * low
                : scale * Math.min(2 * below + 1, -1.5 * Math.log1p(-Math.min(below, 1 - 1e-16)));
        return IntStream.range(0, 12).mapToDouble(i -> reach * Math.pow(2, -i / 2.0));
      }
      double width = high - low;
      if (!Double.isFinite(atLow + atHigh) || idleRounds > 0) {
        // The quantile may be very near either end, where the probability falls to 0.
        return IntStream.of(1, 2, 3, 4, 6, 9, 14, 22)
            .mapToDouble(i -> Math.scalb(width, -i))
            .flatMap(step -> DoubleStream.of(low + step, high - step));
      }
      double estimate = low + width * atLow / (atLow - atHigh);
      double least = 4 * methods.aim() * Math.abs(estimate);
      return Arrays.stream(OFFSETS)
          .map(share -> Math.max(least, share * width))
          .flatMap(step -> DoubleStream.of(estimate - step, estimate + step));
    }

    Estimate result() {
      double share = atLow / (atLow - atHigh);
      double value =
          low == high || Double.isInfinite(high)
              ? low
              : low + (high - low) * (Double.isFinite(share) ? share : 0.5);
      return new Estimate(Math.max(low, Math.min(high, value)), low, high, accuracy);
    }
  }

  /**
   * For a variable with these possible atoms, in rising order. The first and the last bound it.
   *
   * @param scale a typical size, if the last atom is infinite
   */
  public QuantileSearch(
      RandomVariable variable, double[] atoms, double scale, ChainMethods methods) {
    this.variable = variable;
    this.atoms = atoms;
    this.scale = scale;
    this.methods = methods;
  }

  /** As {@link RandomVariable#quantiles}. */
  public List<Estimate> find(double[] probabilities, boolean fromAbove) {
    List<Bracket> all =
        Arrays.stream(probabilities)
            .mapToObj(p -> fromAbove ? new Bracket(1 - p, p) : new Bracket(p, 1 - p))
            .toList();
    for (boolean usesTail : new boolean[] {false, true}) {
      List<Bracket> open =
          new ArrayList<>(all.stream().filter(each -> each.usesTail() == usesTail).toList());
      if (!open.isEmpty()) {
        bracketByAtoms(open, usesTail);
        open.removeIf(Bracket::isDone);
      }
      for (int round = 0; round < MAX_ROUNDS && !open.isEmpty(); round++) {
        methods.context().service(Cancellation.class).check();
        narrow(open, usesTail);
        open.removeIf(Bracket::isDone);
      }
    }
    return all.stream().map(Bracket::result).toList();
  }

  private void bracketByAtoms(List<Bracket> open, boolean usesTail) {
    double[] finite = Arrays.stream(atoms).filter(Double::isFinite).toArray();
    observe(open, finite, true, evaluate(finite, usesTail, true));
    observe(open, finite, false, evaluate(finite, usesTail, false));
    if (finite.length < atoms.length) {
      // At an infinite level, the variable gives the probability of a finite value.
      double[] infinity = {Double.POSITIVE_INFINITY};
      observe(open, infinity, false, evaluate(infinity, usesTail, true));
    }
  }

  private void narrow(List<Bracket> open, boolean usesTail) {
    double[] widths = open.stream().mapToDouble(each -> each.high - each.low).toArray();
    double[] levels =
        open.stream()
            .flatMapToDouble(
                each -> each.levels().filter(level -> level > each.low && level < each.high))
            .sorted()
            .distinct()
            .toArray();
    double[] lows = open.stream().mapToDouble(each -> each.low).toArray();
    observe(open, levels, true, evaluate(levels, usesTail, true));
    for (int i = 0; i < widths.length; i++) {
      Bracket each = open.get(i);
      boolean gained =
          Double.isInfinite(each.high)
              ? each.low > lows[i]
              : each.high - each.low < 0.7 * widths[i];
      each.idleRounds = gained ? 0 : each.idleRounds + 1;
    }
  }

  private List<Estimate> evaluate(double[] levels, boolean usesTail, boolean inclusive) {
    return usesTail ? variable.above(levels, !inclusive) : variable.below(levels, inclusive);
  }

  private static void observe(
      List<Bracket> open, double[] levels, boolean inclusive, List<Estimate> probabilities) {
    for (Bracket bracket : open) {
      for (int i = 0; i < levels.length; i++) {
        bracket.observe(levels[i], probabilities.get(i), inclusive);
      }
    }
  }
}
