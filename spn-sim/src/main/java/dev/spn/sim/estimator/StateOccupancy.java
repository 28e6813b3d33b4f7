package dev.spn.sim.estimator;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Net;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.statespace.StateProbabilities;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.reachability.MarkingKey;
import dev.spn.sim.statistics.SampleMoments;
import dev.spn.sim.statistics.ValueRange;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the probability and the mean residence time of each marking that paths visit. Each
 * replication gives one observation per marking: its share of the time, or whether the path ends
 * there.
 */
public final class StateOccupancy {
  private final SimulationContext context;
  private final long maxMarkings;
  private final Map<MarkingKey, Entry> entries = new LinkedHashMap<>();
  private final List<Entry> visitedInReplication = new ArrayList<>();
  private final DoubleDoubleTime lastChange = new DoubleDoubleTime();
  private @Nullable Entry current;
  private transient @Nullable IntConsumer otherObserver;
  private long replications;

  /** The statistics of one marking. Its shares omit the replications in which it had none. */
  private static final class Entry {
    final SampleMoments shares = new SampleMoments();
    double timeInReplication;
    double time;
    long exits;
    boolean isDead;
  }

  /** Starts with no replications. */
  public StateOccupancy(SimulationContext context) {
    this.context = context;
    long bytesEach = 400 + 8L * context.net.places().size();
    maxMarkings =
        Math.min(
            context.options.maxStates().orElse(Long.MAX_VALUE),
            Runtime.getRuntime().maxMemory() / 4 / bytesEach);
  }

  /** Starts to record the stays of a path, from its present time. */
  public void watch(SamplePath path) {
    lastChange.set(path.now());
    current = null;
    IntConsumer other = path.observe(null);
    otherObserver = other;
    path.observe(
        transition -> {
          recordStay(path);
          if (other != null) {
            other.accept(transition);
          }
        });
  }

  /** Ends a replication, observing each marking's share of a window of this length. */
  public void endWindow(SamplePath path, double length) {
    end(path);
    visitedInReplication.forEach(entry -> entry.shares.add(entry.timeInReplication / length));
    clearReplication();
  }

  /** Ends a replication, observing only the marking in which it is now. */
  public void endAtInstant(SamplePath path) {
    end(path).shares.add(1);
    clearReplication();
  }

  /** Adds other replications. */
  public void merge(StateOccupancy other) {
    replications += other.replications;
    other.entries.forEach(
        (marking, theirs) -> {
          Entry entry = entry(marking.tokens());
          entry.shares.merge(theirs.shares);
          entry.time += theirs.time;
          entry.exits += theirs.exits;
          entry.isDead |= theirs.isDead;
        });
  }

  /** Whether the probability of the most likely marking has the requested precision. */
  public boolean isPrecise() {
    return entries.values().stream()
        .max(
            Comparator.comparingDouble(
                entry -> entry.shares.mean() * (double) entry.shares.count()))
        .filter(entry -> probability(entry).relativeError() <= context.options.precision())
        .isPresent();
  }

  /** The estimates for the observed markings, in the order of their first visits. */
  public StateProbabilities probabilities() {
    List<int[]> markings = new ArrayList<>();
    List<Estimate> estimates = new ArrayList<>();
    List<Double> residenceTimes = new ArrayList<>();
    entries.forEach(
        (marking, entry) -> {
          if (entry.shares.count() > 0) {
            markings.add(marking.tokens());
            estimates.add(probability(entry));
            residenceTimes.add(
                entry.exits > 0 || entry.isDead ? entry.time / (double) entry.exits : Double.NaN);
          }
        });
    return new VisitedMarkings(context.net, markings, estimates, residenceTimes);
  }

  private record VisitedMarkings(
      @Override Net net,
      List<int[]> markings,
      List<Estimate> estimates,
      List<Double> residenceTimes)
      implements StateProbabilities {
    @Override
    public int size() {
      return markings.size();
    }

    @Override
    public int[] marking(int state) {
      return markings.get(state).clone();
    }

    @Override
    public Estimate probability(int state) {
      return estimates.get(state);
    }

    @Override
    public double meanResidenceTime(int state) {
      return residenceTimes.get(state);
    }
  }

  private Estimate probability(Entry entry) {
    return context.intervals.of(entry.shares.paddedWithZeros(replications), ValueRange.PROBABILITY);
  }

  /** Credits the present marking with the time since the last change. */
  private void recordStay(SamplePath path) {
    double time = path.now().since(lastChange);
    if (time > 0) {
      lastChange.set(path.now());
      Entry entry = entry(path.marking());
      if (current != null && !current.equals(entry)) {
        current.exits++;
      }
      current = entry;
      if (entry.timeInReplication == 0) {
        visitedInReplication.add(entry);
      }
      entry.timeInReplication += time;
      entry.time += time;
    }
  }

  private Entry end(SamplePath path) {
    recordStay(path);
    path.observe(otherObserver);
    replications++;
    Entry entry = entry(path.marking());
    entry.isDead |= path.isDead();
    return entry;
  }

  private void clearReplication() {
    visitedInReplication.forEach(entry -> entry.timeInReplication = 0);
    visitedInReplication.clear();
  }

  private Entry entry(int[] marking) {
    Entry entry = entries.get(new MarkingKey(marking));
    if (entry == null) {
      if (entries.size() >= maxMarkings) {
        throw new AnalysisException(
            AnalysisException.Reason.TOO_LARGE,
            String.format(
                Locale.ROOT,
                "the paths visit more than %,d markings, too many to keep a probability for each",
                maxMarkings),
            "ask for the events of interest as measures, or loosen --precision");
      }
      entry = new Entry();
      entries.put(new MarkingKey(marking.clone()), entry);
    }
    return entry;
  }
}
