package dev.spn.sim.path;

import dev.spn.api.net.Drops;
import dev.spn.api.net.Transition;
import dev.spn.api.service.ClockMemory;
import dev.spn.sim.firing.TransitionRule;
import dev.spn.sim.time.DoubleDoubleTime;
import dev.spn.sim.time.EventQueue;
import java.util.Arrays;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The clocks of one transition, one for each busy server, and what its memory policy keeps of
 * interrupted ones. The object is itself the first clock, which in a large net saves two cache
 * misses a firing.
 */
final class TransitionClocks extends Clock {
  private static final double[] EMPTY = new double[0];

  final Transition transition;
  final boolean redrawsAfterEveryFiring;
  final int weight;

  /** Whether it is in the conflict set of the transitions that are due. */
  boolean isCandidate;

  private final int index;
  private final int rate;
  private final boolean isHazard;
  private final boolean hasExtras;

  /** Whether its clocks depend on the degree alone: it has no rate, and does not resample. */
  private final boolean isPlain;

  private final Drops drops;
  private final ClockMemory memory;

  private final PathState state;
  private final DoubleDoubleTime now;
  private final EventQueue queue;
  private final ClockPool pool;
  private final DelaySampler delays;
  private @Nullable Clock firstFinished;
  private @Nullable Clock lastFinished;
  private @Nullable Clock newest;
  private @Nullable Clock oldest;
  private int count;
  private boolean isOwnClockInUse;

  /** How fast the clocks run: the rate of an exponential transition, and otherwise 1. */
  private double speed = 1;

  /** Pairs of a delay as drawn and what is left of it. The last one dropped resumes first. */
  private double[] saved = EMPTY;

  private int savedLength;

  TransitionClocks(PathState state, ClockPool pool, TransitionRule rule, DelaySampler delays) {
    super(state.tables.graph.size() + rule.transition.index());
    this.state = state;
    now = state.now;
    queue = state.queue;
    this.pool = pool;
    this.delays = delays;
    transition = rule.transition;
    index = transition.index();
    rate = rule.rate;
    isHazard = rule.isHazard;
    drops = transition.drops().orElse(Drops.NEWEST);
    weight = rule.weight;
    memory = state.tables.compiled.memory(transition);
    redrawsAfterEveryFiring = memory.redrawsAfterEveryFiring();
    isPlain = rate == TransitionRule.NONE && !redrawsAfterEveryFiring;
    owner = index;
    hasExtras = state.packedRules.hasExtras(index);
  }

  int count() {
    return count;
  }

  /** Whether a delay is over, and the output places have room for the firing. */
  boolean isReady() {
    return firstFinished != null
        && (!hasExtras || state.tables.rules[index].hasRoom(state.marking, state.values));
  }

  /**
   * Handles the two cases that most examinations end in, and returns whether one applied: the
   * running clocks are those of this degree, or the first is to start.
   */
  boolean synchronizeIfSimple(int degree) {
    if (!isPlain || firstFinished != null || isCandidate) {
      return false;
    }
    if (degree == 1 && count == 0 && savedLength == 0) {
      drawn = delays.draw();
      finished = false;
      older = null;
      newer = null;
      oldest = this;
      newest = this;
      isOwnClockInUse = true;
      count = 1;
      queue.add(slot, deadlineAfter(drawn));
    }
    return degree == count;
  }

  /** How many servers are busy at an enabling degree, or {@link TransitionRule#INVALID}. */
  int requiredClocks(int degree) {
    if (degree <= 0 || rate == TransitionRule.NONE) {
      return degree;
    }
    double each = state.values[rate];
    if (isHazard) {
      return Double.isFinite(each) ? degree : TransitionRule.INVALID;
    }
    return each == 0
        ? 0
        : each > 0 && each < Double.POSITIVE_INFINITY ? degree : TransitionRule.INVALID;
  }

