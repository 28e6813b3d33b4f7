package dev.spn.sim.steadystate;

import dev.spn.sim.estimator.FiringCounts;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.estimator.StateOccupancy;
import dev.spn.sim.statistics.RatioOfMeans;
import dev.spn.sim.statistics.StationarityStatistics;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the runs of one plan showed. */
final class RunStatistics implements Serializable {
  private static final int MOST_ENDS = 16;

  final Series[] series;

  /**
   * The tokens of each place, and then each variable, at a random instant of each batch, and the
   * times of those instants.
   */
  final StationarityStatistics[] places;

  final StationarityStatistics clock = new StationarityStatistics();
  final FiringCounts inWindows;
  final FiringCounts inAll;
  final @Nullable StateOccupancy census;

  /** The last markings of some runs that were still alive. */
  final List<int[]> ends = new ArrayList<>();

  /** The most tokens that each place had at those instants. */
  final int[] peaks;

  /** When the earliest window started. */
  double firstStart = Double.POSITIVE_INFINITY;

  /** The time of all the runs, with their warm-ups. */
  double elapsed;

  long runs;
  long events;
  double observed;
  long deadFromStart;
  long died;
  boolean random;

  /** The latest crossing of the time that a run left more than a window ahead; 0 if none. */
  double lateCrossing;

  /** One query's values. */
  static final class Series implements Serializable {
    final RatioOfMeans ofRuns;
    final RatioOfMeans ofBatches;
    final StationarityStatistics top = new StationarityStatistics();
    final StationarityStatistics bottom = new StationarityStatistics();

    Series(double noise) {
      ofRuns = new RatioOfMeans(noise);
      ofBatches = new RatioOfMeans(noise);
    }

    void add(double[] tops, double[] bottoms) {
      double topSum = 0;
      double bottomSum = 0;
      for (int batch = 0; batch < tops.length; batch++) {
        ofBatches.add(tops[batch], bottoms[batch]);
        topSum += tops[batch];
        bottomSum += bottoms[batch];
      }
      ofRuns.add(topSum / tops.length, bottomSum / tops.length);
      top.add(tops);
      bottom.add(bottoms);
    }

    void merge(Series other) {
      ofRuns.merge(other.ofRuns);
      ofBatches.merge(other.ofBatches);
      top.merge(other.top);
      bottom.merge(other.bottom);
    }
  }

  RunStatistics(SimulationContext lab, int queries, boolean withCensus) {
    series = new Series[queries];
    Arrays.setAll(series, query -> new Series(lab.noise));
    places = new StationarityStatistics[lab.net.places().size() + lab.net.variables().size()];
    Arrays.setAll(places, place -> new StationarityStatistics());
    peaks = new int[lab.net.places().size()];
    inWindows = new FiringCounts(lab.net);
    inAll = new FiringCounts(lab.net);
    census = withCensus ? new StateOccupancy(lab) : null;
  }

  boolean isDead() {
    return deadFromStart == runs;
  }

  double timePerEvent() {
    return elapsed / (double) events;
  }

  void addEnd(int[] marking) {
    if (ends.size() < MOST_ENDS) {
      ends.add(marking.clone());
    }
  }

  void merge(RunStatistics other) {
    for (int query = 0; query < series.length; query++) {
      series[query].merge(other.series[query]);
    }
    for (int place = 0; place < places.length; place++) {
      places[place].merge(other.places[place]);
    }
    clock.merge(other.clock);
    inWindows.merge(other.inWindows);
    inAll.merge(other.inAll);
    if (census != null && other.census != null) {
      census.merge(other.census);
    }
    other.ends.forEach(this::addEnd);
    Arrays.setAll(peaks, place -> Math.max(peaks[place], other.peaks[place]));
    firstStart = Math.min(firstStart, other.firstStart);
    elapsed += other.elapsed;
    runs += other.runs;
    events += other.events;
    observed += other.observed;
    deadFromStart += other.deadFromStart;
    died += other.died;
    random |= other.random;
    lateCrossing = Math.max(lateCrossing, other.lateCrossing);
  }
}
