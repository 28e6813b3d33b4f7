package dev.spn.sim.engine;

import dev.spn.api.service.ClockMemory;
import dev.spn.sim.blueprint.Rule;
import dev.spn.sim.time.Moment;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The clocks of one transition: one for each busy server, and what interrupted ones remember. */
final class Timer {
  final Rule rule;
  final ClockMemory memory;

  private final State state;
  private final ClockPool pool;
  private final Delays delays;
  private final Moment deadline = new Moment();
  private final Deque<Clock> finished = new ArrayDeque<>(1);
  private @Nullable Clock newest;
  private int count;

  /** How fast the clocks run: the rate of an exponential transition, and otherwise 1. */
  private double speed = 1;

  /** Pairs of a delay as drawn and what is left of it. The last one dropped resumes first. */
  private double[] saved = new double[2];

  private int savedLength;

  Timer(State state, Streams streams, ClockPool pool, Rule rule) {
    this.state = state;
    this.pool = pool;
    this.rule = rule;
    memory = state.blueprint.compiled.memory(rule.transition);
    delays = new Delays(state, streams, rule);
  }

  boolean isIdle() {
    return count == 0;
  }

  /** Whether a delay is over, and the firing has room. */
  boolean isReady() {
    return !finished.isEmpty() && rule.hasRoom(state.marking, state.values);
  }

  /** How many clocks the marking calls for, or {@link Rule#FAULT}. */
  int wanted() {
    int degree = rule.degree(state.marking, state.values);
    if (degree <= 0 || rule.rate == Rule.NONE) {
      return degree;
    }
    double rate = state.values[rule.rate];
    return rate == 0 ? 0 : rate > 0 && rate < Double.POSITIVE_INFINITY ? degree : Rule.FAULT;
  }

  /** Interrupts the newest clocks, down to so many. */
  void shrinkTo(int wanted) {
    while (count > wanted) {
      Clock clock = Objects.requireNonNull(newest);
      OptionalDouble left = memory.resume(clock.drawn, remaining(clock));
      if (left.isPresent()) {
        if (savedLength == saved.length) {
          saved = Arrays.copyOf(saved, 2 * savedLength);
        }
        saved[savedLength++] = clock.drawn;
        saved[savedLength++] = left.getAsDouble();
      }
      if (clock.finished) {
        finished.removeLastOccurrence(clock);
      }
      remove(clock);
    }
  }

  /** Follows the rate, and starts or resumes clocks, up to so many. */
  void growTo(int wanted) {
    if (wanted > 0 && rule.rate != Rule.NONE && state.values[rule.rate] != speed) {
      double rate = state.values[rule.rate];
      for (Clock clock = newest; clock != null; clock = clock.older) {
        if (!clock.finished) {
          schedule(clock, remaining(clock) / rate);
        }
      }
      speed = rate;
    }
    for (; count < wanted; count++) {
      double left = savedLength > 0 ? saved[--savedLength] : Double.NaN;
      double drawn = savedLength > 0 ? saved[--savedLength] : delays.draw();
      Clock clock = pool.take(rule.transition);
      clock.drawn = drawn;
      clock.older = newest;
      clock.newer = null;
      if (newest != null) {
        newest.newer = clock;
      }
      newest = clock;
      schedule(clock, (Double.isNaN(left) ? drawn : left) / speed);
    }
  }

  void finish(Clock clock) {
    clock.finished = true;
    finished.addLast(clock);
  }

  /** Uses up the clock that finished first. */
  void fire() {
    remove(finished.removeFirst());
  }

  /** Drops every clock, and all memory of them. */
  void reset() {
    while (newest != null) {
      remove(newest);
    }
    finished.clear();
    savedLength = 0;
  }

  private double remaining(Clock clock) {
    return clock.finished ? 0 : Math.max(0, state.queue.until(clock.slot, state.now)) * speed;
  }

  private void schedule(Clock clock, double delay) {
    deadline.set(state.now);
    deadline.add(delay, delays.residue(delay));
    state.queue.put(clock.slot, deadline);
  }

  private void remove(Clock clock) {
    state.queue.remove(clock.slot);
    if (clock.newer == null) {
      newest = clock.older;
    } else {
      clock.newer.older = clock.older;
    }
    if (clock.older != null) {
      clock.older.newer = clock.newer;
    }
    count--;
    pool.release(clock);
  }
}
