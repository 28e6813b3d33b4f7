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

/** Replications that each give some ratios, and a watch on the weights that they rest on. */
final class WeightedReplications {
  private static final int FIRST_ROUND = 256;
  private static final int FEWEST = 2000;

  /** With fewer effective samples, or one that has more of the variance, the interval is rough. */
  private static final double FEWEST_EFFECTIVE = 100;

  private static final double MOST_OF_THE_VARIANCE = 0.25;

  private final Source source;
  private final Trial trial;
  private final Sample sample;

  /** What plays the paths. */
  record Source(
      SimulationContext lab,
      SamplePathFactory engine,
      Function<SamplePath, CycleSampler> samplers) {}

  /** Plays one replication. */
  @FunctionalInterface
  interface Trial {
    void play(CycleSampler sampler, long replication, Sample into);
  }

  /** What some replications showed. */
  static final class Sample {
    final RatioOfMeans[] ratios;
    final BitSet enabled = new BitSet();
    final BitSet fired = new BitSet();
    private long count;
    private long events;
    private double sum;
    private double squares;
    private double largest;
    private double mostEarned;

    private Sample(int size) {
      ratios = new RatioOfMeans[size];
      Arrays.setAll(ratios, i -> new RatioOfMeans(0));
    }

    /** Notes the weight with which a replication saw the event. */
    void weigh(double weight) {
      sum += Math.abs(weight);
      squares += weight * weight;
      largest = Math.max(largest, weight * weight);
    }

    private void merge(Sample other) {
      for (int i = 0; i < ratios.length; i++) {
        ratios[i].merge(other.ratios[i]);
      }
      enabled.or(other.enabled);
      fired.or(other.fired);
      count += other.count;
      events += other.events;
      sum += other.sum;
      squares += other.squares;
      largest = Math.max(largest, other.largest);
      mostEarned = Math.max(mostEarned, other.mostEarned);
    }
  }

  WeightedReplications(Source source, int ratios, Trial trial) {
    this.source = source;
    this.trial = trial;
    sample = new Sample(ratios);
  }

  /** Grows to about so many times its size. */
  void extend(double factor) {
    SimulationContext lab = source.lab;
    long done = sample.count;
    double growth = factor > 1 ? Math.min(8, 1.02 * factor + 0.05) : 2;
    long more =
        lab.options
            .replications()
            .orElse(done == 0 ? FIRST_ROUND : (long) Math.ceil((double) done * (growth - 1)));
    double each =
        done == 0
            ? (more > FIRST_ROUND ? 1000 : Double.POSITIVE_INFINITY)
            : (double) sample.events / (double) done;
    lab.play(source.engine, done, more, each, this::playBlock, sample::merge);
  }

  private Sample playBlock(SamplePath path, long from, long to) {
    Sample block = new Sample(sample.ratios.length);
    CycleSampler sampler = source.samplers.apply(path);
    for (long replication = from; replication < to; replication++) {
      sampler.start(replication);
      trial.play(sampler, replication, block);
    }
    sampler.report(block.enabled, block.fired);
    block.mostEarned = sampler.mostEarned();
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

  double mostEarned() {
    return sample.mostEarned;
  }

  RatioOfMeans ratio(int number) {
    return sample.ratios[number];
  }

  /** The transitions that were enabled and never fired. */
  IntStream unfired() {
    return sample.enabled.stream().filter(transition -> !sample.fired.get(transition));
  }

  boolean hasHits() {
    return sample.squares > 0;
  }

  boolean wantsMore() {
    return sample.count < FEWEST || doubt().isPresent();
  }

  /** Why its intervals cannot be trusted, if there is a reason. */
  Optional<String> doubt() {
    double effective = hasHits() ? sample.sum * sample.sum / sample.squares : 0;
    if (effective < FEWEST_EFFECTIVE) {
      return Optional.of(
          String.format(Locale.ROOT, "the effective sample size is only %.0f", effective));
    }
    return sample.largest > MOST_OF_THE_VARIANCE * sample.squares
        ? Optional.of(
            String.format(
                Locale.ROOT,
                "the likelihood ratio of one replication makes %.0f%% of the variance",
                100 * sample.largest / sample.squares))
        : Optional.empty();
  }

  /** A ratio's interval. What no replication has shown may move it as much as a few of them can. */
  Estimate estimate(int number, ValueRange range) {
    RatioOfMeans ratio = ratio(number);
    if (sample.count == 0 || ratio.bottom.mean() == 0) {
      return new Estimate(range.most(), range.least(), range.most(), Accuracy.CONFIDENCE);
    }
    ConfidenceIntervals confidence = source.lab.confidence;
    Estimate seen = confidence.of(ratio, ratio, range);
    double unseen = Math.abs(seen.value()) * confidence.mostUnseen() / (double) sample.count;
    return range.interval(
        seen.value(), seen.value() - seen.lower() + unseen, seen.upper() - seen.value() + unseen);
  }
}
