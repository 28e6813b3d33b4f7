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
 * Checks one method's estimate against that of another, with a different bias. Both are unbiased,
 * so neither is likely to see much more of the event than there is, but one that misses a way to it
 * sees too little. So the check is one-sided: only a second estimate that sees more casts doubt.
 */
final class CrossCheck implements Estimator {
  /** The events that each method gets before they are compared. */
  private static final long TRIAL = 1_000_000;

  /** The second method goes on while its value is so far above the first one's interval. */
  private static final double CHALLENGE = 1.25;

  /** It is warned of even where its own interval is wide. */
  private static final double FAR_MORE = 2;

  private final RareEvent target;
  private RareEventEstimator first;
  private RareEventEstimator second;
  private boolean hasStarted;

  /** The size of an amount of the event, which for a reward may be negative. */
  private record Amount(double value, double least, double most) {
    static Amount of(Estimate signed) {
      double lower = Math.abs(signed.lower());
      double upper = Math.abs(signed.upper());
      boolean holdsZero = signed.lower() <= 0 && signed.upper() >= 0;
      return new Amount(
          Math.abs(signed.value()), holdsZero ? 0 : Math.min(lower, upper), Math.max(lower, upper));
    }
  }

  CrossCheck(RareEvent target, RareEventEstimator first, RareEventEstimator second) {
    this.target = target;
    this.first = first;
    this.second = second;
  }

  @Override
  public void extend(double factor) {
    if (!hasStarted) {
      hasStarted = true;
      tryOut(first);
      tryOut(second);
      if (isCheaper(second, first) && find(first, second, CrossCheck::isClearlyMore).isEmpty()) {
        swap();
      }
    } else if (isChallenged()) {
      // With a factor of 1, a campaign that has no doubt of its own would not grow.
      second.extend(2);
    } else {
      first.extend(factor);
    }
    if (find(second, first, CrossCheck::isClearlyMore).isPresent()) {
      swap();
    }
  }

  private void tryOut(RareEventEstimator campaign) {
    long most = campaign.equals(first) || campaign.method().mayTakeOver() ? TRIAL : TRIAL / 10;
    do {
      campaign.extend(1);
    } while (campaign.wantsMore() && campaign.events() < most && !target.lab.isOutOfTime());
  }

  private static boolean isCheaper(RareEventEstimator one, RareEventEstimator other) {
    return one.isBeyondDoubt() == other.isBeyondDoubt()
        ? one.cost() < other.cost()
        : one.isBeyondDoubt();
  }

  private void swap() {
    if (second.method().mayTakeOver()) {
      RareEventEstimator other = first;
      first = second;
      second = other;
    }
  }

  private boolean isChallenged() {
    return second.canExtend()
        && !second.isWeary()
        && find(second, first, CrossCheck::isClearlyMore).isEmpty()
        && find(second, first, (one, other) -> one.value > CHALLENGE * other.most).isPresent();
  }

  /** The intervals are apart at twice their widths, since they are compared again and again. */
  private static boolean isClearlyMore(Amount one, Amount other) {
    return 2 * one.least - one.value > 2 * other.most - other.value;
  }

  /** The first of the query's times at which one method's amount stands so to the other's. */
  private static OptionalInt find(
      RareEventEstimator one, RareEventEstimator other, BiPredicate<Amount, Amount> test) {
    List<Optional<Estimate>> ones = one.amounts();
    List<Optional<Estimate>> others = other.amounts();
    return IntStream.range(0, ones.size())
        .filter(i -> ones.get(i).isPresent() && others.get(i).isPresent())
        .filter(i -> test.test(Amount.of(ones.get(i).get()), Amount.of(others.get(i).get())))
        .findFirst();
  }

  @Override
  public void conclude() {
    first.conclude();
    find(
            second,
            first,
            (one, other) -> isClearlyMore(one, other) || one.value > FAR_MORE * other.most)
        .ifPresent(
            point ->
                target.lab.warn(
                    "the interval of "
                        + target.query
                        + " cannot be trusted: "
                        + describe(first, point)
                        + ", but "
                        + describe(second, point)
                        + ", so a way to the event may have been missed; use a numerical solver if"
                        + " one takes the net, or guide the paths with -O failures or -O"
                        + " importance"));
  }

  private String describe(RareEventEstimator campaign, int point) {
    return campaign.method().name()
        + " gives "
        + Names.brief(campaign.estimates(target.query).get(point).value());
  }

  @Override
  public boolean wantsMore() {
    return first.wantsMore() || isChallenged();
  }

  @Override
  public boolean canExtend() {
    return first.canExtend();
  }

  @Override
  public boolean isSetByHand() {
    return first.isSetByHand();
  }

  @Override
  public long events() {
    return first.events() + second.events();
  }

  @Override
  public List<Estimate> estimates(Query query) {
    return first.estimates(query);
  }

  @Override
  public Optional<StateProbabilities> probabilities() {
    return Optional.empty();
  }
}
