package dev.spn.sim.path;

import dev.spn.sim.firing.RewardVariable;
import dev.spn.sim.hybrid.GaussLobattoQuadrature;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * What a path has shown on each gauge. An integral is brought up to date only when its value
 * changes.
 */
public final class RewardAccumulator {
  final double[] values;
  final double[] areas;
  final double[] falls;

  private final PathState state;
  private final RewardVariable[] gauges;
  private final DoubleDoubleTime[] since;
  private final double[] failures;
  private final int[] flowing;
  private final double[] low;
  private final double[] high;
  private int failed;

  RewardAccumulator(PathState state) {
    this.state = state;
    gauges = state.blueprint.gauges;
    values = new double[gauges.length];
    areas = new double[gauges.length];
    falls = new double[gauges.length];
    failures = new double[gauges.length];
    since = new DoubleDoubleTime[gauges.length];
    Arrays.setAll(since, gauge -> new DoubleDoubleTime());
    flowing =
        IntStream.range(0, gauges.length)
            .filter(gauge -> gauges[gauge].flows() && !gauges[gauge].evolves())
            .toArray();
    low = new double[flowing.length == 0 ? 0 : state.values.length];
    high = new double[low.length];
  }

  /** The value in the last tangible marking. */
  public double value(int gauge) {
    return values[gauge];
  }

  /** The integral since the start, or since the meters were cleared. */
  public double area(int gauge) {
    update(gauge);
    return areas[gauge];
  }

  /** How often a condition has gone from true to false, likewise. */
  public double falls(int gauge) {
    return falls[gauge];
  }

  /** Whether a condition has ever been false. */
  public boolean hasFailed(int gauge) {
    return falls[gauge] > 0 || !Double.isNaN(failures[gauge]);
  }

  /** When a condition was first false, on a path that is stepped or ends there; NaN until then. */
  public double firstFailure(int gauge) {
    return failures[gauge];
  }

  /** Starts the integrals and the counts of falls from now. */
  public void clear() {
    for (int gauge = 0; gauge < gauges.length; gauge++) {
      areas[gauge] = 0;
      falls[gauge] = 0;
      since[gauge].set(state.now);
    }
  }

  void restart() {
    clear();
    Arrays.fill(values, 0);
    Arrays.fill(failures, Double.NaN);
    failed = 0;
  }

  boolean haveEnded() {
    return failed == gauges.length && state.blueprint.endsAtFailure;
  }

  void read(int gauge) {
    double value = state.values[gauges[gauge].register()];
    update(gauge);
    if (!Double.isFinite(value)) {
      throw PathErrors.reading(state, gauges[gauge], value);
    }
    if (gauges[gauge].isCondition()) {
      if (value != 0 && value != 1) {
        throw PathErrors.reading(state, gauges[gauge], value);
      }
      falls[gauge] += value < values[gauge] ? 1 : 0;
      if (value == 0 && Double.isNaN(failures[gauge])) {
        failures[gauge] = state.now.value();
        failed++;
      }
    }
    values[gauge] = value;
  }

  void readConditions() {
    for (int gauge = 0; gauge < gauges.length; gauge++) {
      if (gauges[gauge].isCondition()) {
        read(gauge);
      }
    }
  }

  /** This much time is about to pass with no event. */
  void flow(double duration) {
    for (int gauge : flowing) {
      RewardVariable source = gauges[gauge];
      DoubleUnaryOperator function =
          time -> {
            double value = state.blueprint.circuit.valueAt(source.register(), time, state.values);
            if (!Double.isFinite(value) || (source.isCondition() && value != 0 && value != 1)) {
              throw PathErrors.reading(state, source, value);
            }
            return value;
          };
      GaussLobattoQuadrature.Limits limits =
          (from, to, least, most) -> {
            state.blueprint.circuit.enclose(source.register(), from, to, state.values, low, high);
            return !(low[source.register()] < least || high[source.register()] > most);
          };
      areas[gauge] +=
          GaussLobattoQuadrature.integrate(function, limits, state.now.value(), duration);
    }
  }

  void updateAll() {
    for (int gauge = 0; gauge < gauges.length; gauge++) {
      update(gauge);
    }
  }

  /** The integrals were carried up to now from outside. */
  void skipToNow() {
    for (DoubleDoubleTime moment : since) {
      moment.set(state.now);
    }
  }

  private void update(int gauge) {
    if (!gauges[gauge].flows()) {
      areas[gauge] += values[gauge] * state.now.since(since[gauge]);
      since[gauge].set(state.now);
    }
  }
}
