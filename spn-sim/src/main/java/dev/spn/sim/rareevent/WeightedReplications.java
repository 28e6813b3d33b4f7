package dev.spn.sim.rareevent;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.path.SamplePathFactory;
import dev.spn.sim.rareevent.regenerative.CycleSampler;
import dev.spn.sim.statistics.ConfidenceIntervals;
import dev.spn.sim.statistics.RatioOfMeans;
import dev.spn.sim.statistics.ValueRange;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Independent replications that each add a pair to some ratio estimators. It also watches the
 * weights that they rest on, since a few large ones make the sample variance unreliable.
 */
final class WeightedReplications {
  private static final int FIRST_ROUND = 256;
  private static final int MIN_REPLICATIONS = 2000;

  /**
   * An interval is in doubt with fewer effective samples, or if one weight dominates the variance.
   */
  private static final double MIN_EFFECTIVE_SAMPLES = 100;

  private static final double MAX_SHARE_OF_VARIANCE = 0.25;

  private final Source source;
  private final Replication replicator;
  private final Sample sample;

  /** Where the paths and their samplers come from. */
  record Source(
      SimulationContext context,
      SamplePathFactory pathFactory,
      Function<SamplePath, CycleSampler> samplers) {}

  /** Simulates one replication, and adds its observations to a sample. */
  @FunctionalInterface
  interface Replication {
    void simulate(CycleSampler sampler, long replication, Sample into);
  }

  /** The statistics of some replications. */
  static final class Sample {
    final RatioOfMeans[] ratios;
    final BitSet enabled = new BitSet();
    final BitSet fired = new BitSet();
    private long count;
    private long events;
    private double weightSum;
    private double weightSquares;
    private double maxSquare;
    private double maxSojournReward;

    private Sample(int size) {
      ratios = new RatioOfMeans[size];
      Arrays.setAll(ratios, i -> new RatioOfMeans(0));
    }

    /** Records the total weight with which a replication saw the event. */
    void addWeight(double weight) {
      weightSum += Math.abs(weight);
      weightSquares += weight * weight;
      maxSquare = Math.max(maxSquare, weight * weight);
    }

    private void merge(Sample other) {
      for (int i = 0; i < ratios.length; i++) {
        ratios[i].merge(other.ratios[i]);
      }
      enabled.or(other.enabled);
      fired.or(other.fired);
      count += other.count;
      events += other.events;
      weightSum += other.weightSum;
      weightSquares += other.weightSquares;
      maxSquare = Math.max(maxSquare, other.maxSquare);
      maxSojournReward = Math.max(maxSojournReward, other.maxSojournReward);
    }
  }

  WeightedReplications(Source source, int ratios, Replication replicator) {
    this.source = source;
    this.replicator = replicator;
    sample = new Sample(ratios);
  }

  /**
   * Grows to about this multiple of its size, at most eightfold; a factor of 1 or less doubles it.
   */
  void extend(double factor) {
    SimulationContext context = source.context;
    long done = sample.count;
    double growth = factor > 1 ? Math.min(8, 1.02 * factor + 0.05) : 2;
    long more =
        context
            .options
            .replications()
            .orElse(done == 0 ? FIRST_ROUND : (long) Math.ceil((double) done * (growth - 1)));
    double eventsEach =
        done == 0
            ? (more > FIRST_ROUND ? 1000 : Double.POSITIVE_INFINITY)
            : (double) sample.events / (double) done;
    context.executor.run(
        source.pathFactory, done, more, eventsEach, this::simulateBlock, sample::merge);
  }

  private Sample simulateBlock(SamplePath path, long from, long to) {
    Sample block = new Sample(sample.ratios.length);
    CycleSampler sampler = source.samplers.apply(path);
    for (long replication = from; replication < to; replication++) {
      sampler.start(replication);
      replicator.simulate(sampler, replication, block);
    }
    sampler.report(block.enabled, block.fired);
    block.maxSojournReward = sampler.maxSojournReward();
    block.count = to - from;
    block.events = path.events();
    return block;
  }

  long count() {
    return sample.count;
  }

  long events() {
    return sample.events;
  }

  double maxSojournReward() {
    return sample.maxSojournReward;
  }

  RatioOfMeans ratio(int number) {
    return sample.ratios[number];
  }

  /** The transitions that were enabled and never fired. */
  IntStream unfired() {
    return sample.enabled.stream().filter(transition -> !sample.fired.get(transition));
  }

  boolean hasHits() {
    return sample.weightSquares > 0;
  }

  boolean needsMoreData() {
    return sample.count < MIN_REPLICATIONS || doubt().isPresent();
  }

  /** Why its intervals cannot be trusted, if there is a reason. */
  Optional<String> doubt() {
    double effective = hasHits() ? sample.weightSum * sample.weightSum / sample.weightSquares : 0;
    if (effective < MIN_EFFECTIVE_SAMPLES) {
      return Optional.of(
          String.format(Locale.ROOT, "the effective sample size is only %.0f", effective));
    }
    return sample.maxSquare > MAX_SHARE_OF_VARIANCE * sample.weightSquares
        ? Optional.of(
            String.format(
                Locale.ROOT,
                "the likelihood ratio of one replication makes %.0f%% of the variance",
                100 * sample.maxSquare / sample.weightSquares))
        : Optional.empty();
  }

  /** A ratio's interval, widened by what a few replications could add that none has shown yet. */
  Estimate estimate(int number, ValueRange range) {
    RatioOfMeans ratio = ratio(number);
    if (sample.count == 0 || ratio.denominator.mean() == 0) {
      return new Estimate(range.max(), range.min(), range.max(), Accuracy.CONFIDENCE);
    }
    ConfidenceIntervals confidence = source.context.intervals;
    Estimate seen = confidence.of(ratio, ratio, range);
    double unseen =
        Math.abs(seen.value()) * confidence.maxExpectedIfNoneSeen() / (double) sample.count;
    return range.interval(
        seen.value(), seen.value() - seen.lower() + unseen, seen.upper() - seen.value() + unseen);
  }
}
