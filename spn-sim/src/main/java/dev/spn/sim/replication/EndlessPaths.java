package dev.spn.sim.replication;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Query;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.text.Phrases;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.reachability.BoundedReachability;
import java.nio.IntBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Tells a path that can never reach the markings at which it would end, by a bounded search from
 * where it is. The search is made only after many events, unless the net is known to have such
 * paths.
 */
final class EndlessPaths {
  private static final int MAX_REMEMBERED = 100_000;

  /** Unless the user set a time limit, a path is given up after so many events. */
  private static final long MAX_EVENTS = 200_000_000;

  private final SimulationContext context;
  private final Expression goesOn;
  private final Map<IntBuffer, Boolean> known = new ConcurrentHashMap<>();

  /** The events after which a path is first looked at. */
  final long firstCheck;

  /** For paths that end once this condition is false. */
  EndlessPaths(SimulationContext context, Expression goesOn) {
    this.context = context;
    this.goesOn = goesOn;
    firstCheck =
        !goesOn.readsTime() && search(context.net.initialMarking()).closedMarking().isPresent()
            ? 1 << 6
            : 1 << 21;
  }

  private BoundedReachability search(int[] from) {
    CompiledNet.Evaluator evaluator = context.compiled.newEvaluator(List.of(goesOn));
    double[] value = new double[1];
    return new BoundedReachability(
        context.compiled,
        from,
        marking -> {
          evaluator.evaluate(marking, 0, value);
          return value[0] != 1;
        });
  }

  /**
   * Whether a path that has had so many events is shown never to end.
   *
   * @throws AnalysisException if it has gone on for too long without that
   */
  boolean isEndless(SamplePath path, long events, Query query) {
    int[] marking = path.marking().clone();
    Boolean endless = goesOn.readsTime() ? Boolean.FALSE : known.get(IntBuffer.wrap(marking));
    if (endless == null) {
      BoundedReachability reachable = search(marking);
      endless =
          reachable.isComplete()
              && !reachable.reachesTarget()
              && reachable.closedMarking().isPresent();
      if (known.size() < MAX_REMEMBERED) {
        known.put(IntBuffer.wrap(marking), endless);
      }
    }
    if (!endless && events > MAX_EVENTS && context.options.maxTime().isEmpty()) {
      throw new AnalysisException(
          AnalysisException.Reason.OUT_OF_TIME,
          query
              + " cannot be estimated: on some paths "
              + goesOn
              + " still held after "
              + Phrases.counted(events, "event"),
          "check that it can become false; then raise --max-time, or ask about a fixed time");
    }
    return endless;
  }
}
