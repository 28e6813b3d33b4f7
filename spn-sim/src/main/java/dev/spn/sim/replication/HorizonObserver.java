package dev.spn.sim.replication;

import dev.spn.api.net.Query;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.measure.TransientMean;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Observes totals, counts and values at fixed times. */
final class HorizonObserver implements PathObserver {
  private final List<RewardReading> readings;
  private final List<Stop> stops = new ArrayList<>();

  private record Point(int query, int point) {}

  /** A time at which the path stops, and the points that are read there. */
  private record Stop(DoubleDoubleTime time, List<Point> points) {}

  HorizonObserver(List<Query> queries) {
    readings = queries.stream().map(query -> RewardReading.of(query.quantity())).toList();
    Map<Double, List<Point>> byTime = new TreeMap<>();
    for (int query = 0; query < queries.size(); query++) {
      List<Double> times = queries.get(query).times();
      for (int point = 0; point < times.size(); point++) {
        byTime
            .computeIfAbsent(times.get(point) + 0.0, key -> new ArrayList<>())
            .add(new Point(query, point));
      }
    }
    byTime.forEach((time, points) -> stops.add(new Stop(DoubleDoubleTime.of(time), points)));
  }

  @Override
  public List<TransientMean> problems() {
    return readings.stream().map(RewardReading::problem).toList();
  }

  @Override
  public void observe(SamplePath path, FiringTables tables, Outcomes outcomes) {
    double[] offsets = new double[readings.size()];
    Arrays.setAll(offsets, query -> readings.get(query).offset(path));
    for (Stop stop : stops) {
      path.advance(stop.time, Long.MAX_VALUE);
      for (Point each : stop.points) {
        outcomes.accept(
            each.query,
            each.point,
            readings.get(each.query).read(path, tables, stop.time.value()) - offsets[each.query]);
      }
    }
  }
}
