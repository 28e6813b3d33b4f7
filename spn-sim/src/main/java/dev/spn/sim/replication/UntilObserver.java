package dev.spn.sim.replication;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Query;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.measure.PathFunctional;
import dev.spn.sim.measure.TransientMean;
import dev.spn.sim.path.RewardAccumulator;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Observes whether a path satisfies {@code until}, at each of its points. */
final class UntilObserver implements PathObserver {
  private final Query query;
  private final TransientMean holding;
  private final TransientMean target;
  private final List<Double> ends;

  /** The distinct first times in rising order, and then the last of all times. */
  private final DoubleDoubleTime[] stops;

  /** For each point, the index of its first time among the stops. */
  private final int[] stopOf;

  private final @Nullable EndlessPaths endless;

  UntilObserver(SimulationContext context, Query query) {
    this.query = query;
    holding = new TransientMean(query.operands().get(0), PathFunctional.SURVIVAL_INDICATOR);
    target = new TransientMean(query.operands().get(1), PathFunctional.SURVIVAL_INDICATOR);
    List<Double> starts = query.startTimes();
    ends = query.times();
    List<Double> distinct = starts.stream().sorted().distinct().toList();
    stops =
        Stream.concat(distinct.stream(), Stream.of(Collections.max(ends)))
            .map(DoubleDoubleTime::of)
            .toArray(DoubleDoubleTime[]::new);
    stopOf = starts.stream().mapToInt(start -> Collections.binarySearch(distinct, start)).toArray();
    Expression missed = new Expression.Operation(Operator.NOT, List.of(target.query().reward()));
    endless =
        Double.isInfinite(Collections.max(ends))
            ? new EndlessPaths(
                context,
                new Expression.Operation(Operator.AND, List.of(holding.query().reward(), missed)))
            : null;
  }

  @Override
  public List<TransientMean> problems() {
    return List.of(holding, target);
  }

  @Override
  public void observe(SamplePath path, FiringTables tables, Outcomes outcomes) {
    double[] hits = hits(path, tables.rewardIndex(holding), tables.rewardIndex(target));
    path.end();
    for (int point = 0; point < stopOf.length; point++) {
      outcomes.accept(0, point, hits[stopOf[point]] <= ends.get(point) ? 1 : 0);
    }
  }

  /** For each first time, when the target is first reached from then on; NaN if it is not. */
  private double[] hits(SamplePath path, int holds, int isTarget) {
    double[] hits = new double[stops.length - 1];
    Arrays.fill(hits, Double.NaN);
    RewardAccumulator rewards = path.rewards();
    long start = path.events();
    long check = endless == null ? Long.MAX_VALUE : endless.firstCheck;
    // The first times that have come, and those of them that have their hit.
    int begun = 0;
    int decided = 0;
    for (int next = SamplePath.IDLE; decided < hits.length; ) {
      if (path.examine()) {
        while (begun < hits.length && path.now().until(stops[begun]) <= 0) {
          begun++;
        }
        for (; decided < begun && rewards.value(isTarget) == 1; decided++) {
          hits[decided] = path.now().value();
        }
        if (rewards.hasFailed(holds)
            || next == SamplePath.DEAD
            || (next == SamplePath.HORIZON && path.now().until(stops[hits.length]) <= 0)) {
          break;
        }
      }
      if (endless != null && begun == hits.length && path.events() - start >= check) {
        check = 4 * (path.events() - start);
        if (endless.isEndless(path, path.events() - start, query)) {
          break;
        }
      }
      next = decided < hits.length ? path.next(stops[begun]) : next;
      if (next >= 0) {
        path.fire(next);
      }
    }
    return hits;
  }
}
