package dev.spn.sim.replication;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.statespace.StateProbabilities;
import dev.spn.sim.estimator.Estimator;
import dev.spn.sim.estimator.FiringCounts;
import dev.spn.sim.estimator.RemoteJobFactory;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.estimator.StateOccupancy;
import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.path.SamplePathFactory;
import dev.spn.sim.statistics.ConfidenceIntervals;
import dev.spn.sim.statistics.SampleMoments;
import dev.spn.sim.statistics.ValueRange;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A campaign in which each replication gives one value for each of some cells. */
abstract class IndependentReplications implements Estimator {
  private static final int FIRST_ROUND = 32;

  /** A rare branch can hide from a small sample, so even a precise one goes on to these sizes. */
  private static final int FEWEST = 2000;

  private static final int FEWEST_FIRINGS_OF_EACH = 10;

  private static final List<Double> FINER_TOLERANCES = List.of(1e-11, 1e-13);

  final SimulationContext lab;
  final SamplePathFactory engine;
  final Sample sample;
  final List<? extends EstimationProblem> problems;

  /** One replication at each of the finer tolerances, if some cell is left to integration alone. */
  private final List<Sample> refined = new ArrayList<>();

  /** What a finer integration moved each cell's mean by. More replications do not narrow that. */
  private final double[] shifts;

  private boolean isConcluded;

  /** What some replications showed. */
  static final class Sample implements Serializable {
    final SampleMoments[] cells;

    /** Whether chance has had a say in each cell. */
    final boolean[] random;

    final FiringCounts activity;
    final @Nullable StateOccupancy census;
    long count;
    long events;
    long longest;

    Sample(SimulationContext lab, int size, boolean withCensus) {
      cells = new SampleMoments[size];
      Arrays.setAll(cells, cell -> new SampleMoments(lab.noise));
      random = new boolean[size];
      activity = new FiringCounts(lab.net);
      census = withCensus ? new StateOccupancy(lab) : null;
    }

    void record(int cell, double value, boolean certain) {
      cells[cell].add(value);
      random[cell] |= !certain;
    }

    void merge(Sample other) {
      for (int cell = 0; cell < cells.length; cell++) {
        cells[cell].merge(other.cells[cell]);
        random[cell] |= other.random[cell];
      }
      activity.merge(other.activity);
      if (census != null && other.census != null) {
        census.merge(other.census);
      }
      count += other.count;
      events += other.events;
      longest = Math.max(longest, other.longest);
    }
  }

  IndependentReplications(
      SimulationContext lab,
      List<? extends EstimationProblem> problems,
      int cells,
      boolean withCensus) {
    this.lab = lab;
    this.problems = problems;
    engine = lab.engine(problems);
    sample = new Sample(lab, cells, withCensus);
    shifts = new double[cells];
  }

  /** Plays a path that has just been restarted, and records each cell. */
  abstract void replicate(SamplePath path, Sample into);

  /** Makes a campaign like this one on another machine. */
  abstract RemoteJobFactory<Sample> recipe();

  /** Whether a replication may be long enough for a transition to fire in. */
  boolean hasTimeFor(Transition transition) {
    return true;
  }

  /** What is being estimated, for messages. */
  abstract String subject();

  @Override
  public void extend(double factor) {
    long done = sample.count;
    double growth = factor > 1 ? Math.min(8, 1.02 * factor + 0.05) : 4;
    long more =
        lab.options
            .replications()
            .orElse(done == 0 ? FIRST_ROUND : (long) Math.ceil((double) done * (growth - 1)));
    if (done == 0 && lab.noise > 0) {
      play(1);
      refine();
      more = isRandom() || isSetByHand() ? more - 1 : 0;
    }
    if (done == 0) {
      long first = Math.min(more, FIRST_ROUND);
      play(first);
      more -= first;
      replay();
    }
    play(more);
  }

  /** Plays the first replications again at a finer tolerance, with the same random numbers. */
  private void replay() {
    if (lab.noise == 0 || !isRandom()) {
      return;
    }
    Sample again = new Sample(lab, sample.cells.length, false);
    SamplePathFactory finer =
        new SamplePathFactory(engine.tables(), lab.algorithm, FINER_TOLERANCES.get(0));
    lab.play(finer, 0, sample.count, Double.POSITIVE_INFINITY, this::playBlock, again::merge);
    if (again.count == sample.count) {
      Arrays.setAll(shifts, cell -> Math.abs(again.cells[cell].mean() - sample.cells[cell].mean()));
    }
  }

  private void refine() {
    if (IntStream.range(0, sample.random.length).anyMatch(cell -> !sample.random[cell])) {
      for (double tolerance : FINER_TOLERANCES) {
        lab.play(
            new SamplePathFactory(engine.tables(), lab.algorithm, tolerance),
            0,
            1,
            Double.POSITIVE_INFINITY,
            this::playBlock,
            refined::add);
      }
    }
  }