  /** Interrupts clocks until only so many are left. */
  void shrinkTo(int required) {
    while (count > required) {
      Clock clock = nextToDrop();
      OptionalDouble left = memory.resume(clock.drawn, remaining(clock));
      if (left.isPresent()) {
        if (savedLength == saved.length) {
          saved = Arrays.copyOf(saved, 2 * savedLength + 2);
        }
        saved[savedLength++] = clock.drawn;
        saved[savedLength++] = left.getAsDouble();
      }
      if (clock.finished) {
        unfinish(clock);
      }
      remove(clock);
    }
  }

  private Clock nextToDrop() {
    Clock clock = Objects.requireNonNull(drops == Drops.OLDEST ? oldest : newest);
    if (drops == Drops.RANDOM && count > 1) {
      for (int steps = delays.choose(count); steps > 0; steps--) {
        clock = Objects.requireNonNull(clock.older);
      }
    }
    return clock;
  }

  /** Rescales the deadlines if the rate has changed, and starts or resumes clocks up to so many. */
  void growTo(int required) {
    if (required > 0 && rate != TransitionRule.NONE && !isHazard && state.values[rate] != speed) {

      for (Clock clock = newest; clock != null; clock = clock.older) {
        if (!clock.finished) {
          schedule(clock, remaining(clock) / state.values[rate]);
        }
      }
      speed = state.values[rate];
    }
    for (; count < required; count++) {
      if (savedLength == 0) {
        double drawn = delays.draw();
        schedule(link(drawn, newest, null), speed == 1 ? drawn : drawn / speed);
      } else {
        resume();
      }
    }
  }

  /**
   * Puts the last clock that was dropped back at its end of the list, so that it keeps its rank.
   */
  private void resume() {
    double left = saved[--savedLength];
    double drawn = saved[--savedLength];
    Clock clock = drops == Drops.OLDEST ? link(drawn, null, oldest) : link(drawn, newest, null);
    schedule(clock, left / speed);
  }

  /** The integral of the rate that will end the first delay; infinite if none runs. */
  double leastRemainingHazard() {
    double least = Double.POSITIVE_INFINITY;
    for (Clock clock = newest; clock != null; clock = clock.older) {
      least = clock.finished ? least : Math.min(least, clock.remainingHazard);
    }
    return least;
  }

  /** Subtracts an integral of the rate from each running delay. Returns whether any has ended. */
  boolean consumeHazard(double integral) {
    boolean ended = false;
    for (Clock clock = newest; clock != null; clock = clock.older) {
      clock.remainingHazard -= integral;
      if (!clock.finished && clock.remainingHazard <= 0) {
        finish(clock);
        ended = true;
      }
    }
    return ended;
  }

  void finish(Clock clock) {
    clock.finished = true;
    clock.nextFinished = null;
    if (lastFinished == null) {
      firstFinished = clock;
    } else {
      lastFinished.nextFinished = clock;
    }
    lastFinished = clock;
  }

  /** How many clocks are older than the one that finished first. */
  int rankOfFirstFinished() {
    int rank = 0;
    for (Clock clock = Objects.requireNonNull(firstFinished).older;
        clock != null;
        clock = clock.older) {
      rank++;
    }
    return rank;
  }

  /** Uses up the clock that finished first. */
  void fire() {
    Clock clock = Objects.requireNonNull(firstFinished);
    if (count == 1 && isOwnClockInUse) {
      firstFinished = null;
      lastFinished = null;
      oldest = null;
      newest = null;
      isOwnClockInUse = false;
      count = 0;
    } else {
      unfinish(clock);
      remove(clock);
    }
  }

  /** Drops every clock, and all memory of them. */
  void reset() {
    while (newest != null) {
      remove(newest);
    }
    firstFinished = null;
    lastFinished = null;
    savedLength = 0;
  }

