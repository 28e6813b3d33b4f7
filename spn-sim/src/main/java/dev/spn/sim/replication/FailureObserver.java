package dev.spn.sim.replication;

import dev.spn.api.net.Quantity;
import dev.spn.api.net.Query;
import dev.spn.api.result.AnalysisException;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.measure.MeanTimeToFailure;
import dev.spn.sim.path.PointValues;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.reachability.BoundedReachability;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** Observes a lifetime, and the totals, counts and values that end with it. */
final class FailureObserver implements PathObserver {
  private final DoubleDoubleTime never = DoubleDoubleTime.of(Double.POSITIVE_INFINITY);
  private final SimulationContext context;
  private final List<Query> queries;
  private final MeanTimeToFailure condition;
  private final List<Optional<RewardReading>> readings;
  private final EndlessPaths endless;

  FailureObserver(SimulationContext context, List<Query> queries) {
    this.context = context;
    this.queries = queries;
    condition = new MeanTimeToFailure(queries.get(0).quantity().condition().orElseThrow());
    readings =
        queries.stream()
            .map(
                query ->
                    query.quantity().reward().map(reward -> RewardReading.of(query.quantity())))
            .toList();
    endless = new EndlessPaths(context, condition.condition());
  }

  @Override
  public List<EstimationProblem> problems() {
    return Stream.<EstimationProblem>concat(
            Stream.of(condition),
            readings.stream().flatMap(Optional::stream).map(RewardReading::problem))
        .toList();
  }

  @Override
  public void observe(SamplePath path, FiringTables tables, Outcomes outcomes) {
    double[] offsets = new double[readings.size()];
    Arrays.setAll(
        offsets, query -> readings.get(query).map(reading -> reading.offset(path)).orElse(0.0));
    int up = tables.rewardIndex(condition);
    int end = runToFailure(path, up);
    path.end();
    double lifetime =
        end == SamplePath.FAILED ? path.rewards().firstFailure(up) : Double.POSITIVE_INFINITY;
    for (int query = 0; query < offsets.length; query++) {
      RewardReading reading = readings.get(query).orElse(null);
      double value =
          reading == null
              ? lifetime
              : reading.read(path, tables, path.now().value()) - offsets[query];
      if (reading != null && end != SamplePath.FAILED) {
        value += rest(queries.get(query), reading, path, end == SamplePath.DEAD);
      }
      for (int point = 0; point < queries.get(query).pointCount(); point++) {
        outcomes.accept(query, point, value);
      }
    }
  }

  /**
   * Returns {@code FAILED}, {@code DEAD}, or {@code IDLE} for a path that goes on and never fails.
   */
  private int runToFailure(SamplePath path, int up) {
    long start = path.events();
    for (long check = endless.firstCheck; !(path.examine() && path.rewards().hasFailed(up)); ) {
      if (path.events() - start >= check) {
        check *= 4;
        if (endless.isEndless(path, path.events() - start, queries.get(0))) {
          return SamplePath.IDLE;
        }
      }
      int next = path.next(never);
      if (path.rewards().hasFailed(up)) {
        break;
      } else if (next >= 0) {
        path.fire(next);
      } else if (next == SamplePath.DEAD) {
        return next;
      }
    }
    return SamplePath.FAILED;
  }

  /** What a total or a count gains in all the time that is left to a path that never fails. */
  private double rest(Query query, RewardReading reading, SamplePath path, boolean isDead) {
    if (query.quantity().kind() == Quantity.Kind.VALUE) {
      throw new AnalysisException(
          AnalysisException.Reason.UNDEFINED,
          query + " is undefined: the system may never fail",
          "ask for the chance of each way to fail, with until(up, ...)");
    }
    OptionalDouble rate =
        reading.readsTime()
            ? OptionalDouble.empty()
            : isDead
                ? OptionalDouble.of(
                    reading
                        .problem()
                        .reward()
                        .map(reward -> PointValues.of(path, reward, 0))
                        .orElse(0.0))
                : new BoundedReachability(context.compiled, path.marking())
                    .constantValue(reading.problem());
    if (rate.isEmpty()) {
      throw new AnalysisException(
          AnalysisException.Reason.UNDEFINED,
          query + " cannot be simulated: some paths never fail, and may go on adding to it",
          "ask about a fixed time");
    }
    return rate.getAsDouble() == 0 ? 0 : rate.getAsDouble() * Double.POSITIVE_INFINITY;
  }
}
