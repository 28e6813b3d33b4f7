package dev.spn.sim.longrun;

import dev.spn.api.service.Options;
import dev.spn.sim.engine.SamplePath;
import dev.spn.sim.time.Moment;

/**
 * How each run of a round goes: a warm-up, and then a window that is cut into batches.
 *
 * @param length that of the window, unless the user gave its end
 * @param batches how many, a multiple of four
 * @param options the user's warm-up and end, if any
 */
record Plan(double length, int batches, Options options) {
  /** Events before the warm-up is timed, which carry a run past a slow start or an early death. */
  static final int LEAD_IN = 256;

  /** Takes a path that has just been restarted to the start of its window, and gives its length. */
  double warmUp(SamplePath path, double uniform) {
    Moment start = new Moment();
    if (options.warmup().isPresent()) {
      start = Moment.of(options.warmup().getAsDouble());
    } else {
      if (options.until().isEmpty()) {
        path.advance(Moment.of(Double.POSITIVE_INFINITY), LEAD_IN);
        start.set(path.now());
      }
      // A random start keeps the runs of a periodic net from all making the same error at the
      // edges.
      start.add(options.until().orElse(length) / 8 * (1 + uniform / 2), 0);
    }
    path.advance(start, Long.MAX_VALUE);
    return options.until().isPresent() ? options.until().getAsDouble() - start.value() : length;
  }

  Plan longer(double factor) {
    return new Plan(length * factor, batches, options);
  }
}
