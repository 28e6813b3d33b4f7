package dev.spn.sim.rareevent;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.api.source.Names;
import dev.spn.api.statespace.StateProbabilities;
import dev.spn.sim.estimator.Estimator;
import dev.spn.sim.rareevent.regenerative.RareEvent;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/**
 * Checks one method's estimate against that of a second method with another bias. Both are
 * unbiased, so neither is likely to overestimate much; but one that misses a way to the event
 * underestimates, with an interval that looks sound. The check is therefore one-sided: only a
 * larger second estimate casts doubt. The two change places if the second proves better.
 */
final class CrossCheck implements Estimator {
  /** The events that each method gets before they are compared. */
  private static final long TRIAL_EVENTS = 1_000_000;

  /** The second method is extended while its value exceeds the first one's bound by this factor. */
  private static final double SUSPECT_RATIO = 1.25;

  /** Beyond this factor there is a warning, even if the second interval is wide. */
  private static final double WARNING_RATIO = 2;

  private final RareEvent event;
  private RareEventEstimator primary;
  private RareEventEstimator secondary;
  private boolean hasStarted;

  /** The absolute value of an estimate, which for a reward may be negative, with its bounds. */
  private record Magnitude(double value, double lower, double upper) {
    static Magnitude of(Estimate signed) {
      double atLower = Math.abs(signed.lower());
      double atUpper = Math.abs(signed.upper());
      boolean holdsZero = signed.lower() <= 0 && signed.upper() >= 0;
      return new Magnitude(
          Math.abs(signed.value()),
          holdsZero ? 0 : Math.min(atLower, atUpper),
          Math.max(atLower, atUpper));
    }
  }

  CrossCheck(RareEvent event, RareEventEstimator primary, RareEventEstimator secondary) {
    this.event = event;
    this.primary = primary;
    this.secondary = secondary;
  }

  @Override
  public void extend(double factor) {
    if (!hasStarted) {
      hasStarted = true;
      runTrial(primary);
      runTrial(secondary);
      if (isCheaper(secondary, primary)
          && find(primary, secondary, CrossCheck::isClearlyMore).isEmpty()) {
        swap();
      }
    } else if (isSuspect()) {
      // With a factor of 1, an estimator whose own sample is sound would not grow.
      secondary.extend(2);
    } else {
      primary.extend(factor);
    }
    if (find(secondary, primary, CrossCheck::isClearlyMore).isPresent()) {
      swap();
    }
  }

  private void runTrial(RareEventEstimator estimator) {
    long budget =
        estimator.equals(primary) || estimator.method().mayTakeOver()
            ? TRIAL_EVENTS
            : TRIAL_EVENTS / 10;
    do {
      estimator.extend(1);
    } while (estimator.needsMoreData()
        && estimator.events() < budget
        && !event.context.timeLimit.check());
  }

  /** Reliable weights come first, and then the work that a given precision takes. */
  private static boolean isCheaper(RareEventEstimator one, RareEventEstimator other) {
    return one.hasReliableWeights() == other.hasReliableWeights()
        ? one.cost() < other.cost()
        : one.hasReliableWeights();
  }

  private void swap() {
    if (secondary.method().mayTakeOver()) {
      RareEventEstimator other = primary;
      primary = secondary;
      secondary = other;
    }
  }

  /** Whether the second estimate is far larger, but needs more data to tell if that is chance. */
  private boolean isSuspect() {
    return secondary.canExtend()
        && !secondary.budgetSpent()
        && find(secondary, primary, CrossCheck::isClearlyMore).isEmpty()
        && find(secondary, primary, (one, other) -> one.value > SUSPECT_RATIO * other.upper)
            .isPresent();
  }

  /**
   * Whether the intervals are disjoint at twice their widths, which allows for repeated testing.
   */
  private static boolean isClearlyMore(Magnitude one, Magnitude other) {
    return 2 * one.lower - one.value > 2 * other.upper - other.value;
  }

  /** The index of the first time at which the two methods' magnitudes pass a test. */
  private static OptionalInt find(
      RareEventEstimator one, RareEventEstimator other, BiPredicate<Magnitude, Magnitude> test) {
    List<Optional<Estimate>> ones = one.eventMagnitudes();
    List<Optional<Estimate>> others = other.eventMagnitudes();
    return IntStream.range(0, ones.size())
        .filter(i -> ones.get(i).isPresent() && others.get(i).isPresent())
        .filter(i -> test.test(Magnitude.of(ones.get(i).get()), Magnitude.of(others.get(i).get())))
        .findFirst();
  }

  @Override
  public void conclude() {
    primary.conclude();
    find(
            secondary,
            primary,
            (one, other) -> isClearlyMore(one, other) || one.value > WARNING_RATIO * other.upper)
        .ifPresent(
            point ->
                event.context.warn(
                    "the interval of "
                        + event.query
                        + " cannot be trusted: "
                        + describe(primary, point)
                        + ", but "
                        + describe(secondary, point)
                        + ", so a way to the event may have been missed; use a numerical solver if"
                        + " one takes the net, or guide the paths with -O failures or -O"
                        + " importance"));
  }

  private String describe(RareEventEstimator estimator, int point) {
    return estimator.method().name()
        + " gives "
        + Names.brief(estimator.estimates(event.query).get(point).value());
  }

  @Override
  public boolean needsMoreData() {
    return primary.needsMoreData() || isSuspect();
  }

  @Override
  public boolean canExtend() {
    return primary.canExtend();
  }

  @Override
  public boolean hasFixedSize() {
    return primary.hasFixedSize();
  }

  @Override
  public long events() {
    return primary.events() + secondary.events();
  }

  @Override
  public List<Estimate> estimates(Query query) {
    return primary.estimates(query);
  }

  @Override
  public Optional<StateProbabilities> probabilities() {
    return Optional.empty();
  }
}