  private void play(long count) {
    double each =
        sample.count == 0
            ? Double.POSITIVE_INFINITY
            : (double) sample.events / (double) sample.count;
    lab.play(stage(), sample.count, count, each, sample::merge);
  }

  final SimulationContext.Stage<Sample> stage() {
    // The first few are cheap or never end, and either is best found out here.
    boolean travels = sample.census == null && sample.count > 0;
    return new SimulationContext.Stage<>(
        problems, engine, this::playBlock, travels ? recipe() : null);
  }

  private Sample playBlock(SamplePath path, long from, long to) {
    Sample block = new Sample(lab, sample.cells.length, sample.census != null);
    for (long replication = from; replication < to; replication++) {
      long before = path.events();
      path.restart(lab.options.seed(), replication);
      replicate(path, block);
      block.longest = Math.max(block.longest, path.events() - before);
    }
    block.activity.add(path);
    block.count = to - from;
    block.events = path.events();
    return block;
  }

  @Override
  public boolean wantsMore() {
    return canExtend()
        && !isWeary()
        && (sample.count < FEWEST
            || isSkewed()
            || !rarerThan(FEWEST_FIRINGS_OF_EACH).isEmpty()
            || (sample.census != null && !sample.census.isPrecise()));
  }

  @Override
  public boolean canExtend() {
    return !isSetByHand() && isRandom();
  }

  @Override
  public boolean isSetByHand() {
    return lab.options.replications().isPresent();
  }

  @Override
  public long events() {
    return sample.events;
  }

  @Override
  public void conclude() {
    if (sample.count == 0
        || (lab.isOutOfTime()
            && sample.count
                < Math.min(
                    ConfidenceIntervals.FEW_RUNS, lab.options.replications().orElse(Long.MAX_VALUE))
            && isRandom())) {
      throw tooFew();
    }
    if (sample.count < lab.options.replications().orElse(0)) {
      lab.warn(
          String.format(
              Locale.ROOT,
              "only %,d replications of %s were done within %s",
              sample.count,
              subject(),
              lab.limit()));
    }
    if (sample.count == 1 && isRandom()) {
      lab.warn("one replication gives no interval for " + subject());
    } else if (isSkewed()) {
      lab.warn(
          "the estimate of "
              + subject()
              + " rests on a few rare replications, so its interval is rough"
              + lab.adviceOnRarity());
    }
    if (isRandom()) {
      FiringCounts.warnOfUnfired(rarerThan(1), lab);
    }
    isConcluded = true;
    if (IntStream.range(0, shifts.length)
        .anyMatch(
            cell ->
                sample.random[cell]
                    && shifts[cell]
                        > lab.options.precision() / 10 * Math.abs(sample.cells[cell].mean())
                            + lab.noise * 1e-9)) {
      lab.warn(
          "a finer integration changes "
              + subject()
              + ", so the interval is widened, and is rough; look for a variable that decays to"
              + " almost nothing, or that magnifies small errors");
    }
  }

  AnalysisException tooFew() {
    return new AnalysisException(
        AnalysisException.Reason.OUT_OF_TIME,
        "too few replications of " + subject() + " ended within " + lab.limit(),
        "raise --max-time, or ask for an earlier time");
  }

  @Override
  public Optional<StateProbabilities> probabilities() {
    return Optional.ofNullable(sample.census).map(StateOccupancy::probabilities);
  }

  final Estimate estimate(int cell, ValueRange range) {
    if (sample.random[cell]) {
      Estimate mean = lab.confidence.of(sample.cells[cell], range);
      double shift = isConcluded ? 2 * shifts[cell] : 0;
      return shift == 0
          ? mean
          : range.interval(
              mean.value(),
              mean.value() - mean.lower() + shift,
              mean.upper() - mean.value() + shift);
    }
    if (lab.noise == 0) {
      return Estimate.exact(sample.cells[cell].mean());
    }
    if (refined.size() < FINER_TOLERANCES.size()) {
      throw tooFew();
    }
    // The finest run is taken to be no farther from the truth than from the one before it.
    double value = refined.get(1).cells[cell].mean();
    double gap = Math.abs(value - refined.get(0).cells[cell].mean());
    return Estimate.within(value, 2 * gap + 1e-11 * Math.abs(value), Accuracy.ESTIMATED);
  }

  private List<Transition> rarerThan(long firings) {
    return sample.activity.rarerThan(firings).stream().filter(this::hasTimeFor).toList();
  }

  private boolean isRandom() {
    return IntStream.range(0, sample.random.length).anyMatch(cell -> sample.random[cell]);
  }

  private boolean isSkewed() {
    return Stream.of(sample.cells).anyMatch(SampleMoments::isSkewed);
  }
}