  /** Whether its future is the same as if all its clocks had just started. */
  boolean isFresh() {
    if (rate != TransitionRule.NONE && !memory.changesRemainder() && firstFinished == null) {
      return true;
    }
    boolean fresh = savedLength == 0;
    for (Clock clock = newest; clock != null && fresh; clock = clock.older) {
      fresh = remaining(clock) >= clock.drawn * (1 - 1e-14);
    }
    return fresh;
  }

  void save(Checkpoint into) {
    if (count == 0 && savedLength == 0) {
      return;
    }
    Checkpoint.SavedClocks clocks =
        new Checkpoint.SavedClocks(index, speed, Arrays.copyOf(saved, savedLength), count);
    int i = count;
    for (Clock clock = newest; clock != null; clock = clock.older) {
      clocks.drawn[--i] = clock.drawn;
      clocks.deadlines[i] = new DoubleDoubleTime();
      clocks.deadlines[i].set(now);
      if (!clock.finished) {
        queue.read(clock.slot, clocks.deadlines[i]);
      }
    }
    into.clocks.add(clocks);
  }

  /**
   * Takes up saved clocks after a {@link #reset}. Where it can, it redraws each remaining delay
   * given the clock's age; otherwise all paths from one checkpoint would share their next firings.
   */
  void restore(Checkpoint.SavedClocks clocks) {
    speed = clocks.speed;
    saved = clocks.saved.length == 0 ? saved : clocks.saved.clone();
    savedLength = clocks.saved.length;
    for (; count < clocks.drawn.length; count++) {
      Clock clock = link(clocks.drawn[count], newest, null);
      double left = now.until(clocks.deadlines[count]) * speed;
      double age = clock.drawn - left;
      double anew =
          left > 0 && !memory.changesRemainder() ? delays.drawLongerThan(age) : Double.NaN;
      if (Double.isNaN(anew)) {
        queue.put(clock.slot, clocks.deadlines[count]);
      } else {
        clock.drawn = anew;
        schedule(clock, (anew - age) / speed);
      }
    }
  }

  private Clock link(double drawn, @Nullable Clock before, @Nullable Clock after) {
    Clock clock = isOwnClockInUse ? pool.take(transition) : this;
    isOwnClockInUse = true;
    clock.owner = index;
    clock.finished = false;
    clock.drawn = drawn;
    join(before, clock);
    join(clock, after);
    return clock;
  }

  /** Makes two clocks neighbours in age. Null stands for an end of the list. */
  private void join(@Nullable Clock first, @Nullable Clock second) {
    if (first == null) {
      oldest = second;
    } else {
      first.newer = second;
    }
    if (second == null) {
      newest = first;
    } else {
      second.older = first;
    }
  }

  private void unfinish(Clock clock) {
    Clock before = null;
    for (Clock each = firstFinished;
        each != null && each.slot != clock.slot;
        each = each.nextFinished) {
      before = each;
    }
    if (before == null) {
      firstFinished = clock.nextFinished;
    } else {
      before.nextFinished = clock.nextFinished;
    }
    if (clock.nextFinished == null) {
      lastFinished = before;
    }
  }

  private double remaining(Clock clock) {
    return clock.finished
        ? 0
        : isHazard ? clock.remainingHazard : Math.max(0, queue.until(clock.slot, now)) * speed;
  }

  private void schedule(Clock clock, double delay) {
    if (isHazard) {
      clock.remainingHazard = delay;
    } else {
      queue.put(clock.slot, deadlineAfter(delay));
    }
  }

  private DoubleDoubleTime deadlineAfter(double delay) {
    DoubleDoubleTime deadline = new DoubleDoubleTime();
    deadline.set(now);
    deadline.add(delay, delays.residue(delay));
    return deadline;
  }

  private void remove(Clock clock) {
    if (!clock.finished) {
      queue.remove(clock.slot);
    }
    join(clock.older, clock.newer);
    count--;
    if (clock.slot == slot) {
      isOwnClockInUse = false;
    } else {
      pool.release(clock);
    }
  }
}
