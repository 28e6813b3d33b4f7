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
import org.jspecify.annotations.Nullable;

/** The markings that paths visit: each one's share of every replication, and how long it lasts. */
public final class StateOccupancy {
  private final SimulationContext lab;
  private final long mostMarkings;
  private final Map<MarkingKey, Entry> entries = new LinkedHashMap<>();
  private final List<Entry> touched = new ArrayList<>();
  private final DoubleDoubleTime last = new DoubleDoubleTime();
  private @Nullable Entry current;
  private long replications;

  private static final class Entry {
    final SampleMoments shares = new SampleMoments();
    double inReplication;
    double time;
    long exits;
    boolean isDead;
  }

  /** An empty one. */
  public StateOccupancy(SimulationContext lab) {
    this.lab = lab;
    long bytesEach = 400 + 8L * lab.net.places().size();
    mostMarkings =
        Math.min(
            lab.options.maxStates().orElse(Long.MAX_VALUE),
            Runtime.getRuntime().maxMemory() / 4 / bytesEach);
  }

  /** Starts to watch a path, from now. */
  public void watch(SamplePath path) {
    last.set(path.now());
    current = null;
    path.observe(() -> book(path));
  }

  /** Ends a replication, with each marking's share of a stretch of this length. */
  public void endOver(SamplePath path, double length) {
    end(path);
    touched.forEach(entry -> entry.shares.add(entry.inReplication / length));
    forget();
  }

  /** Ends a replication, in which only the last marking counts. */
  public void endAt(SamplePath path) {
    end(path).shares.add(1);
    forget();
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

  /** Whether the likeliest marking's probability meets the precision. */
  public boolean isPrecise() {
    return entries.values().stream()
        .max(
            Comparator.comparingDouble(
                entry -> entry.shares.mean() * (double) entry.shares.count()))
        .filter(entry -> probability(entry).relativeError() <= lab.options.precision())
        .isPresent();
  }

  /** The markings that had a share, in the order of their first visits. */
  public StateProbabilities probabilities() {
    List<int[]> markings = new ArrayList<>();
    List<Estimate> chances = new ArrayList<>();
    List<Double> residences = new ArrayList<>();
    entries.forEach(
        (marking, entry) -> {
          if (entry.shares.count() > 0) {
            markings.add(marking.tokens());
            chances.add(probability(entry));
            residences.add(
                entry.exits > 0 || entry.isDead ? entry.time / (double) entry.exits : Double.NaN);
          }
        });
    return new Visited(lab.net, markings, chances, residences);
  }

  private record Visited(
      @Override Net net, List<int[]> markings, List<Estimate> chances, List<Double> residences)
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
      return chances.get(state);
    }

    @Override
    public double meanResidenceTime(int state) {
      return residences.get(state);
    }
  }

  private Estimate probability(Entry entry) {
    return lab.confidence.of(entry.shares.padded(replications), ValueRange.PROBABILITY);
  }

  private void book(SamplePath path) {
    double time = path.now().since(last);
    if (time > 0) {
      last.set(path.now());
      Entry entry = entry(path.marking());
      if (current != null && !current.equals(entry)) {
        current.exits++;
      }
      current = entry;
      if (entry.inReplication == 0) {
        touched.add(entry);
      }
      entry.inReplication += time;
      entry.time += time;
    }
  }

  private Entry end(SamplePath path) {
    book(path);
    path.observe(null);
    replications++;
    Entry entry = entry(path.marking());
    entry.isDead |= path.isDead();
    return entry;
  }

  private void forget() {
    touched.forEach(entry -> entry.inReplication = 0);
    touched.clear();
  }

  private Entry entry(int[] marking) {
    Entry entry = entries.get(new MarkingKey(marking));
    if (entry == null) {
      if (entries.size() >= mostMarkings) {
        throw new AnalysisException(
            AnalysisException.Reason.TOO_LARGE,
            String.format(
                Locale.ROOT,
                "the paths visit more than %,d markings, too many to keep a probability for each",
                mostMarkings),
            "ask for the events of interest as measures, or loosen --precision");
      }
      entry = new Entry();
      entries.put(new MarkingKey(marking.clone()), entry);
    }
    return entry;
  }
}
